PROGRAM _INIT
    // baud_rate counts in tens of kbit/s.
    opener(enable := TRUE, baud_rate := 2, cob_anz := 40, error_adr := ADR(busErrors), device := ADR('IF3'), info := 0);
END_PROGRAM

PROGRAM _CYCLIC
    delay(IN := TRUE, PT := T#4500ms);

    // A drive sends its statusword on 180h + node whenever it changes.
    FOR node := 2 TO 4 DO
        id := 16#180 + node;
        Receive;
        IF isNew THEN
            statusword[node] := data[0] + 256 * data[1];
        END_IF
    END_FOR

    CASE step OF
        0:  // Wait for the drives to boot, and start them all.
            IF delay.Q THEN
                id := 16#000;
                data[0] := 1;
                data[1] := 0;
                size := 2;
                Send;
                step := 1;
            END_IF

        1:  // Your turn: choose positioning, enable operation, and drive the first leg.
            goal_x := 0;
            goal_y := 0;
    END_CASE
END_PROGRAM

ACTION Send:
    writer(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data), data_lng := size);
END_ACTION

(* Status 8877, no data, is no error: it only says that nothing new has come. *)
ACTION Receive:
    reader(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data));
    isNew := reader.status = 0 OR reader.status = canERR_MSG_LOST;
    size := reader.data_lng;
END_ACTION
