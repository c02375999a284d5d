VAR_GLOBAL
    input2 : BOOL;                  // X2
    ready : BOOL;                   // in
    start : BOOL;                   // out
    travel : ARRAY[1..3] OF DINT;   // out: Inc
    speed : ARRAY[1..3] OF DINT;    // out: Inc/s
    ramp : ARRAY[1..3] OF DINT;     // out: Inc/s²
END_VAR

VAR
    legX : ARRAY[1..4] OF REAL := [1065, 0, -1065, 0];
    legY : ARRAY[1..4] OF REAL := [0, -1065, 0, 1065];
    leg : INT := 5;                 // the next one; 5 is none
    wheel : INT;
    share : REAL;
    switchedOn : R_TRIG;
END_VAR

PROGRAM _CYCLIC
    switchedOn(CLK := input2);
    IF switchedOn.Q AND leg > 4 THEN
        leg := 1;
    END_IF

    IF NOT ready THEN
        start := FALSE;
    ELSIF NOT start AND leg <= 4 THEN
        travel[1] := REAL_TO_DINT(legX[leg]);
        travel[2] := REAL_TO_DINT(-legX[leg] / 2 - 0.866025 * legY[leg]);
        // The three must add up to 0, or their rounding turns the robot.
        travel[3] := -travel[1] - travel[2];
        FOR wheel := 1 TO 3 DO
            // With the same share of speed and ramp as of the way, all three finish together.
            share := DINT_TO_REAL(ABS(travel[wheel])) / 1065;
            speed[wheel] := REAL_TO_DINT(500 * share);
            ramp[wheel] := REAL_TO_DINT(800 * share);
        END_FOR
        start := TRUE;
        leg := leg + 1;
    END_IF
END_PROGRAM
