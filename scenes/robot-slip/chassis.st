(* Given: starts the three drives, and carries out one relative move for each `start`. *)

VAR_GLOBAL
    start : BOOL;
    ready : BOOL;
    move_x, move_y : REAL;          // Inc, in the robot's axes
    move_turn : REAL;               // rad
END_VAR

VAR
    travel : ARRAY[1..3] OF REAL;
    share : REAL;
    opener : CANopen;
    writer : CANwrite;
    reader : CANread;
    busErrors : UINT;
    id : UDINT;             // the frame that Send sends, or that Receive looks for
    size : USINT;
    data : ARRAY[0..7] OF USINT;
    isNew : BOOL;
    step : (ENABLING, RESTING, SETTING, AWAITING, STARTING, MOVING);
    statuswords : ARRAY[1..3] OF UINT;
    settings : ARRAY[1..3, 0..3] OF DINT;   // of the move under way: speed, both ramps, travel
    wheel, setting, replies : UDINT;
    inAll, inAny : UINT;                    // the bits that all statuswords have, or any
END_VAR

PROGRAM _INIT
    opener(enable := TRUE, baud_rate := 2, cob_anz := 32, error_adr := ADR(busErrors), device := ADR('IF3'), info := 0);
END_PROGRAM

PROGRAM _CYCLIC
    inAll := 16#FFFF;
    inAny := 0;
    FOR wheel := 1 TO 3 DO
        id := 16#701 + wheel;
        Receive;
        IF isNew THEN                       // boot-up: start the node, and enable the drive
            data[0] := 16#01;
            data[1] := UDINT_TO_USINT(wheel + 1);
            id := 16#000;
            size := 2;
            Send;
            data[0] := 16#06;
            SendControlword;
            data[0] := 16#0F;
            SendControlword;
        END_IF
        id := 16#181 + wheel;
        Receive;
        IF isNew THEN
            brsmemcpy(ADR(statuswords[wheel]), ADR(data), 2);
        END_IF
        inAll := inAll AND statuswords[wheel];
        inAny := inAny OR statuswords[wheel];
    END_FOR

    CASE step OF
        ENABLING:
            IF (inAll AND 16#27) = 16#27 AND NOT start THEN
                step := RESTING;
            END_IF

        RESTING:
            IF start THEN
                travel[1] := move_x + 141.47 * move_turn;
                travel[2] := -move_x / 2 - 0.866025 * move_y + 141.47 * move_turn;
                travel[3] := -move_x / 2 + 0.866025 * move_y + 141.47 * move_turn;
                FOR wheel := 1 TO 3 DO
                    share := ABS(travel[wheel]) / MAX(ABS(travel[1]), ABS(travel[2]), ABS(travel[3]), 1);
                    settings[wheel, 0] := MAX(1, REAL_TO_DINT(400 * share));
                    settings[wheel, 1] := MAX(1, REAL_TO_DINT(1000 * share));
                    settings[wheel, 2] := MAX(1, REAL_TO_DINT(400 * share));
                    settings[wheel, 3] := REAL_TO_DINT(travel[wheel]);
                END_FOR
                setting := 0;
                step := SETTING;
            END_IF

        SETTING:                            // 6081h, 6083h and 6084h by SDO, then the targets by RPDO2
            FOR wheel := 1 TO 3 DO
                IF setting < 3 THEN
                    data[0] := 16#23;
                    data[1] := MUX(setting, 16#81, 16#83, 16#84);
                    data[2] := 16#60;
                    data[3] := 0;
                    id := 16#601 + wheel;
                    size := 8;
                ELSE
                    data[0] := 16#5F;
                    data[1] := 0;
                    id := 16#301 + wheel;
                    size := 6;
                END_IF
                brsmemcpy(ADR(data[size - 4]), ADR(settings[wheel, setting]), 4);
                Send;
            END_FOR
            replies := 0;
            step := AWAITING;
            IF setting = 3 THEN             // one SYNC starts all three
                id := 16#080;
                size := 0;
                Send;
                step := STARTING;
            END_IF

        AWAITING:
            FOR wheel := 1 TO 3 DO
                id := 16#581 + wheel;
                Receive;
                replies := replies + BOOL_TO_UDINT(isNew);
            END_FOR
            IF replies = 3 THEN
                setting := setting + 1;
                step := SETTING;
            END_IF

        STARTING:
            IF inAll.12 THEN                // acknowledged, so bit 4 may fall again
                data[0] := 16#0F;
                FOR wheel := 1 TO 3 DO
                    SendControlword;
                END_FOR
                step := MOVING;
            END_IF

        MOVING:
            IF inAll.10 AND NOT inAny.12 THEN
                step := ENABLING;
            END_IF
    END_CASE
    ready := step = RESTING;
END_PROGRAM

ACTION SendControlword:
    data[1] := 0;
    id := 16#201 + wheel;
    size := 2;
    Send;
END_ACTION

ACTION Send:
    writer(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data), data_lng := size);
END_ACTION

ACTION Receive:
    reader(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data));
    isNew := reader.status = ERR_OK OR reader.status = canERR_MSG_LOST;
END_ACTION
