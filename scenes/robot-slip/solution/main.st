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
    lastX, lastY : DINT;
    ahead, left, x, y, theta, toX, toY : REAL;
END_VAR

PROGRAM _CYCLIC
    // Only a turn moves the nose sideways by more than the middle.
    theta := DINT_TO_REAL(nose_y - mouse_y) / COUNTS_PER_INC / NOSE_DISTANCE;

    // The mice turn with the robot, so each step is rotated to the floor's axes.
    ahead := DINT_TO_REAL(mouse_x - lastX) / COUNTS_PER_INC;
    left := DINT_TO_REAL(mouse_y - lastY) / COUNTS_PER_INC;
    lastX := mouse_x;
    lastY := mouse_y;
    x := x + ahead * COS(theta) - left * SIN(theta);
    y := y + ahead * SIN(theta) + left * COS(theta);

    toX := target_x - x;
    toY := target_y - y;
    IF NOT ready THEN
        start := FALSE;
    ELSIF input1 AND NOT start AND (ABS(toX) > 4 OR ABS(toY) > 4 OR ABS(theta) > 0.015) THEN
        // The robot turns back as it goes, so aim by its heading halfway.
        move_x := toX * COS(theta / 2) + toY * SIN(theta / 2);
        move_y := toY * COS(theta / 2) - toX * SIN(theta / 2);
        move_turn := -theta;
        start := TRUE;
    END_IF
END_PROGRAM
