VAR
    opener : CANopen;
    writer : CANwrite;
    reader : CANread;
    busErrors : UINT;
    id : UDINT;
    size : USINT;
    data : ARRAY[0..7] OF USINT;
    isNew : BOOL;
    step : (BOOTING, ASKING, AWAITING, STARTING, RUNNING, FAILED);
    node : UDINT := 2;
    missing : UDINT;
    patience : TON;
END_VAR

PROGRAM _INIT
    opener(enable := TRUE, baud_rate := 2, cob_anz := 32, error_adr := ADR(busErrors), device := ADR('IF3'), info := 0);
END_PROGRAM

PROGRAM _CYCLIC
    patience(IN := step = BOOTING OR step = AWAITING, PT := SEL(step = BOOTING, T#500ms, T#5s));

    CASE step OF
        BOOTING:
            id := 16#80 + node;
            Receive;
            IF isNew OR patience.Q THEN
                step := ASKING;
            END_IF

        ASKING:
            id := 16#600 + node;
            data[0] := 16#2F;
            data[1] := 16#60;
            data[2] := 16#60;
            data[3] := 0;
            data[4] := 1;
            size := 5;
            Send;
            step := AWAITING;

        AWAITING:
            id := 16#580 + node;
            Receive;
            IF isNew AND data[0] = 16#60 THEN
                node := node + 1;
                step := SEL(node > 4, ASKING, STARTING);
            ELSIF patience.Q THEN
                missing := node;
                step := FAILED;
            END_IF

        STARTING:
            id := 16#000;
            data[0] := 16#02;
            data[1] := 0;
            size := 2;
            Send;
            FOR node := 2 TO 4 DO
                id := 16#200 + node;
                data[0] := 16#06;
                Send;
                data[0] := 16#0F;
                Send;
            END_FOR
            step := RUNNING;
    END_CASE
END_PROGRAM

ACTION Send:
    writer(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data), data_lng := size);
END_ACTION

ACTION Receive:
    reader(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data));
    isNew := reader.status = ERR_OK OR reader.status = canERR_MSG_LOST;
END_ACTION
