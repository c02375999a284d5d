TYPE
    Phases : (Lowering, Waiting, Passing, Loading, Clearing, Raising, Pushing, Pulling);
END_TYPE

VAR_GLOBAL
    arrived AT %X0.0 : BOOL;
    at_bottom AT %X0.1 : BOOL;
    at_top AT %X0.2 : BOOL;
    ram_back AT %X0.3 : BOOL;
    ram_out AT %X0.4 : BOOL;
    loader_back AT %X0.5 : BOOL;
    loader_out AT %X0.6 : BOOL;
    belt AT %Y0.0 : BOOL;
    go_up AT %Y0.1 : BOOL;
    go_down AT %Y0.2 : BOOL;
    push AT %Y0.3 : BOOL;
    pull AT %Y0.4 : BOOL;
    load AT %Y0.5 : BOOL;
END_VAR

PROGRAM Main
VAR
    phase : Phases;
    settled : TON;
END_VAR
    // Past the barrier, a box needs half a second to reach the wall.
    settled(IN := phase = Passing AND NOT arrived, PT := T#600ms);
    CASE phase OF
        Lowering: IF at_bottom THEN phase := Waiting; END_IF;
        Waiting: IF NOT at_bottom THEN phase := Lowering; ELSIF arrived THEN phase := Passing; END_IF;
        Passing: IF settled.Q THEN phase := Loading; END_IF;
        Loading: IF loader_out THEN phase := Clearing; END_IF;
        Clearing: IF loader_back THEN phase := Raising; END_IF;
        Raising: IF at_top THEN phase := Pushing; END_IF;
        Pushing: IF ram_out THEN phase := Pulling; END_IF;
        Pulling: IF ram_back THEN phase := Lowering; END_IF;
    END_CASE;

    belt := phase = Waiting OR phase = Passing;
    load := phase = Loading;
    go_up := phase = Raising;
    go_down := phase = Lowering;
    push := phase = Pushing;
    pull := phase = Pulling;
END_PROGRAM
