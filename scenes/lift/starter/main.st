VAR_GLOBAL
    arrived AT %X0.0 : BOOL;
    at_bottom AT %X0.1 : BOOL;
    at_top AT %X0.2 : BOOL;
    ram_back AT %X0.3 : BOOL;
    ram_out AT %X0.4 : BOOL;
    loader_back AT %X0.5 : BOOL;
    loader_out AT %X0.6 : BOOL;
    belt AT %Y0.0 : BOOL;
    go_up AT %Y0.1 : BOOL;
    go_down AT %Y0.2 : BOOL;
    push AT %Y0.3 : BOOL;
    pull AT %Y0.4 : BOOL;
    load AT %Y0.5 : BOOL;
END_VAR

PROGRAM Main
    belt := NOT arrived;
END_PROGRAM
