TYPE Step : (Idle, Busy); Frame : STRUCT id : UDINT; data : ARRAY[0..7] OF USINT := [8(1)]; END_STRUCT; END_TYPE
VAR scans : UDINT; step : Step; frame : Frame := (0); p : REFERENCE TO INT; t : TON_10ms; s : STRING[9]; sum : Sum; i : INT; END_VAR
FUNCTION_BLOCK Sum
    VAR_INPUT bytes : REFERENCE TO ARRAY[0..999] OF USINT; n : UINT; END_VAR VAR_OUTPUT total : DINT; END_VAR VAR i : UINT; END_VAR
    FOR i := 0 TO n - 1 DO total := total + bytes[i] * 256; END_FOR
END_FUNCTION_BLOCK
PROGRAM _INIT p ACCESS ADR(frame.data); END_PROGRAM
PROGRAM _CYCLIC
    scans := scans + 1; p ACCESS ADR(frame.data) + 2; Work;
    t.IN := EDGEPOS(scans.0); t; sum(bytes := ADR(frame), n := SIZEOF(frame));
    CASE step OF Idle: step := step + 1; Busy: i := TRUNC(ATAN(1 / 2.0)) + SHR(p, 1); END_CASE
END_PROGRAM
ACTION Work:
    IF EDGE(t.Q) THEN RETURN; END_IF
    brsmemcpy(ADR(frame.id), ADR('abcd'), 4); strcpy(ADR(s), ADR('IF3')); p := -p / 3;
END_ACTION
