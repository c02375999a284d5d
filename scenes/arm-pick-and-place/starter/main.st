TYPE
    Phases : (Resting, Fetching);
END_TYPE

VAR_GLOBAL
    at_0         AT %X3.1 : BOOL;
    at_90        AT %X3.2 : BOOL;
    at_out       AT %X3.5 : BOOL;
    at_top       AT %X3.6 : BOOL;
    at_bottom    AT %X3.7 : BOOL;
    start        AT %X4.0 : BOOL;
    part_present AT %X4.3 : BOOL;
    holding      AT %X4.5 : BOOL;
    turn_left    AT %Y3.0 : BOOL; // the angle rises
    turn_right   AT %Y3.1 : BOOL;
    move_out     AT %Y3.2 : BOOL;
    move_up      AT %Y3.4 : BOOL;
    move_down    AT %Y3.5 : BOOL;
    grip         AT %Y3.6 : BOOL;
END_VAR

PROGRAM Main
VAR
    phase : Phases;
END_VAR
    // When each step ends. Add the other steps here and to the type above.
    CASE phase OF
        Resting: IF start THEN phase := Fetching; END_IF;
        Fetching: IF at_out THEN phase := Resting; END_IF;
    END_CASE;

    // What each step does.
    move_out := phase = Fetching AND at_top;
END_PROGRAM
