// The operator's desk. Its %R100 and %R101 go to the belt's PLC, whose count comes to %RW200.

VAR_GLOBAL
    button AT %X0.0 : BOOL;
    order  AT %R100.0 : BOOL;
    beat   AT %R101 : USINT;
    boxes  AT %RW200 : UINT;
END_VAR

PROGRAM Main
    VAR
        tick : TON;
    END_VAR

    order := button;
    tick(IN := NOT tick.Q, PT := T#40ms);
    IF tick.Q THEN
        beat := (beat + 1) MOD 100;
    END_IF;
END_PROGRAM
