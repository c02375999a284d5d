TYPE
    Mode : (Idle, Run := 5, Stop); Percent : INT(0..100) := 50;
    Node : STRUCT mode : Mode := Run; load : Percent; name : STRING[8] := 'a$N'; next : REF_TO Node; END_STRUCT;
END_TYPE
FUNCTION Scale : LREAL
    VAR_INPUT x : LREAL; gain : REAL := 2.0; END_VAR VAR_OUTPUT big : BOOL; END_VAR VAR_IN_OUT node : Node; END_VAR
    Scale := LIMIT(-1.0, x * gain / 3, SQRT(x) ** 2); big := Scale > 0.5; node.load := node.load MOD 7;
END_FUNCTION
FUNCTION Clamp : INT VAR_INPUT n, most : INT; END_VAR IF n > most THEN RETURN; END_IF; Clamp := ABS(n); END_FUNCTION
FUNCTION_BLOCK Blink
    VAR_INPUT go : BOOL R_EDGE; END_VAR VAR_OUTPUT lamp : BOOL; END_VAR VAR t : TON; END_VAR VAR_TEMP w : WORD; END_VAR
    t(IN := NOT t.Q OR go, PT := T#1s * 2, Q => lamp); w.3 := lamp; w := ROL(w, 3) XOR 16#F;
END_FUNCTION_BLOCK
PROGRAM Main
    VAR CONSTANT N : INT := 3; END_VAR VAR_EXTERNAL scans : DINT; END_VAR
    VAR grid : ARRAY[1..N, -1..1] OF LREAL := [2(1.5), 3.0]; blinks : ARRAY[0..1] OF Blink; a, b : Node := (load := 9);
        i : INT; u : ULINT; s : STRING; big AT %QX0.1 : BOOL; moment : DT := DT#2026-01-05-08:00:00; END_VAR
    scans := scans + 1; a.next := REF(b);
    FOR i := 1 TO N BY 1 DO grid[i, 0] := Scale(x := grid[i, -1], node := a, big => big); blinks[i MOD 2](go := big); END_FOR;
    CASE a.next^.mode OF Idle, Stop: RETURN; Mode#Run: s := CONCAT(MID(a.name, 1, 1), DT_TO_STRING(moment + T#1h)); ELSE b := a; END_CASE;
    WHILE u < 5 DO u := u + INT_TO_ULINT(MUX(1, LEN(s), i)); IF u = 3 THEN CONTINUE; ELSIF s = 'x' THEN EXIT; END_IF; END_WHILE;
    FOR i := 3 TO 1 BY -1 DO grid[i, i - 2] := grid[Clamp(i, 3), 1] + grid[1, -1] * i; u := u + 1; END_FOR;
    REPEAT i := i - 1; UNTIL i <= LREAL_TO_INT(grid[1, 1]) END_REPEAT;
END_PROGRAM
CONFIGURATION Plant VAR_GLOBAL RETAIN scans : DINT; END_VAR
    RESOURCE Cpu ON PLC TASK Fast(INTERVAL := T#10ms, PRIORITY := 1); PROGRAM one WITH Fast : Main; END_RESOURCE
    VAR_CONFIG one.i : INT := 2; END_VAR
END_CONFIGURATION
