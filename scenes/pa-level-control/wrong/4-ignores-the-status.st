VAR_GLOBAL
    level_in     AT %X0 : ARRAY [0..3] OF BYTE;
    level_status AT %X4 : USINT;
    valve_out    AT %Y0 : ARRAY [0..3] OF BYTE;
    valve_status AT %Y4 : USINT;

    level         AT %RF1000 : REAL;
    level_bytes   AT %R1000 : ARRAY [0..3] OF BYTE;
    opening       AT %RF1004 : REAL;
    opening_bytes AT %R1004 : ARRAY [0..3] OF BYTE;

    setpoint : REAL := 60.0;
END_VAR

PROGRAM Main
    VAR
        i : INT;
        integral, wanted : REAL;
    END_VAR
    VAR CONSTANT
        GAIN : REAL := 5.0;
        RESET_TIME : REAL := 12.0;
        SCAN : REAL := 0.005;
    END_VAR

    FOR i := 0 TO 3 DO
        level_bytes[i] := level_in[3 - i];
    END_FOR;

    IF TRUE THEN
        wanted := GAIN * (setpoint - level) + integral;
        opening := LIMIT(0.0, wanted, 100.0);
        IF opening = wanted THEN
            integral := integral + GAIN * (setpoint - level) * SCAN / RESET_TIME;
        END_IF;
        valve_status := 16#80;
    ELSE
        valve_status := 16#A0;
    END_IF;

    FOR i := 0 TO 3 DO
        valve_out[i] := opening_bytes[3 - i];
    END_FOR;
END_PROGRAM
