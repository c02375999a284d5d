// Holds the level with a PI controller, and trusts only a good measurement.

VAR_GLOBAL
    // Profibus sends the highest byte first, and the PLC keeps it last.
    level_in     AT %X0 : ARRAY [0..3] OF BYTE;
    level_status AT %X4 : USINT; // 16#80 and above is good
    valve_out    AT %Y0 : ARRAY [0..3] OF BYTE;
    valve_status AT %Y4 : USINT;

    // Each REAL shares its memory with four bytes.
    level         AT %RF1000 : REAL; // percent
    level_bytes   AT %R1000 : ARRAY [0..3] OF BYTE;
    opening       AT %RF1004 : REAL; // percent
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
        RESET_TIME : REAL := 12.0; // seconds
        SCAN : REAL := 0.005;
    END_VAR

    FOR i := 0 TO 3 DO
        level_bytes[i] := level_in[3 - i];
    END_FOR;

    IF level_status >= 16#80 THEN
        wanted := GAIN * (setpoint - level) + integral;
        opening := LIMIT(0.0, wanted, 100.0);
        // At an end stop the integral would only wind up.
        IF opening = wanted THEN
            integral := integral + GAIN * (setpoint - level) * SCAN / RESET_TIME;
        END_IF;
        valve_status := 16#80;
    ELSE
        valve_status := 16#A0; // initiate fail-safe
    END_IF;

    FOR i := 0 TO 3 DO
        valve_out[i] := opening_bytes[3 - i];
    END_FOR;
END_PROGRAM
