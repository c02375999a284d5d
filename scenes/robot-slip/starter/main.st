VAR CONSTANT
    COUNTS_PER_INC : REAL := 15.02;
    NOSE_DISTANCE : REAL := 90.54;      // Inc
END_VAR

VAR_GLOBAL
    input1 : BOOL;                      // X1
    target_x, target_y : REAL;          // in: Inc, on the floor
    mouse_x, mouse_y, nose_y : DINT;    // in: counts since the start
    ready : BOOL;                       // in
    start : BOOL;                       // out
    move_x, move_y, move_turn : REAL;   // out: Inc, Inc, rad
END_VAR

VAR
    hasMoved : BOOL;
END_VAR

PROGRAM _CYCLIC
    // This trusts the wheels. Keep the robot's place by the mice, and drive the rest.
    IF NOT ready THEN
        start := FALSE;
    ELSIF input1 AND NOT hasMoved THEN
        move_x := target_x;
        move_y := target_y;
        move_turn := 0;
        start := TRUE;
        hasMoved := TRUE;
    END_IF
END_PROGRAM
