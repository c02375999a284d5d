(* Start the drive, enable it, and move it to and fro. The task says how. *)

PROGRAM _INIT
    // Despite its name, CANopen only opens the controller. The protocol is ours to
    // speak.
    opener(enable := TRUE, baud_rate := 2, cob_anz := 16, error_adr := ADR(busErrors), device := ADR('IF3'), info := 0);
END_PROGRAM

PROGRAM _CYCLIC
    id := BOOT_UP + NODE;
    Receive;
    IF isNew AND data[0] = 0 THEN
        hasBooted := TRUE;
        // Your program begins here: set the speed by SDO, then start the node by NMT.
    END_IF

    // The drive sends its statusword only once it is Operational.
    id := TPDO1 + NODE;
    Receive;
    IF isNew THEN
        brsmemcpy(ADR(statusword), ADR(data), 2);
    END_IF
END_PROGRAM

(* Sends `size` bytes of `data` under the identifier `id`. *)
ACTION Send:
    writer(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data), data_lng := size);
END_ACTION

(* Looks for a new frame with the identifier `id`. Status 8877 is no error: nothing new has come. *)
ACTION Receive:
    reader(enable := TRUE, us_ident := opener.us_ident, can_id := id, data_adr := ADR(data));
    isNew := reader.status = ERR_OK OR reader.status = canERR_MSG_LOST;
END_ACTION
