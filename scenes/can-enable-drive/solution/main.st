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
    // Every boot-up leaves the node Pre-operational, where it has no PDOs.
    id := 16#702;
    Receive;
    IF isNew AND data[0] = 0 THEN
        id := 16#000;
        data[0] := 16#01;
        data[1] := 2;
        size := 2;
        Send;
    END_IF

    // Answer each statusword with the command that leads one state on.
    id := 16#182;
    Receive;
    IF isNew THEN
        brsmemcpy(ADR(statusword), ADR(data), 2);
        IF statusword.3 THEN                        // Fault: only a rise of bit 7 resets it
            controlword := SEL(input2, 16#00, 16#80);
        ELSIF statusword.6 OR NOT input1 THEN       // Switch on disabled, or not wanted
            controlword := 16#06;
        ELSIF NOT statusword.1 THEN                 // Ready to switch on
            controlword := 16#07;
        ELSE
            controlword := 16#0F;
        END_IF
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
