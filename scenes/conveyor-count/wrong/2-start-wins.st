// Start runs the belt even while Stop is held.

VAR_GLOBAL
    start       AT %X0.0 : BOOL;
    not_stop    AT %X0.1 : BOOL;
    metal       AT %X0.2 : BOOL;
    at_exit     AT %X0.3 : BOOL;
    pusher_back AT %X0.4 : BOOL;
    pusher_out  AT %X0.5 : BOOL;
    belt        AT %Y0.0 : BOOL;
    push        AT %Y0.1 : BOOL;
    done        AT %Y0.2 : BOOL;
END_VAR

PROGRAM Main
VAR
    running, rejecting, was_at_exit : BOOL;
    boxes : INT;
END_VAR
    IF start AND done THEN
        boxes := 0;
    END_IF;
    IF was_at_exit AND NOT at_exit THEN
        boxes := boxes + 1;
    END_IF;
    was_at_exit := at_exit;
    done := boxes >= 3;
    running := (start OR (running AND not_stop)) AND NOT done;

    rejecting := (rejecting OR (running AND metal)) AND NOT pusher_out;
    push := rejecting;
    belt := running AND NOT rejecting AND pusher_back;
END_PROGRAM
