VAR_GLOBAL
    input1 : BOOL;
    input2 : BOOL;
END_VAR

VAR
    opener : CANopen;
    writer : CANwrite;
    reader : CANread;
    busErrors : UINT;
    id : UDINT;
    size : USINT;
    data : ARRAY[0..7] OF USINT;
    isNew : BOOL;
    statusword : UINT;
    controlword : UINT;
END_VAR

PROGRAM _INIT
    opener(enable := TRUE, baud_rate := 2, cob_anz := 32, error_adr := ADR(busErrors), device := ADR('IF3'), info := 0);
END_PROGRAM

PROGRAM _CYCLIC
    id := 16#702;
    Receive;
    IF isNew AND data[0] = 0 THEN
        id := 16#000;
        data[0] := 16#01;
        data[1] := 2;
        size := 2;
        Send;
    END_IF

    id := 16#182;
    Receive;
    IF isNew THEN
        brsmemcpy(ADR(statusword), ADR(data), 2);
        controlword := SEL(input1, 16#00, 16#0F);
        id := 16#202;
        brsmemcpy(ADR(data), ADR(controlword), 2);
        size := 2;
        Send;
    END_IF
END_PROGRAM

ACTION Send:
    writer(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data), data_lng := size);
END_ACTION

ACTION Receive:
    reader(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data));
    isNew := reader.status = ERR_OK OR reader.status = canERR_MSG_LOST;
END_ACTION
