// Your program.

VAR_GLOBAL
    echo      AT %X0 : BYTE;     // the slave's outputs are wired back to its inputs
    is_online AT %X100.0 : BOOL;
    lamps     AT %Y0 : BYTE;
    rounds    AT %Y1 : USINT;
END_VAR

PROGRAM Main
    lamps := 16#01;
END_PROGRAM
