FUNCTION ToWheels : BOOL (* The rim travel that makes a step. *)
    VAR_INPUT
        step : PoseType;
    END_VAR
    VAR_IN_OUT
        wheels : WheelsType;
    END_VAR
    VAR
        turning : REAL;
    END_VAR
END_FUNCTION

FUNCTION FromWheels : BOOL (* The step that rim travel makes, if no wheel slips. *)
    VAR_INPUT
        wheels : WheelsType;
    END_VAR
    VAR_IN_OUT
        step : PoseType;
    END_VAR
END_FUNCTION

FUNCTION AddStep : BOOL (* Moves a place on the floor by a small step in the robot's frame. *)
    VAR_INPUT
        step : PoseType;
    END_VAR
    VAR_IN_OUT
        place : PoseType;
    END_VAR
    VAR
        midway : REAL;
    END_VAR
END_FUNCTION

FUNCTION StepBetween : BOOL (* The step in the robot's frame that leads from one place to another. *)
    VAR_INPUT
        origin : PoseType;
        goal : PoseType;
    END_VAR
    VAR_IN_OUT
        step : PoseType;
    END_VAR
    VAR
        midway : REAL;
        arcPerChord : REAL;
    END_VAR
END_FUNCTION

FUNCTION Length : REAL (* Of a step, without its turn. *)
    VAR_INPUT
        x : REAL;
        y : REAL;
    END_VAR
END_FUNCTION

FUNCTION_BLOCK MouseReader (* Adds up the converter's packets on one serial port. *)
    VAR_INPUT
        device : STRING[15];
    END_VAR
    VAR_OUTPUT
        x : DINT;           (* counts since the start *)
        y : DINT;
        skipped : UDINT;    (* bytes that belonged to no packet *)
    END_VAR
    VAR
        opener : FRM_xopen;
        reader : FRM_read;
        releaser : FRM_rbuf;
        isOpen : BOOL;
        window : ARRAY[0..6] OF USINT;
        filled : USINT;
        received : REFERENCE TO USINT;
        i : UINT;
    END_VAR
END_FUNCTION_BLOCK

FUNCTION IsStep : BOOL (* Whether two bytes are a step of -128 to 127, low byte first. *)
    VAR_INPUT
        low : USINT;
        high : USINT;
    END_VAR
END_FUNCTION
