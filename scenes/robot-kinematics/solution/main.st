VAR CONSTANT
    R : LREAL := 0.25;              // m, from the centre to a wheel
    WHEEL_RADIUS : LREAL := 0.06;   // m
    ROOT_3 : LREAL := 1.7320508;
END_VAR

VAR_GLOBAL
    vx, vy, omega : LREAL;                  // in: m/s, m/s, rad/s
    angle1, angle2, angle3 : LREAL;         // in: rad
    speed1, speed2, speed3 : LREAL;         // out: rad/s
    x, y, theta : LREAL;                    // out: m, m, rad
END_VAR

VAR
    last1, last2, last3 : LREAL;            // the angles one scan ago
    s1, s2, s3, ahead, left, turn : LREAL;  // the step of this scan
END_VAR

PROGRAM _CYCLIC
    // A wheel drives only along its own direction. Its rollers take the rest.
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

    // The step is in the robot's axes, which turn with it.
    x := x + ahead * COS(theta) - left * SIN(theta);
    y := y + ahead * SIN(theta) + left * COS(theta);
    theta := theta + turn;
END_PROGRAM
