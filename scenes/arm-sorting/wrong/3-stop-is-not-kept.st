// The arm stands only while Stop is held.

TYPE
    Phases : (Fetching, Lowering, Gripping, Carrying, Placing, Releasing);
END_TYPE

VAR_GLOBAL
    at_0         AT %X3.1 : BOOL;
    at_90        AT %X3.2 : BOOL;
    at_180       AT %X3.3 : BOOL;
    at_out       AT %X3.5 : BOOL;
    at_top       AT %X3.6 : BOOL;
    at_bottom    AT %X3.7 : BOOL;
    start        AT %X4.0 : BOOL;
    stop         AT %X4.1 : BOOL;
    part_present AT %X4.3 : BOOL;
    part_metal   AT %X4.4 : BOOL;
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
    started, running, is_metal, at_pallet : BOOL;
    opening : TON;
END_VAR
    started := started OR start;
    running := started AND NOT stop;
    at_pallet := SEL(is_metal, at_90, at_180);
    opening(IN := phase = Releasing, PT := T#300ms);
    CASE phase OF
        Fetching: IF at_top AND at_out AND at_0 AND part_present THEN phase := Lowering; END_IF;
        Lowering: IF at_bottom THEN is_metal := part_metal; phase := Gripping; END_IF;
        Gripping: IF holding THEN phase := Carrying; END_IF;
        Carrying: IF at_top AND at_pallet THEN phase := Placing; END_IF;
        Placing: IF at_bottom THEN phase := Releasing; END_IF;
        Releasing: IF opening.Q THEN phase := Fetching; END_IF;
    END_CASE;

    move_up := running AND (phase = Fetching OR phase = Carrying) AND NOT at_top;
    move_down := running AND (phase = Lowering OR phase = Placing);
    move_out := running AND phase = Fetching AND at_top AND NOT at_out;
    turn_right := running AND phase = Fetching AND at_top AND NOT at_0;
    turn_left := running AND phase = Carrying AND at_top;
    grip := phase = Gripping OR phase = Carrying OR phase = Placing;
END_PROGRAM
