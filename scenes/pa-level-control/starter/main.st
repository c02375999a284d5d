// Your program. It only opens the valve half way. A scan takes 5 ms.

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
    END_VAR

    FOR i := 0 TO 3 DO
        level_bytes[i] := level_in[3 - i];
    END_FOR;

    opening := 50.0;
    valve_status := 16#80;

    FOR i := 0 TO 3 DO
        valve_out[i] := opening_bytes[3 - i];
    END_FOR;
END_PROGRAM
