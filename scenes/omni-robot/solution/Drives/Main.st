(* The three drives: start-up, homing, moves that begin together, and stops. *)

PROGRAM _INIT
    // Despite its name, CANopen only opens the controller. The protocol is ours to speak.
    opener(enable := TRUE, baud_rate := 2, cob_anz := 40, error_adr := ADR(busErrors), device := ADR('IF3'), info := 0);
END_PROGRAM

PROGRAM _CYCLIC
    cycle := cycle + 1;
    ListenForBootUp;
    IF state <> BOOTING THEN
        SendHeartbeat;
    END_IF

    // While settings are written, no SYNC may be sent: it would start a move that is half prepared.
    hasNews := FALSE;
    isWritten := FALSE;
    IF state = CONFIGURING OR state = LOADING THEN
        WriteSettings;
    ELSIF state <> BOOTING THEN
        Poll;
    END_IF

    IF problem <> NO_PROBLEM AND state <> FAILED THEN
        QuickStop;
        Report;
        state := FAILED;
    ELSIF order.abort AND (state = LOADING OR state = MOVING) THEN
        QuickStop;
        state := STOPPING;
    ELSE
        Proceed;
    END_IF
    order.abort := FALSE;
    reset := FALSE;

    IF state <> lastState THEN
        lastState := state;
        enteredAt := cycle;
        polls := 0;
    END_IF
END_PROGRAM

ACTION Proceed:
    CASE state OF
        BOOTING:
            // Drives that were on before the PLC do not announce themselves, so do not wait for ever.
            IF (axes[1].hasBooted AND axes[2].hasBooted AND axes[3].hasBooted) OR cycle > BOOT_TIME THEN
                Configure;
            END_IF

        CONFIGURING:
            IF isWritten THEN
                id := NMT;      // start all nodes, so that their PDOs run
                data[0] := 1;
                data[1] := 0;
                size := 2;
                Send;
                nextSync := cycle + 1;
                state := ENABLING;
            END_IF

        ENABLING:
            IF hasNews THEN
                Enable;
            END_IF

        HOMING:
            IF hasNews THEN
                AwaitHoming;
            END_IF

        READY:
            IF hasNews THEN
                WatchForFaults;
            END_IF
            IF order.start AND NOT isPolling THEN
                LoadMove;
            END_IF

        LOADING:
            IF isWritten THEN
                // The next SYNC starts all three wheels at the same instant.
                nextSync := cycle;
                state := MOVING;
            END_IF

        MOVING:
            IF hasNews THEN
                WatchForFaults;
                AwaitArrival;
            END_IF

        STOPPING:
            IF hasNews THEN
                AwaitStandstill;
            END_IF

        FAILED:
            IF reset THEN
                problem := NO_PROBLEM;
                problem_node := 0;
                Configure;
            END_IF
    END_CASE
END_ACTION
