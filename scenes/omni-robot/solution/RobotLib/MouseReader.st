(* A packet is 'a', the device, x and y as two bytes each, and 'x'. It has no checksum, and 'a' also
   occurs as data. So the last seven bytes count as a packet only if every part of them fits. *)

FUNCTION_BLOCK MouseReader
    IF NOT isOpen THEN
        opener(enable := TRUE, device := ADR(device), mode := ADR('RS232,9600,N,8,1'), config := 0);
        isOpen := opener.status = 0;
        RETURN;
    END_IF

    reader(enable := TRUE, ident := opener.ident);
    IF reader.status <> 0 AND reader.status <> frmERR_INPUTERROR THEN
        RETURN;
    END_IF

    FOR i := 1 TO reader.buflng DO
        received ACCESS reader.buffer + i - 1;
        window[filled] := received;
        filled := filled + 1;
        IF filled = 7 THEN
            IF window[0] = 16#61 AND window[6] = 16#78 AND IsStep(window[2], window[3]) AND IsStep(window[4], window[5]) THEN
                CASE window[1] OF
                    16#69, 16#6D:   // a mouse with two buttons, or with three
                        x := x + USINT_TO_SINT(window[2]);
                        y := y + USINT_TO_SINT(window[4]);
                        filled := 0;
                    16#6B, 16#64, 16#6E:    // a keyboard, something unknown, or nothing
                        filled := 0;
                END_CASE
            END_IF
        END_IF
        IF filled = 7 THEN
            brsmemmove(ADR(window[0]), ADR(window[1]), 6);
            filled := 6;
            skipped := skipped + 1;
        END_IF
    END_FOR
    releaser(enable := TRUE, ident := opener.ident, buffer := reader.buffer, buflng := reader.buflng);
END_FUNCTION_BLOCK

FUNCTION IsStep
    IsStep := (low < 128 AND high = 0) OR (low >= 128 AND high = 16#FF);
END_FUNCTION
