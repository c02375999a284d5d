// The lamp only follows the button.

VAR_GLOBAL
    button AT %X0.0 : BOOL;
    lamp   AT %Y0.0 : BOOL;
END_VAR

PROGRAM Main
    lamp := button;
END_PROGRAM
