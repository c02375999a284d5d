// Your program. The variables below are the arm's wiring.

VAR_GLOBAL
    // Sensors
    at_270       AT %X3.0 : BOOL;
    at_0         AT %X3.1 : BOOL;
    at_90        AT %X3.2 : BOOL;
    at_180       AT %X3.3 : BOOL;
    at_in        AT %X3.4 : BOOL;
    at_out       AT %X3.5 : BOOL;
    at_top       AT %X3.6 : BOOL;
    at_bottom    AT %X3.7 : BOOL;
    // The operator's desk
    start        AT %X4.0 : BOOL;
    stop         AT %X4.1 : BOOL;
    safe         AT %X4.2 : BOOL; // FALSE while the emergency stop is pressed
    part_present AT %X4.3 : BOOL;
    part_metal   AT %X4.4 : BOOL;
    holding      AT %X4.5 : BOOL;
    // Motors
    turn_left    AT %Y3.0 : BOOL; // the angle rises
    turn_right   AT %Y3.1 : BOOL;
    move_out     AT %Y3.2 : BOOL;
    move_in      AT %Y3.3 : BOOL;
    move_up      AT %Y3.4 : BOOL;
    move_down    AT %Y3.5 : BOOL;
    grip         AT %Y3.6 : BOOL;
    // Lamps
    green        AT %Y4.0 : BOOL;
    amber        AT %Y4.1 : BOOL;
    red          AT %Y4.2 : BOOL;
END_VAR

// These statements run in every scan, from top to bottom.
PROGRAM Main
    // While Start is held and the arm is not yet at 90 degrees, turn left.
    turn_left := start AND NOT at_90;

    green := safe;
END_PROGRAM
