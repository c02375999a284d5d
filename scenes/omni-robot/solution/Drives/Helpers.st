FUNCTION PutNumber
    FOR i := 0 TO size - 1 DO
        bytes[first + i] := UDINT_TO_USINT(SHR(DINT_TO_UDINT(value), 8 * i) AND 16#FF);
    END_FOR
    PutNumber := TRUE;
END_FUNCTION

FUNCTION GetNumber
    GetNumber := 0;
    FOR i := 0 TO size - 1 DO
        GetNumber := GetNumber OR SHL(USINT_TO_DINT(bytes[first + i]), 8 * i);
    END_FOR
END_FUNCTION

FUNCTION AddSetting
    count := count + 1;
    list[count].node := node;
    list[count].index := index;
    list[count].subIndex := subIndex;
    list[count].size := size;
    list[count].value := value;
    AddSetting := TRUE;
END_FUNCTION

(* Never 0, which a drive takes for no speed or for its steepest ramp. *)
FUNCTION ShareOf
    ShareOf := MAX(REAL_TO_DINT(UDINT_TO_REAL(whole) * share), 1);
END_FUNCTION
