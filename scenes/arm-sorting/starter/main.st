VAR_GLOBAL
    at_0         AT %X3.1 : BOOL;
    at_90        AT %X3.2 : BOOL;
    at_180       AT %X3.3 : BOOL;
    at_out       AT %X3.5 : BOOL;
    at_top       AT %X3.6 : BOOL;
    at_bottom    AT %X3.7 : BOOL;
    start        AT %X4.0 : BOOL;
    stop         AT %X4.1 : BOOL;
    part_present AT %X4.3 : BOOL;
    part_metal   AT %X4.4 : BOOL;
    holding      AT %X4.5 : BOOL;
    turn_left    AT %Y3.0 : BOOL; // the angle rises
    turn_right   AT %Y3.1 : BOOL;
    move_out     AT %Y3.2 : BOOL;
    move_up      AT %Y3.4 : BOOL;
    move_down    AT %Y3.5 : BOOL;
    grip         AT %Y3.6 : BOOL;
END_VAR

PROGRAM Main
VAR
    running : BOOL;
END_VAR
    running := running OR start;
    // Bring your steps from pick and place here.
    move_out := running AND at_top AND NOT at_out;
END_PROGRAM
