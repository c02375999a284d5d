VAR_GLOBAL
    at_in    AT %X3.4 : BOOL;
    at_out   AT %X3.5 : BOOL;
    start    AT %X4.0 : BOOL;
    move_out AT %Y3.2 : BOOL;
    move_in  AT %Y3.3 : BOOL;
END_VAR

PROGRAM Main
    // The arm moves only while Start is held.
    move_out := start AND NOT at_out;
END_PROGRAM
