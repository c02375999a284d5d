VAR_GLOBAL
    input2 : BOOL;
    ready : BOOL;
    start : BOOL;
    travel : ARRAY[1..3] OF DINT;
    speed : ARRAY[1..3] OF DINT;
    ramp : ARRAY[1..3] OF DINT;
END_VAR

VAR
    legX : ARRAY[1..4] OF REAL := [1065, 0, -1065, 0];
    legY : ARRAY[1..4] OF REAL := [0, -1065, 0, 1065];
    leg : INT := 5;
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
        travel[3] := -travel[1] - travel[2];
        FOR wheel := 1 TO 3 DO
            share := DINT_TO_REAL(ABS(travel[wheel])) / 1065;
            speed[wheel] := REAL_TO_DINT(500 * share);
            ramp[wheel] := 800;
        END_FOR
        start := TRUE;
        leg := leg + 1;
    END_IF
END_PROGRAM
