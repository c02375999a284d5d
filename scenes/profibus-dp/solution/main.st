// A running light. It moves on only when the slave has echoed it.

VAR_GLOBAL
    echo      AT %X0 : BYTE;     // the slave's outputs are wired back to its inputs
    is_online AT %X100.0 : BOOL;
    lamps     AT %Y0 : BYTE;
    rounds    AT %Y1 : USINT;
END_VAR

PROGRAM Main
    VAR
        pause : TON;
    END_VAR

    pause(IN := is_online AND echo = lamps AND NOT pause.Q, PT := T#200ms);
    IF lamps = 16#00 THEN
        lamps := 16#01;
    ELSIF pause.Q THEN
        lamps := ROL(lamps, 1);
        IF lamps = 16#01 THEN
            rounds := rounds + 1;
        END_IF;
    END_IF;
END_PROGRAM
