VAR_GLOBAL
    input2 : BOOL;                  // X2
    ready : BOOL;                   // in
    start : BOOL;                   // out
    travel : ARRAY[1..3] OF DINT;   // out: Inc
    speed : ARRAY[1..3] OF DINT;    // out: Inc/s
    ramp : ARRAY[1..3] OF DINT;     // out: Inc/s²
END_VAR

PROGRAM _CYCLIC
    // When X2 goes on, give the chassis the four sides, one after another.
    start := FALSE;
END_PROGRAM
