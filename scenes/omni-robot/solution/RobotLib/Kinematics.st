(* Wheels 1, 2 and 3 stand at 270°, 150° and 30° from x. *)

FUNCTION ToWheels
    turning := WHEEL_CIRCLE * step.turn;
    wheels[1] := REAL_TO_DINT(step.x + turning);
    wheels[2] := REAL_TO_DINT(-step.x / 2 - ROOT_3 / 2 * step.y + turning);
    // Rounded alone, the third wheel could leave 1 Inc over, which turns the robot by 0.135°.
    wheels[3] := REAL_TO_DINT(3 * turning) - wheels[1] - wheels[2];
    ToWheels := TRUE;
END_FUNCTION

FUNCTION FromWheels
    step.x := DINT_TO_REAL(2 * wheels[1] - wheels[2] - wheels[3]) / 3;
    step.y := DINT_TO_REAL(wheels[3] - wheels[2]) / ROOT_3;
    step.turn := DINT_TO_REAL(wheels[1] + wheels[2] + wheels[3]) / (3 * WHEEL_CIRCLE);
    FromWheels := TRUE;
END_FUNCTION

FUNCTION AddStep
    midway := place.turn + step.turn / 2;
    place.x := place.x + step.x * COS(midway) - step.y * SIN(midway);
    place.y := place.y + step.x * SIN(midway) + step.y * COS(midway);
    place.turn := place.turn + step.turn;
    AddStep := TRUE;
END_FUNCTION

FUNCTION StepBetween
    // The shorter way round.
    step.turn := goal.turn - origin.turn;
    step.turn := step.turn - FULL_TURN * DINT_TO_REAL(REAL_TO_DINT(step.turn / FULL_TURN));
    midway := origin.turn + step.turn / 2;
    // A robot that turns as it goes draws an arc, which is longer than the straight way.
    arcPerChord := 1;
    IF ABS(step.turn) > 0.01 THEN
        arcPerChord := step.turn / 2 / SIN(step.turn / 2);
    END_IF
    step.x := arcPerChord * ((goal.x - origin.x) * COS(midway) + (goal.y - origin.y) * SIN(midway));
    step.y := arcPerChord * ((goal.y - origin.y) * COS(midway) - (goal.x - origin.x) * SIN(midway));
    StepBetween := TRUE;
END_FUNCTION

FUNCTION Length
    Length := SQRT(x * x + y * y);
END_FUNCTION
