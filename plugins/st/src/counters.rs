//! The standard's counters that have their type in their name, such as CTU_DINT.

/// The three counters for each type, from its name, its least value and its greatest.
macro_rules! counters {
    ($(($ty:literal, $least:literal, $most:literal)),*) => {
        concat!($(
            "FUNCTION_BLOCK CTU_", $ty, "
                VAR_INPUT CU : BOOL R_EDGE; R : BOOL; PV : ", $ty, "; END_VAR
                VAR_OUTPUT Q : BOOL; CV : ", $ty, "; END_VAR
                IF R THEN CV := 0;
                ELSIF CU AND CV < ", $most, " THEN CV := CV + 1;
                END_IF;
                Q := CV >= PV;
            END_FUNCTION_BLOCK

            FUNCTION_BLOCK CTD_", $ty, "
                VAR_INPUT CD : BOOL R_EDGE; LD : BOOL; PV : ", $ty, "; END_VAR
                VAR_OUTPUT Q : BOOL; CV : ", $ty, "; END_VAR
                IF LD THEN CV := PV;
                ELSIF CD AND CV > ", $least, " THEN CV := CV - 1;
                END_IF;
                Q := CV <= 0;
            END_FUNCTION_BLOCK

            FUNCTION_BLOCK CTUD_", $ty, "
                VAR_INPUT CU, CD : BOOL R_EDGE; R, LD : BOOL; PV : ", $ty, "; END_VAR
                VAR_OUTPUT QU, QD : BOOL; CV : ", $ty, "; END_VAR
                IF R THEN CV := 0;
                ELSIF LD THEN CV := PV;
                ELSIF CU AND CV < ", $most, " AND NOT CD THEN CV := CV + 1;
                ELSIF CD AND CV > ", $least, " AND NOT CU THEN CV := CV - 1;
                END_IF;
                QU := CV >= PV;
                QD := CV <= 0;
            END_FUNCTION_BLOCK
            ",
        )*)
    };
}

pub const TYPED_COUNTERS: &str = counters!(
    ("INT", "-32768", "32767"),
    ("DINT", "-2147483648", "2147483647"),
    ("LINT", "-9223372036854775808", "9223372036854775807"),
    ("UDINT", "0", "4294967295"),
    ("ULINT", "0", "18446744073709551615")
);
