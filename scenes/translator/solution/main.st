// Draws a rectangle. Each side ends at an end stop, so a slow network only makes it wait.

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
    VAR
        side : (Outward, Downward, Inward, Upward);
    END_VAR

    CASE side OF
        Outward: IF at_out THEN side := Downward; END_IF;
        Downward: IF at_bottom THEN side := Inward; END_IF;
        Inward: IF at_in THEN side := Upward; END_IF;
        Upward: IF at_top THEN side := Outward; END_IF;
    END_CASE;

    move_out := side = Outward;
    move_down := side = Downward;
    move_in := side = Inward;
    move_up := side = Upward;
END_PROGRAM
