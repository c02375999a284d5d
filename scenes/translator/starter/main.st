// Your program. The variables below are the arm's wiring.

VAR_GLOBAL
    at_in     AT %X3.4 : BOOL;
    at_out    AT %X3.5 : BOOL;
    at_top    AT %X3.6 : BOOL;
    at_bottom AT %X3.7 : BOOL;
    move_out  AT %Y3.2 : BOOL;
    move_in   AT %Y3.3 : BOOL;
    move_up   AT %Y3.4 : BOOL;
    move_down AT %Y3.5 : BOOL;
END_VAR

PROGRAM Main
    move_out := NOT at_out;
END_PROGRAM
