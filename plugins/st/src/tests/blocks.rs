//! The standard blocks, scan by scan. Scans are 10 ms apart.

use super::*;

/// Calls a block once for each digit of `input`, which goes to `x`, and shows what `outputs` are after each.
fn trace(dialect: Dialect, block: &str, arguments: &str, input: &str, outputs: &str) -> String {
    let mut rig = Rig::new(
        dialect,
        &program(&format!("b : {block}; x : BYTE; n : INT;"), &format!("b({arguments}); n := n + 1;")),
    );
    let step = |(scan, digit): (u64, char)| {
        rig.set("x", digit.to_digit(10).unwrap().into()).scan(100 + 10 * scan).show(outputs)
    };
    let steps: Vec<String> = (0..).zip(input.chars()).map(step).collect();
    steps
        .join(if outputs.ends_with(['T', 'V']) { " " } else { "" })
        .replace("TRUE", "1")
        .replace("FALSE", "0")
}

#[test]
fn r_trig_fires_on_a_first_call_and_f_trig_only_in_the_standard() {
    for dialect in [Iec, Mosaic] {
        assert_eq!(trace(dialect, "R_TRIG", "CLK := x.0", "11010", "b.Q"), "10010");
    }
    assert_eq!(trace(Iec, "F_TRIG", "CLK := x.0", "00100", "b.Q"), "10010");
    assert_eq!(trace(Mosaic, "F_TRIG", "CLK := x.0", "00100", "b.Q"), "00010");
    assert_eq!(trace(Br, "RF_TRIG", "CLK := x.0", "01100", "b.Q"), "01010");
}

#[test]
fn ton_starts_at_zero_and_only_mosaic_keeps_its_overshoot() {
    for (dialect, elapsed) in [(Iec, "0 10 20 25 25 0 0"), (Mosaic, "0 10 20 30 30 0 0")] {
        assert_eq!(trace(dialect, "TON", "IN := x.0, PT := T#25ms", "1111101", "b.ET"), elapsed);
        assert_eq!(trace(dialect, "TON", "IN := x.0, PT := T#20ms", "1111011", "b.Q"), "0011000");
    }
}

#[test]
fn ton_with_no_preset_answers_on_the_second_call_and_in_mosaic_on_the_first() {
    assert_eq!([Iec, Mosaic].map(|dialect| trace(dialect, "TON", "IN := x.0", "110", "b.Q")), ["010", "110"]);
}

#[test]
fn ton_uses_a_new_preset_at_once_and_only_mosaic_minds_one_after_expiry() {
    let trace = |dialect| trace(dialect, "TON", "IN := TRUE, PT := T#10ms * BYTE_TO_INT(x)", "992299", "b.Q");
    assert_eq!([Iec, Mosaic].map(trace), ["001111", "001100"]);
}

#[test]
fn tof_starts_off_follows_its_input_up_and_drops_a_call_later_in_mosaic() {
    let trace = |dialect| trace(dialect, "TOF", "IN := x.0, PT := T#20ms", "0010000010", "b.Q");
    assert_eq!([Iec, Mosaic].map(trace), ["0011100011", "0011110011"]);
}

#[test]
fn tp_ignores_its_input_during_the_pulse_which_in_mosaic_includes_the_preset() {
    let pulse = |dialect| trace(dialect, "TP", "IN := x.0, PT := T#30ms", "1010000111111", "b.Q");
    assert_eq!([Iec, Mosaic].map(pulse), ["1110000111000", "1111000111100"]);
    assert_eq!(trace(Mosaic, "TP", "IN := x.0", "0110", "b.Q"), "0000");
}

#[test]
fn ctu_counts_edges_lets_reset_win_and_stops_at_the_preset_in_mosaic() {
    let count =
        |dialect, outputs| trace(dialect, "CTU", "CU := x.0, R := x.1, PV := 2", "110101031", outputs);
    assert_eq!(
        [Iec, Mosaic].map(|dialect| count(dialect, "b.CV")),
        ["1 1 1 2 2 3 3 0 0", "1 1 1 2 2 2 2 0 0"]
    );
    assert_eq!(count(Iec, "b.Q"), "000111100");
}

