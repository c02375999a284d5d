// A pulse timer counts from the press.

VAR_GLOBAL
    button AT %X0.0 : BOOL;
    lamp   AT %Y0.0 : BOOL;
END_VAR

PROGRAM Main
VAR
    afterglow : TP;
END_VAR
    afterglow(IN := button, PT := T#3s);
    lamp := afterglow.Q;
END_PROGRAM
