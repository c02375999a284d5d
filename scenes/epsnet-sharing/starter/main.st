// Your program. The two PLCs already copy the shared variables.

VAR_GLOBAL
    barrier AT %X0.0 : BOOL;
    belt    AT %Y0.0 : BOOL;
    alarm   AT %Y0.1 : BOOL;

    // From the desk.
    order AT %R200.0 : BOOL;
    beat  AT %R201 : USINT;
    // To the desk.
    boxes AT %RW100 : UINT;
END_VAR

PROGRAM Main
    belt := FALSE;
END_PROGRAM
