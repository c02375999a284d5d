// The time for the way down is a generous guess.

TYPE
    Phases : (Resting, Fetching, Lowering, Gripping, Carrying, Placing, Releasing);
END_TYPE

VAR_GLOBAL
    at_0         AT %X3.1 : BOOL;
    at_180       AT %X3.3 : BOOL;
    at_out       AT %X3.5 : BOOL;
    at_top       AT %X3.6 : BOOL;
    start        AT %X4.0 : BOOL;
    part_present AT %X4.3 : BOOL;
    holding      AT %X4.5 : BOOL;
    turn_left    AT %Y3.0 : BOOL;
    turn_right   AT %Y3.1 : BOOL;
    move_out     AT %Y3.2 : BOOL;
    move_up      AT %Y3.4 : BOOL;
    move_down    AT %Y3.5 : BOOL;
    grip         AT %Y3.6 : BOOL;
END_VAR

PROGRAM Main
VAR
    phase : Phases;
    opening, descent : TON;
END_VAR
    opening(IN := phase = Releasing, PT := T#300ms);
    descent(IN := move_down, PT := T#3500ms);
    CASE phase OF
        Resting: IF start THEN phase := Fetching; END_IF;
        Fetching: IF at_top AND at_out AND at_0 AND part_present THEN phase := Lowering; END_IF;
        Lowering: IF descent.Q THEN phase := Gripping; END_IF;
        Gripping: IF holding THEN phase := Carrying; END_IF;
        Carrying: IF at_top AND at_180 THEN phase := Placing; END_IF;
        Placing: IF descent.Q THEN phase := Releasing; END_IF;
        Releasing: IF opening.Q THEN phase := Fetching; END_IF;
    END_CASE;

    move_up := (phase = Fetching OR phase = Carrying) AND NOT at_top;
    move_down := phase = Lowering OR phase = Placing;
    move_out := phase = Fetching AND at_top AND NOT at_out;
    turn_left := phase = Fetching AND at_top AND NOT at_0;
    turn_right := phase = Carrying AND at_top;
    grip := phase = Gripping OR phase = Carrying OR phase = Placing;
END_PROGRAM
