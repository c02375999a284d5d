VAR CONSTANT
    R : LREAL := 0.25;
    WHEEL_RADIUS : LREAL := 0.06;
    ROOT_3 : LREAL := 1.7320508;
END_VAR

VAR_GLOBAL
    vx, vy, omega : LREAL;
    angle1, angle2, angle3 : LREAL;
    speed1, speed2, speed3 : LREAL;
    x, y, theta : LREAL;
END_VAR

VAR
    last1, last2, last3 : LREAL;
    s1, s2, s3, ahead, left, turn : LREAL;
END_VAR

PROGRAM _CYCLIC
    speed1 := (vx + R * omega) / WHEEL_RADIUS;
    speed2 := (-vx / 2 - ROOT_3 / 2 * vy + R * omega) / WHEEL_RADIUS;
    speed3 := (-vx / 2 + ROOT_3 / 2 * vy + R * omega) / WHEEL_RADIUS;

    s1 := (angle1 - last1) * WHEEL_RADIUS;
    s2 := (angle2 - last2) * WHEEL_RADIUS;
    s3 := (angle3 - last3) * WHEEL_RADIUS;
    last1 := angle1;
    last2 := angle2;
    last3 := angle3;
    ahead := (2 * s1 - s2 - s3) / 3;
    left := (s3 - s2) / ROOT_3;
    turn := (s1 + s2 + s3) / (3 * R);

    x := x + ahead;
    y := y + left;
    theta := theta + turn;
END_PROGRAM
