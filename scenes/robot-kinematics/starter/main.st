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

PROGRAM _CYCLIC
    // Turn vx, vy and omega into the wheels' speeds.
    speed1 := 0;
    speed2 := 0;
    speed3 := 0;

    // Add up x, y and theta from the wheels' angles.
END_PROGRAM
