// The timer is not called once the button is released.

VAR_GLOBAL
    button AT %X0.0 : BOOL;
    lamp   AT %Y0.0 : BOOL;
END_VAR

PROGRAM Main
VAR
    afterglow : TOF;
END_VAR
    IF button THEN
        afterglow(IN := button, PT := T#3s);
    END_IF;
    lamp := afterglow.Q;
END_PROGRAM
