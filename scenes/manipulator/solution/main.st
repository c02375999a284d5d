// Sorts parts for ever: plastic to the pallet at 90 degrees, metal to the one at 180.

TYPE
    TStep : (Homing, Lowering, Gripping, Carrying, Placing, Releasing);
END_TYPE

VAR_GLOBAL
    // Sensors
    at_270       AT %X3.0 : BOOL;
    at_0         AT %X3.1 : BOOL;
    at_90        AT %X3.2 : BOOL;
    at_180       AT %X3.3 : BOOL;
    at_in        AT %X3.4 : BOOL;
    at_out       AT %X3.5 : BOOL;
    at_top       AT %X3.6 : BOOL;
    at_bottom    AT %X3.7 : BOOL;
    // The operator's desk
    start        AT %X4.0 : BOOL;
    stop         AT %X4.1 : BOOL;
    safe         AT %X4.2 : BOOL; // FALSE while the emergency stop is pressed
    part_present AT %X4.3 : BOOL;
    part_metal   AT %X4.4 : BOOL;
    holding      AT %X4.5 : BOOL;
    // Motors
    turn_left    AT %Y3.0 : BOOL; // the angle rises
    turn_right   AT %Y3.1 : BOOL;
    move_out     AT %Y3.2 : BOOL;
    move_in      AT %Y3.3 : BOOL;
    move_up      AT %Y3.4 : BOOL;
    move_down    AT %Y3.5 : BOOL;
    grip         AT %Y3.6 : BOOL;
    // Lamps
    green        AT %Y4.0 : BOOL;
    amber        AT %Y4.1 : BOOL;
    red          AT %Y4.2 : BOOL;

    blink        AT %S13.1 : BOOL; // a pulse of 500 ms

    // An EPSNET client finds these through the .pub file.
    enabled {PUBLIC} : BOOL := TRUE; // the arm starts by itself
    count {PUBLIC} : UINT;           // parts delivered
END_VAR

PROGRAM Main
    VAR
        phase : TStep;
        is_metal, at_pallet, may_move : BOOL;
        emergency : F_TRIG;
        closing, opening : TON;
    END_VAR

    // The inputs are FALSE until the arm has first written them, so only an edge is an emergency.
    emergency(CLK := safe);
    enabled := (enabled OR (start AND safe)) AND NOT (stop OR emergency.Q);

    at_pallet := SEL(is_metal, at_90, at_180);
    closing(IN := phase = Gripping, PT := T#300ms);
    opening(IN := phase = Releasing, PT := T#300ms);

    CASE phase OF
        Homing: // up, out and round to 0 degrees, then wait for a part
            IF at_top AND at_out AND at_0 AND part_present THEN
                phase := Lowering;
            END_IF;
        Lowering:
            IF at_bottom THEN
                is_metal := part_metal;
                phase := Gripping;
            END_IF;
        Gripping:
            IF closing.Q THEN
                phase := Carrying;
            END_IF;
        Carrying: // if nothing was there after all, open and try again
            IF NOT holding THEN
                phase := Homing;
            ELSIF at_top AND at_pallet THEN
                phase := Placing;
            END_IF;
        Placing:
            IF at_bottom THEN
                phase := Releasing;
            END_IF;
        Releasing:
            IF opening.Q THEN
                count := count + 1;
                phase := Homing;
            END_IF;
    END_CASE;

    // Each output is written in one place.
    may_move := enabled AND at_top;
    move_up := enabled AND (phase = Homing OR phase = Carrying) AND NOT at_top;
    move_down := enabled AND (phase = Lowering OR phase = Placing);
    move_out := may_move AND phase = Homing AND NOT at_out;
    turn_right := may_move AND phase = Homing AND NOT at_0;
    turn_left := may_move AND phase = Carrying AND NOT at_pallet;
    grip := phase = Gripping OR phase = Carrying OR phase = Placing;

    green := enabled;
    amber := safe AND NOT enabled;
    red := blink AND NOT safe;
END_PROGRAM
