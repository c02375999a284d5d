VAR_GLOBAL
    barrier AT %X0.0 : BOOL;
    belt    AT %Y0.0 : BOOL;
    alarm   AT %Y0.1 : BOOL;

    // From the desk.
    order AT %R200.0 : BOOL;
    beat  AT %R201 : USINT;
    // To the desk.
    boxes AT %RW100 : UINT;
END_VAR

PROGRAM Main
    VAR
        last_beat : USINT;
        silence : TON;
        arrival : R_TRIG;
    END_VAR

    silence(IN := beat = last_beat, PT := T#150ms);
    last_beat := beat;
    alarm := silence.Q;
    belt := order AND NOT alarm;

    arrival(CLK := barrier);
    IF arrival.Q THEN
        boxes := boxes + 1;
    END_IF;
END_PROGRAM
