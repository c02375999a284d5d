(* An old IclA announces itself with an empty frame on 80h + node, a standard drive with 00 on 700h + node. *)
ACTION ListenForBootUp:
    FOR wheel := 1 TO 3 DO
        id := EMCY + wheel + 1;
        Receive;
        IF isNew AND size = 0 THEN
            axes[wheel].hasBooted := TRUE;
        END_IF
        id := HEARTBEAT + wheel + 1;
        Receive;
        IF isNew AND data[0] = 0 THEN
            axes[wheel].hasBooted := TRUE;
            axes[wheel].isCounting := FALSE;    // it has forgotten its position
        END_IF
    END_FOR
END_ACTION

ACTION Configure:
    BeginSettings;
    FOR node := 2 TO 4 DO
        // Brake if the PLC's heartbeat stays away for 300 ms, as it does when the cable is cut.
        AddSetting(settings, settingCount, node, 16#1016, 1, 4, SHL(USINT_TO_DINT(OWN_NODE), 16) + 300);
        AddSetting(settings, settingCount, node, 16#605A, 0, 2, 6);     // keep the power on after a quick stop
        IF NOT isHomed THEN
            AddSetting(settings, settingCount, node, 16#6098, 0, 1, -1);    // home without moving,
            AddSetting(settings, settingCount, node, 16#200B, 0, 4, 0);     // and call that place 0
        END_IF
        AddSetting(settings, settingCount, node, 16#6060, 0, 1, SEL(isHomed, 6, 1));    // homing or positioning
    END_FOR
    state := CONFIGURING;
END_ACTION

(* Leads each drive one step on through its state diagram. *)
ACTION Enable:
    count := 0;
    FOR wheel := 1 TO 3 DO
        IF (axes[wheel].statusword AND 16#6F) = 16#27 THEN      // Operation enabled
            count := count + 1;
            controlword := ENABLE_OPERATION;
        ELSIF axes[wheel].statusword.3 THEN                     // Fault, which only a rising bit 7 resets
            controlword := SEL(polls MOD 2 = 1, DISABLE_VOLTAGE, FAULT_RESET);
        ELSIF axes[wheel].statusword.6 THEN                     // Switch on disabled
            controlword := SHUTDOWN;
        ELSE
            controlword := ENABLE_OPERATION;
        END_IF
        SendControlword;
        IF (axes[wheel].statusword AND 16#6F) <> 16#27 AND cycle - enteredAt > STEP_TIME THEN
            problem := DRIVE_FAULT;
            problem_node := wheel + 1;
        END_IF
    END_FOR

    IF count = 3 AND isHomed THEN
        state := READY;
    ELSIF count = 3 THEN
        controlword := START_MOVE;
        FOR wheel := 1 TO 3 DO
            SendControlword;
        END_FOR
        state := HOMING;
    END_IF
END_ACTION

ACTION AwaitHoming:
    count := 0;
    FOR wheel := 1 TO 3 DO
        IF axes[wheel].statusword.12 AND axes[wheel].position = 0 THEN      // homing attained
            count := count + 1;
        ELSIF cycle - enteredAt > STEP_TIME THEN
            problem := DRIVE_REFUSES;
            problem_node := wheel + 1;
        END_IF
    END_FOR
    IF count = 3 THEN
        isHomed := TRUE;
        Configure;
    END_IF
END_ACTION
