(* Asks Drives for the move from the pose to the goal. *)
ACTION StartMove:
    StepBetween(pose, goal, step);
    ToWheels(step, order.travel);
    planned := Length(step.x, step.y);
    // On a turn a rim may go farther than the robot does, and it must not go faster.
    order.length := MAX(planned, DINT_TO_REAL(MAX(ABS(order.travel[1]), ABS(order.travel[2]), ABS(order.travel[3]), 1)));
    order.speed := routeSpeed;
    order.rampUp := routeRampUp;
    order.rampDown := routeRampDown;
    IF attempts > 0 THEN
        // The floor has proved slick, so each correction is gentler than the one before.
        order.rampUp := GENTLE_RAMP / attempts;
        order.rampDown := order.rampUp;
    END_IF
    order.start := TRUE;
    isUnderWay := TRUE;
    countsBefore := countTotals;
    badBytesBefore := badBytes;
END_ACTION

(* The drives have done their move. With correction on, the mice have the last word. *)
ACTION Arrive:
    isUnderWay := FALSE;
    CheckMice;
    IF problem <> NO_PROBLEM THEN
        RETURN;
    END_IF

    IF correction THEN
        pose := mousePose;
        StepBetween(pose, goal, step);
        IF (ABS(step.x) > TOLERANCE OR ABS(step.y) > TOLERANCE OR ABS(step.turn) > TURN_TOLERANCE) AND attempts < MAX_CORRECTIONS THEN
            attempts := attempts + 1;
            corrections := corrections + 1;
            StartMove;
            RETURN;
        END_IF
    END_IF

    corners := corners + 1;
    corner := corner + 1;
    IF corner > cornerCount THEN
        job := NO_JOB;
    END_IF
END_ACTION

(* A blind mouse says that the robot is still at its start. Believing it would repeat the leg five times. *)
ACTION CheckMice:
    FOR mouse := 1 TO 2 DO
        seen := Length(DINT_TO_REAL(countTotals[mouse].x - countsBefore[mouse].x), DINT_TO_REAL(countTotals[mouse].y - countsBefore[mouse].y));
        IF mouse = 1 AND planned > 200 THEN
            measured_counts_per_inc := seen / planned;
        END_IF
        IF correction AND badBytes <> badBytesBefore THEN
            problem := MOUSE_GARBLED;
        ELSIF correction AND planned > TOLERANCE AND seen = 0 THEN
            problem := MOUSE_SILENT;
        END_IF
    END_FOR
    IF problem <> NO_PROBLEM THEN
        mousePose := pose;
    END_IF
END_ACTION

(* After a stop, the next path begins here. *)
ACTION StandHere:
    wasCutShort := FALSE;
    IF correction THEN
        pose := mousePose;
    END_IF
    goal.x := pose.x;
    goal.y := pose.y;
END_ACTION
