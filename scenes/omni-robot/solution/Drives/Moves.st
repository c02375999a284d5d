(* Gives each drive its target, and its share of speed and ramps, so that all three finish together. *)
ACTION LoadMove:
    order.start := FALSE;
    BeginSettings;
    controlword := START_MOVE;
    FOR wheel := 1 TO 3 DO
        axes[wheel].target := axes[wheel].position + order.travel[wheel];
        SendTarget;
        node := wheel + 1;
        share := DINT_TO_REAL(ABS(order.travel[wheel])) / order.length;
        AddSetting(settings, settingCount, node, 16#6081, 0, 4, ShareOf(order.speed, share));
        AddSetting(settings, settingCount, node, 16#6083, 0, 4, ShareOf(order.rampUp, share));
        AddSetting(settings, settingCount, node, 16#6084, 0, 4, ShareOf(order.rampDown, share));
        // With one quick-stop ramp for all, the slower wheels would stand first and the robot would turn.
        AddSetting(settings, settingCount, node, 16#6085, 0, 4, ShareOf(STOP_RAMP, share));
    END_FOR
    state := LOADING;
END_ACTION

ACTION AwaitArrival:
    count := 0;
    FOR wheel := 1 TO 3 DO
        IF polls = 2 THEN
            // Bit 12 acknowledges the target. Bit 4 must fall again, for only its rise starts a move.
            IF NOT axes[wheel].statusword.12 AND problem = NO_PROBLEM THEN
                problem := DRIVE_REFUSES;
                problem_node := wheel + 1;
            END_IF
            controlword := ENABLE_OPERATION;
            SendControlword;
        ELSIF polls > 2 AND axes[wheel].statusword.10 AND axes[wheel].isStill THEN      // target reached
            count := count + 1;
        END_IF
    END_FOR
    IF count = 3 THEN
        state := READY;
    END_IF
END_ACTION

(* Like a move, a stop waits for a SYNC. It also replaces a target that has not been started yet. *)
ACTION QuickStop:
    order.start := FALSE;
    controlword := QUICK_STOP;
    FOR wheel := 1 TO 3 DO
        SendTarget;
    END_FOR
    // SYNC has the higher priority, so give those frames time to get out first.
    isPolling := FALSE;
    nextSync := cycle + 4;
END_ACTION

ACTION AwaitStandstill:
    WatchForFaults;
    count := 0;
    FOR wheel := 1 TO 3 DO
        IF polls > 1 AND axes[wheel].isStill AND (axes[wheel].statusword.10 OR axes[wheel].statusword.6) THEN
            count := count + 1;
        END_IF
    END_FOR
    IF count = 3 THEN
        state := ENABLING;
    END_IF
END_ACTION

ACTION WatchForFaults:
    FOR wheel := 1 TO 3 DO
        IF axes[wheel].statusword.3 AND problem = NO_PROBLEM THEN
            problem := DRIVE_FAULT;
            problem_node := wheel + 1;
        END_IF
    END_FOR
END_ACTION

(* Writes the problem to the PLC's logbook. *)
ACTION Report:
    message := CONCAT('the drive with node-ID ', USINT_TO_STRING(problem_node));
    CASE problem OF
        NO_DRIVE_ANSWERS:
            message := 'no drive answers';
        DRIVE_SILENT:
            message := CONCAT(message, ' does not answer');
        DRIVE_FAULT:
            message := CONCAT(message, ' has a fault');
        DRIVE_REFUSES:
            message := CONCAT(message, ' refuses a command');
        MOUSE_SILENT:
            message := 'a mouse saw no movement';
        MOUSE_GARBLED:
            message := 'mouse packets are garbled';
    END_CASE
    message := CONCAT(message, '; stopped until reset');
    ERRxwarning(DINT_TO_UINT(problem), problem_node, ADR(message));
END_ACTION
