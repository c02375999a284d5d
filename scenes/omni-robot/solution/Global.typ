TYPE
    (* A place on the floor, or a step in the robot's own frame. *)
    PoseType : STRUCT
        x : REAL;       (* Inc, ahead *)
        y : REAL;       (* Inc, to the left *)
        turn : REAL;    (* radians, anticlockwise *)
    END_STRUCT;

    (* Rim travel of wheels 1, 2 and 3, in Inc. *)
    WheelsType : ARRAY[1..3] OF DINT;

    CountsType : STRUCT
        x : DINT;
        y : DINT;
    END_STRUCT;

    (* What Pilot asks of Drives. Speed and ramps are those of the whole robot. *)
    MoveType : STRUCT
        start : BOOL;   (* set by Pilot, cleared by Drives *)
        abort : BOOL;   (* likewise *)
        travel : WheelsType;
        length : REAL;
        speed : UDINT;
        rampUp : UDINT;
        rampDown : UDINT;
    END_STRUCT;

    StateType : (BOOTING, CONFIGURING, ENABLING, HOMING, READY, LOADING, MOVING, STOPPING, FAILED);

    JobType : (NO_JOB, LINE, SQUARE, POLYGON, HOME, OPERATOR);

    ProblemType : (
        NO_PROBLEM,
        NO_DRIVE_ANSWERS,
        DRIVE_SILENT,
        DRIVE_FAULT,
        DRIVE_REFUSES,
        MOUSE_SILENT,
        MOUSE_GARBLED
    );
END_TYPE
