(* The operator outranks the home switch, which outranks the paths. A switch counts once each time
   that it is on. *)
ACTION TakeCommand:
    usedSwitches[1] := usedSwitches[1] AND input1;
    usedSwitches[2] := usedSwitches[2] AND input2;
    usedSwitches[3] := usedSwitches[3] AND input4;
    usedSwitches[4] := usedSwitches[4] AND input7;

    IF go OR target_x <> lastTarget[1] OR target_y <> lastTarget[2] OR target_heading <> lastTarget[3] THEN
        go := FALSE;
        lastTarget[1] := target_x;
        lastTarget[2] := target_y;
        lastTarget[3] := target_heading;
        wanted := OPERATOR;
    ELSIF stop OR state = FAILED OR job = OPERATOR OR wanted <> NO_JOB THEN
        // The switches wait.
    ELSIF input7 AND NOT usedSwitches[4] THEN
        usedSwitches[4] := TRUE;
        wanted := HOME;
    ELSIF job = NO_JOB AND state = READY THEN
        IF input1 THEN
            wanted := SEL(usedSwitches[1], LINE, NO_JOB);
            usedSwitches[1] := TRUE;
        ELSIF input2 THEN
            wanted := SEL(usedSwitches[2], SQUARE, NO_JOB);
            usedSwitches[2] := TRUE;
        ELSIF input4 THEN
            wanted := SEL(usedSwitches[3], POLYGON, NO_JOB);
            usedSwitches[3] := TRUE;
        END_IF
    END_IF
END_ACTION

(* Turns the wanted job into corners on the floor. A path begins where the robot stands. *)
ACTION PlanRoute:
    job := wanted;
    wanted := NO_JOB;
    corner := 1;
    routeSpeed := SEL(input8 AND job <> HOME, FAST, SLOW);
    routeRampUp := SEL(ramp_up = 0, LIMIT(FLATTEST, ramp_up, STEEPEST), USUAL_RAMP_UP);
    routeRampDown := SEL(ramp_down = 0, LIMIT(FLATTEST, ramp_down, STEEPEST), USUAL_RAMP_DOWN);

    CASE job OF
        HOME:
            cornerCount := 1;
            route[1] := origin;
        OPERATOR:
            routeSpeed := SEL(speed = 0, LIMIT(SLOWEST, speed, FASTEST), USUAL_SPEED);
            cornerCount := SEL(via_origin, 1, 2);
            route[1] := origin;
            route[cornerCount].x := DINT_TO_REAL(LIMIT(-FARTHEST, target_x, FARTHEST));
            route[cornerCount].y := DINT_TO_REAL(LIMIT(-FARTHEST, target_y, FARTHEST));
            route[cornerCount].turn := target_heading / DEGREES_PER_RADIAN;
        LINE:
            cornerCount := 2;
        SQUARE:
            cornerCount := 4;
        POLYGON:
            cornerCount := 8;
    END_CASE

    IF job = LINE OR job = SQUARE OR job = POLYGON THEN
        step := goal;
        FOR leg := 1 TO cornerCount DO
            CASE job OF
                LINE:
                    step.x := step.x + LINE_LEGS[leg, 0];
                    step.y := step.y + LINE_LEGS[leg, 1];
                SQUARE:
                    step.x := step.x + SQUARE_LEGS[leg, 0];
                    step.y := step.y + SQUARE_LEGS[leg, 1];
                POLYGON:
                    step.x := step.x + POLYGON_LEGS[leg, 0];
                    step.y := step.y + POLYGON_LEGS[leg, 1];
            END_CASE
            route[leg] := step;
        END_FOR
    END_IF

    // The correction may have been switched on since the last move.
    IF correction THEN
        pose := mousePose;
    END_IF
END_ACTION
