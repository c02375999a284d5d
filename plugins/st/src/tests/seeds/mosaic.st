TYPE Pins : STRUCT a, b : BOOL; n : UINT; bits : ARRAY[0..11] OF BOOL := [3(1), 0]; END_STRUCT; END_TYPE
VAR_GLOBAL
    pins AT %Y6 : Pins; lamp AT pins.b; scans {PUBLIC} : UDINT; door {PUBLIC} : BOOL := 1; stamp {PUBLIC} : DT;
END_VAR
FUNCTION Flip : BOOL VAR_IN_OUT bit : BOOL; END_VAR VAR list : ARRAY[0..2] OF SINT := [1, -2]; END_VAR
    bit := NOT bit; Flip := list[1] < 0;
END_FUNCTION
PROGRAM Main
    VAR count : CTU; pulse : TP; r : REAL; p : PTR_TO USINT; w : WORD; halves AT w : ARRAY[0..1] OF BYTE; text : STRING(10); END_VAR
    VAR_TEMP i : USINT; END_VAR
    scans := scans + 1; p := ADR(halves); p^ := 3;;
    FOR i := 0 TO 11 DO IF NOT i = 1 AND Flip(pins.bits[i]) THEN lamp := %X3.1; END_IF; END_FOR;
    count(CU := %S13.1, PV := 3); pulse(IN := count.Q, PT := REAL_TO_TIME(round(r) + 100));
    text := RIGHT(TIME_TO_STRING(GetTime()), 2); r := STRING_TO_REAL(text) / 99; %RW102 := w; stamp := stamp + T#1s;
    CASE i OF 0..3, 7: door := 0; 12: door := SIZEOF(pins) > 2; END_CASE;
END_PROGRAM
