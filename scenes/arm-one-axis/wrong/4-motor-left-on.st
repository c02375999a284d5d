// The motor goes on pulling at rest.

TYPE
    Phases : (Resting, Extending, Pausing, Retracting);
END_TYPE

VAR_GLOBAL
    at_in    AT %X3.4 : BOOL;
    at_out   AT %X3.5 : BOOL;
    start    AT %X4.0 : BOOL;
    move_out AT %Y3.2 : BOOL;
    move_in  AT %Y3.3 : BOOL;
END_VAR

PROGRAM Main
VAR
    phase : Phases;
    pause : TON;
END_VAR
    pause(IN := phase = Pausing, PT := T#1s);
    CASE phase OF
        Resting: IF start THEN phase := Extending; END_IF;
        Extending: IF at_out THEN phase := Pausing; END_IF;
        Pausing: IF pause.Q THEN phase := Retracting; END_IF;
        Retracting: IF at_in THEN phase := Resting; END_IF;
    END_CASE;

    move_out := phase = Extending;
    IF phase = Retracting THEN move_in := TRUE; END_IF;
    IF phase = Extending THEN move_in := FALSE; END_IF;
END_PROGRAM
