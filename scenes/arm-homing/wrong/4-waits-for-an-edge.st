// It turns until the sensor comes on anew.

VAR_GLOBAL
    at_0       AT %X3.1 : BOOL;
    at_in      AT %X3.4 : BOOL;
    at_top     AT %X3.6 : BOOL;
    start      AT %X4.0 : BOOL;
    turn_right AT %Y3.1 : BOOL;
    move_in    AT %Y3.3 : BOOL;
    move_up    AT %Y3.4 : BOOL;
    green      AT %Y4.0 : BOOL;
END_VAR

PROGRAM Main
VAR
    homing : BOOL;
    arrived : R_TRIG;
END_VAR
    green := at_top AND at_in AND at_0;
    arrived(CLK := at_0);
    homing := (homing OR start) AND NOT arrived.Q;

    move_up := homing AND NOT at_top;
    move_in := homing AND at_top AND NOT at_in;
    turn_right := homing AND at_top AND at_in;
END_PROGRAM
