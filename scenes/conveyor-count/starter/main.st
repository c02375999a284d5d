VAR_GLOBAL
    start       AT %X0.0 : BOOL;
    not_stop    AT %X0.1 : BOOL; // FALSE while Stop is pressed
    metal       AT %X0.2 : BOOL;
    at_exit     AT %X0.3 : BOOL;
    pusher_back AT %X0.4 : BOOL;
    pusher_out  AT %X0.5 : BOOL;
    belt        AT %Y0.0 : BOOL;
    push        AT %Y0.1 : BOOL;
    done        AT %Y0.2 : BOOL;
END_VAR

PROGRAM Main
    // The belt runs only while Start is held.
    belt := start;
END_PROGRAM
