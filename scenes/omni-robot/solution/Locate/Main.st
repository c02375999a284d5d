(* Where the robot is: once by its encoders, which miss slip, and once by its mice, which do not. *)

PROGRAM _CYCLIC
    FOR wheel := 1 TO 3 DO
        rims[wheel] := rimTotals[wheel] - rimsCounted[wheel];
    END_FOR
    rimsCounted := rimTotals;
    FromWheels(rims, step);
    AddStep(step, pose);

    middle();
    nose();
    countTotals[1].x := middle.x;
    countTotals[1].y := middle.y;
    countTotals[2].x := nose.x;
    countTotals[2].y := nose.y;
    badBytes := middle.skipped + nose.skipped;

    IF counts_per_inc > 0 THEN
        step.x := DINT_TO_REAL(middle.x - counted[1].x) / counts_per_inc;
        step.y := DINT_TO_REAL(middle.y - counted[1].y) / counts_per_inc;
        // One mouse cannot see a turn. The one at the nose moves sideways by more than the middle one.
        step.turn := (DINT_TO_REAL(nose.y - counted[2].y) / counts_per_inc - step.y) / MOUSE_DISTANCE;
        AddStep(step, mousePose);
    END_IF
    counted := countTotals;

    position_x := REAL_TO_DINT(pose.x);
    position_y := REAL_TO_DINT(pose.y);
    heading := pose.turn * DEGREES_PER_RADIAN;
    mouse_x := REAL_TO_DINT(mousePose.x);
    mouse_y := REAL_TO_DINT(mousePose.y);
    mouse_heading := mousePose.turn * DEGREES_PER_RADIAN;
END_PROGRAM
