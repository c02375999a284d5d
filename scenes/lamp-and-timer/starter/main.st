VAR_GLOBAL
    button AT %X0.0 : BOOL;
    lamp   AT %Y0.0 : BOOL;
END_VAR

// These statements run in every scan, from top to bottom.
PROGRAM Main
VAR
    timer : TON;
END_VAR
    // This lights the lamp once the button has been held for a second. Try it, then
    // change it.
    timer(IN := button, PT := T#1s);
    lamp := timer.Q;
END_PROGRAM
