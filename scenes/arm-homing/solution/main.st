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
VAR
    homing : BOOL;
END_VAR
    green := at_top AND at_in AND at_0;
    homing := (homing OR start) AND NOT green;

    // Each axis waits for those before it, so one that is already home is passed over.
    move_up := homing AND NOT at_top;
    move_in := homing AND at_top AND NOT at_in;
    turn_right := homing AND at_top AND at_in AND NOT at_0;
END_PROGRAM
