VAR_GLOBAL
    input1 : BOOL;          // X1: enable
    input2 : BOOL;          // X2: reset a fault
END_VAR

VAR
    opener : CANopen;
    writer : CANwrite;
    reader : CANread;
    busErrors : UINT;
    id : UDINT;             // the frame that Send sends, or that Receive looks for
    size : USINT := 2;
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
        ;   // Start the node here.
    END_IF

    id := 16#182;
    Receive;
    IF isNew THEN
        brsmemcpy(ADR(statusword), ADR(data), 2);
        // Choose a controlword and send it here.
    END_IF
END_PROGRAM

ACTION Send:
    writer(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data), data_lng := size);
END_ACTION

ACTION Receive:
    reader(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data));
    isNew := reader.status = ERR_OK OR reader.status = canERR_MSG_LOST;
END_ACTION
