VAR_GLOBAL
    at_0       AT %X3.1 : BOOL;
    at_in      AT %X3.4 : BOOL;
    at_top     AT %X3.6 : BOOL;
    start      AT %X4.0 : BOOL;
    turn_left  AT %Y3.0 : BOOL; // the angle rises
    turn_right AT %Y3.1 : BOOL;
    move_in    AT %Y3.3 : BOOL;
    move_up    AT %Y3.4 : BOOL;
    green      AT %Y4.0 : BOOL;
END_VAR

PROGRAM Main
    // One axis moves, and only while Start is held.
    move_up := start AND NOT at_top;
END_PROGRAM
