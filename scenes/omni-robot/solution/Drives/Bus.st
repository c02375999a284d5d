(* CANopen, frame by frame. Numbers travel with their low byte first. *)

ACTION Send:
    writer(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data), data_lng := size);
END_ACTION

(* Status 8877, no data, is no error: it only says that nothing new has come. *)
ACTION Receive:
    reader(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data));
    isNew := reader.status = 0 OR reader.status = canERR_MSG_LOST;
    size := reader.data_lng;
END_ACTION

ACTION SendHeartbeat:
    IF cycle MOD HEARTBEAT_TIME = 0 THEN
        id := HEARTBEAT + OWN_NODE;
        data[0] := 5;   // Operational
        size := 1;
        Send;
    END_IF
END_ACTION

ACTION SendControlword:
    id := RPDO1 + wheel + 1;
    PutNumber(data, 0, 2, controlword);
    size := 2;
    Send;
END_ACTION

ACTION SendTarget:
    id := RPDO2 + wheel + 1;
    PutNumber(data, 0, 2, controlword);
    PutNumber(data, 2, 4, axes[wheel].target);
    size := 6;
    Send;
END_ACTION

(* Sends a SYNC, and collects the statusword and the position with which each drive answers it. *)
ACTION Poll:
    count := 0;
    FOR wheel := 1 TO 3 DO
        id := TPDO2 + wheel + 1;
        Receive;
        IF isNew AND size = 6 THEN
            axes[wheel].hasAnswered := TRUE;
            axes[wheel].statusword := DINT_TO_UINT(GetNumber(data, 0, 2));
            axes[wheel].reported := GetNumber(data, 2, 4);
        END_IF
        count := count + BOOL_TO_USINT(axes[wheel].hasAnswered);
    END_FOR

    IF isPolling AND count = 3 THEN
        isPolling := FALSE;
        hasNews := TRUE;
        polls := polls + 1;
        // The three positions are of one instant, so together they are a true step of the robot.
        FOR wheel := 1 TO 3 DO
            IF axes[wheel].isCounting THEN
                rimTotals[wheel] := rimTotals[wheel] + axes[wheel].reported - axes[wheel].position;
            END_IF
            axes[wheel].isCounting := isHomed;
            axes[wheel].isStill := axes[wheel].reported = axes[wheel].position;
            axes[wheel].position := axes[wheel].reported;
        END_FOR
    ELSIF isPolling AND cycle - askedAt > ANSWER_TIME THEN
        isPolling := FALSE;
        FOR wheel := 1 TO 3 DO
            IF NOT axes[wheel].hasAnswered AND problem = NO_PROBLEM THEN
                problem := SEL(count = 0, DRIVE_SILENT, NO_DRIVE_ANSWERS);
                problem_node := SEL(count = 0, wheel + 1, 0);
            END_IF
        END_FOR
    ELSIF NOT isPolling AND cycle >= nextSync THEN
        id := SYNC;
        size := 0;
        Send;
        FOR wheel := 1 TO 3 DO
            axes[wheel].hasAnswered := FALSE;
        END_FOR
        isPolling := TRUE;
        askedAt := cycle;
        nextSync := cycle + POLL_TIME;
    END_IF
END_ACTION

ACTION BeginSettings:
    settingCount := 0;
    settingsSent := 0;
    isPolling := FALSE;
END_ACTION

(* Writes the list of settings by SDO, each after the reply to the one before. *)
ACTION WriteSettings:
    IF settingsSent > 0 THEN
        node := settings[settingsSent].node;
        id := SDO_REPLY + node;
        Receive;
        IF NOT isNew OR GetNumber(data, 1, 2) <> settings[settingsSent].index THEN
            IF cycle - askedAt > ANSWER_TIME THEN
                problem := DRIVE_SILENT;
                problem_node := node;
            END_IF
            RETURN;
        ELSIF data[0] <> 16#60 THEN     // 80h is an abort
            problem := DRIVE_REFUSES;
            problem_node := node;
            RETURN;
        END_IF
    END_IF

    isWritten := settingsSent = settingCount;
    IF NOT isWritten THEN
        settingsSent := settingsSent + 1;
        id := SDO_REQUEST + settings[settingsSent].node;
        data[0] := 16#23 + 4 * (4 - settings[settingsSent].size);   // 2F, 2B or 23 for 1, 2 or 4 bytes
        PutNumber(data, 1, 2, settings[settingsSent].index);
        data[3] := settings[settingsSent].subIndex;
        PutNumber(data, 4, 4, 0);
        PutNumber(data, 4, settings[settingsSent].size, settings[settingsSent].value);
        size := 8;
        Send;
        askedAt := cycle;
    END_IF
END_ACTION