#[test]
fn ctd_counts_edges_lets_load_win_and_stops_at_zero_in_mosaic() {
    let count = |dialect, outputs| trace(dialect, "CTD", "CD := x.0, LD := x.1, PV := 2", "3010101", outputs);
    assert_eq!([Iec, Mosaic].map(|dialect| count(dialect, "b.CV")), ["2 2 1 1 0 0 -1", "2 2 1 1 0 0 0"]);
    assert_eq!(count(Iec, "b.Q"), "0000111");
    assert_eq!(
        trace(Iec, "CTUD", "CU := x.0, CD := x.1, LD := x.2, R := x.3, PV := 5", "1010230048", "b.CV"),
        "1 1 2 2 1 2 2 2 5 0"
    );
}

#[test]
fn sr_prefers_set_and_rs_reset() {
    for (dialect, set_first, reset_first) in [
        (Iec, "S1 := x.0, R := x.1", "S := x.0, R1 := x.1"),
        (Br, "SET1 := x.0, RESET := x.1", "SET := x.0, RESET1 := x.1"),
    ] {
        assert_eq!(trace(dialect, "SR", set_first, "010230", "b.Q1"), "011011");
        assert_eq!(trace(dialect, "RS", reset_first, "010230", "b.Q1"), "011000");
    }
}

#[test]
fn br_has_its_own_pins_and_timers_in_ticks() {
    assert_eq!(trace(Br, "CTU", "CU := x.0, RESET := x.1, PV := 65535", "1012", "b.CV"), "1 1 2 0");
    assert_eq!(trace(Br, "CTD", "CD := x.0, LOAD := x.1, PV := 65535", "21", "b.CV"), "65535 65534");
    assert_eq!(trace(Br, "CTUD", "CD := x.0, LOAD := x.1, RESET := FALSE, PV := -5", "21", "b.CV"), "-5 -6");
    assert_eq!(trace(Br, "TON_10ms", "IN := x.0, PT := 2", "11110", "b.ET"), "0 1 2 2 0");
    assert_eq!(trace(Br, "TOF_10ms", "IN := x.0, PT := 2", "10000", "b.Q"), "11100");
    assert_eq!(trace(Br, "TP_10ms", "IN := x.0, PT := 2", "11110", "b.Q"), "11000");
}

#[test]
fn every_library_is_free_of_problems() {
    for dialect in Dialect::ALL {
        assert_eq!(problems(dialect, &dialect.rules().library.concat()).to_string(), "", "{dialect}");
    }
}

#[test]
fn typed_counters_count_to_the_ends_of_their_types() {
    let rows = [
        ("INT", i128::from(i16::MIN), i128::from(i16::MAX)),
        ("DINT", i32::MIN.into(), i32::MAX.into()),
        ("LINT", i64::MIN.into(), i64::MAX.into()),
        ("UDINT", 0, u32::MAX.into()),
        ("ULINT", 0, u64::MAX.into()),
    ];
    for (dialect, (ty, least, most)) in Dialect::ALL.into_iter().cycle().zip(rows) {
        let counts = |block: &str, arguments: String, input| {
            trace(dialect, &format!("{block}_{ty}"), &arguments, input, "b.CV")
        };
        assert_eq!(counts("CTU", "CU := x.0, R := x.1, PV := 1".into(), "1012"), "1 1 2 0");
        let down = counts("CTD", format!("CD := x.0, LD := x.1, PV := {}", least + 1), "2101");
        assert_eq!(down, format!("{} {least} {least} {least}", least + 1));
        let both = counts("CTUD", format!("CU := x.0, CD := x.1, LD := x.2, PV := {most}"), "4121");
        assert_eq!(both, format!("{most} {most} {} {most}", most - 1));
    }
}
