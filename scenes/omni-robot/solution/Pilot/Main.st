(* Takes commands from the switches and the operator, and leads the robot from corner to corner. *)

PROGRAM _CYCLIC
    TakeCommand;

    IF stop OR state = FAILED THEN
        wanted := NO_JOB;
    END_IF
    IF job <> NO_JOB AND (stop OR state = FAILED OR wanted <> NO_JOB) THEN
        order.start := FALSE;
        order.abort := isUnderWay;
        isUnderWay := FALSE;
        wasCutShort := TRUE;
        job := NO_JOB;
    END_IF

    IF state = READY AND NOT order.start AND NOT order.abort THEN
        IF wasCutShort THEN
            StandHere;
        ELSIF isUnderWay THEN
            Arrive;
        ELSIF job <> NO_JOB THEN
            goal := route[corner];
            attempts := 0;
            StartMove;
        ELSIF wanted <> NO_JOB THEN
            PlanRoute;
        END_IF
    END_IF

    goal_x := goal.x * METRES_PER_INC;
    goal_y := goal.y * METRES_PER_INC;
END_PROGRAM
