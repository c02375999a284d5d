// The machine's program. It is right, and is not handed in.

VAR_GLOBAL
    button AT %X4.0 : BOOL;
    lamp   AT %Y6.0 : BOOL;
END_VAR

PROGRAM Main
    lamp := button;
END_PROGRAM
