VAR CONSTANT
    COUNTS_PER_INC : REAL := 15.02;
    NOSE_DISTANCE : REAL := 90.54;
END_VAR

VAR_GLOBAL
    input1 : BOOL;
    target_x, target_y : REAL;
    mouse_x, mouse_y, nose_y : DINT;
    ready : BOOL;
    start : BOOL;
    move_x, move_y, move_turn : REAL;
END_VAR

VAR
    lastX, lastY : DINT;
    ahead, left, x, y, theta, toX, toY : REAL;
END_VAR

PROGRAM _CYCLIC
    theta := DINT_TO_REAL(nose_y - mouse_y) / COUNTS_PER_INC / NOSE_DISTANCE;

    ahead := DINT_TO_REAL(mouse_x - lastX) / COUNTS_PER_INC;
    left := DINT_TO_REAL(mouse_y - lastY) / COUNTS_PER_INC;
    lastX := mouse_x;
    lastY := mouse_y;
    x := x + ahead;
    y := y + left;

    toX := target_x - x;
    toY := target_y - y;
    IF NOT ready THEN
        start := FALSE;
    ELSIF input1 AND NOT start AND (ABS(toX) > 4 OR ABS(toY) > 4 OR ABS(theta) > 0.015) THEN
        move_x := toX * COS(theta / 2) + toY * SIN(theta / 2);
        move_y := toY * COS(theta / 2) - toX * SIN(theta / 2);
        move_turn := -theta;
        start := TRUE;
    END_IF
END_PROGRAM
