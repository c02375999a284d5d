(* Starts the drive, enables it, and moves it to and fro. X1 lets it rest, and X2 resets a fault. *)

PROGRAM _INIT
    // Despite its name, CANopen only opens the controller. The protocol is ours to speak.
    opener(enable := TRUE, baud_rate := 2, cob_anz := 16, error_adr := ADR(busErrors), device := ADR('IF3'), info := 0);
END_PROGRAM

PROGRAM _CYCLIC
    cycle := cycle + 1;
    Listen;

    // A drive that was on before the PLC does not announce itself, so ask it to start again.
    patience(IN := step <= CONFIGURING AND NOT patience.Q, PT := T#1s);
    IF patience.Q THEN
        data[0] := 16#81;
        SendNmt;
    END_IF

    // Whatever has thrown the drive out of Operation enabled, lead it back.
    IF step > ENABLING AND (statusword AND 16#6F) <> 16#27 THEN
        step := ENABLING;
    END_IF

    CASE step OF
        CONFIGURING:
            id := SDO_REPLY + NODE;
            Receive;
            IF isNew AND data[0] = 16#60 THEN       // written; 80h would be an abort
                data[0] := 16#01;                   // start, so that the PDOs run
                SendNmt;
                step := ENABLING;
            END_IF

        ENABLING:
            id := TPDO1 + NODE;
            Receive;
            IF isNew THEN
                brsmemcpy(ADR(statusword), ADR(data), 2);
                Enable;
            END_IF

        RESTING:
            IF NOT input1 THEN
                target := SEL(moves MOD 2 = 0, 0, FAR_END);
                controlword := 16#1F;               // the rise of bit 4 starts the move
                brsmemcpy(ADR(data[0]), ADR(controlword), 2);
                brsmemcpy(ADR(data[2]), ADR(target), 4);
                id := RPDO2 + NODE;
                size := 6;
                Send;
                step := STARTING;
            END_IF

        STARTING:
            IF statusword.12 THEN                   // acknowledged, so bit 4 may fall again
                controlword := 16#0F;
                SendControlword;
                step := MOVING;
            END_IF

        MOVING:
            IF statusword.10 AND NOT statusword.12 THEN
                moves := moves + 1;
                step := RESTING;
            END_IF
    END_CASE

    // Each SYNC fetches the position, and lets the drive take a target that waits.
    IF step > ENABLING AND cycle MOD 10 = 0 THEN
        id := SYNC;
        size := 0;
        Send;
    END_IF
END_PROGRAM

ACTION Listen:
    id := BOOT_UP + NODE;
    Receive;
    IF isNew AND data[0] = 0 THEN
        data[0] := 16#23;       // write four bytes
        data[1] := 16#81;       // to 6081h, the profile velocity,
        data[2] := 16#60;
        data[3] := 0;           // sub-index 0
        brsmemcpy(ADR(data[4]), ADR(speed), 4);
        id := SDO_REQUEST + NODE;
        size := 8;
        Send;
        step := CONFIGURING;
    END_IF

    IF step > ENABLING THEN
        id := TPDO1 + NODE;
        Receive;
        IF isNew THEN
            brsmemcpy(ADR(statusword), ADR(data), 2);
        END_IF
    END_IF

    id := TPDO2 + NODE;
    Receive;
    IF isNew THEN
        brsmemcpy(ADR(position), ADR(data[2]), 4);
    END_IF
END_ACTION

(* Answers a statusword with the controlword that leads one state on. *)
ACTION Enable:
    IF (statusword AND 16#6F) = 16#27 THEN          // Operation enabled
        step := RESTING;
    ELSIF statusword.3 THEN                         // Fault, which only a rising bit 7 resets
        controlword := SEL(input2 AND NOT controlword.7, 16#00, 16#80);
    ELSIF statusword.6 THEN                         // Switch on disabled
        controlword := 16#06;
    ELSIF statusword.1 THEN                         // Switched on
        controlword := 16#0F;
    ELSE                                            // Ready to switch on
        controlword := 16#07;
    END_IF
    IF step = ENABLING THEN
        SendControlword;
    END_IF
END_ACTION

ACTION SendControlword:
    brsmemcpy(ADR(data), ADR(controlword), 2);
    id := RPDO1 + NODE;
    size := 2;
    Send;
END_ACTION

(* Sends the command in data[0] to the drive. *)
ACTION SendNmt:
    data[1] := NODE;
    id := NMT;
    size := 2;
    Send;
END_ACTION

(* Sends `size` bytes of `data` under the identifier `id`. *)
ACTION Send:
    writer(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data), data_lng := size);
END_ACTION

(* Looks for a new frame with the identifier `id`. Status 8877 is no error: nothing new has come. *)
ACTION Receive:
    reader(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data));
    isNew := reader.status = ERR_OK OR reader.status = canERR_MSG_LOST;
END_ACTION
