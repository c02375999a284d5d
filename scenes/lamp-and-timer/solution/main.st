VAR_GLOBAL
    button AT %X0.0 : BOOL;
    lamp   AT %Y0.0 : BOOL;
END_VAR

PROGRAM Main
VAR
    afterglow : TOF;
END_VAR
    // TOF counts from the last release, so a new press or a bounce only starts the time again.
    afterglow(IN := button, PT := T#3s);
    lamp := afterglow.Q;
END_PROGRAM
