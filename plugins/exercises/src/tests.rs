//! Each rule on a button whose presses are known.

use labtwin_lab::Setup;
use labtwin_text::Location;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Outcome, check};

/// The button is down from 1 s to 1.5 s and from 3 s on. The pusher goes out with it, 0.2 m in 0.5 s.
fn judged(goal: &str) -> Outcome {
    let text = format!(
        r#"(version: 1, buses: {{"net": Epsnet()}},
        devices: {{"b": Button(), "p": Pusher(), "plc": Tecomat(), "t": Terminal(), "io": DpSlave()}},
        wires: [(from: "b.contact", to: "p.extend")],
        checks: [(run: "4s", stimuli: ["b.pressed=1@1s", "b.pressed=0@1.5s", "b.pressed=1@3s", "t.send=10 00 7E 69 E7 16@2s"],
            goals: [(goal: "g", {goal})])])"#
    );
    check(
        &Setup::load_text(&Location::disk("a.ron"), &text, &[])
            .unwrap_or_else(|problems| panic!("{problems}")),
        0,
    )
    .unwrap()
}

#[test]
fn each_rule_is_met_or_missed_at_its_own_time() {
    let path = |of: &str| format!(r#"PathWithin(x: "p.position", y: "0", tolerance: 0.01, of: {of})"#);
    let rows = [
        (r#"Always("NOT p.extended OR NOW() > T#1.4s")"#.to_owned(), None),
        (r#"Always("p.position < 0.1001")"#.to_owned(), Some(1252)),
        (r#"Never("b.pressed"), from: "1.6s", until: "2.9s""#.to_owned(), None),
        (r#"Never("HELD(b.pressed) >= T#800ms")"#.to_owned(), Some(3800)),
        (r#"AtEnd("EDGES(b.pressed) = 2 AND MOST(p.position) > 0.19 AND FIRST(NOW(), b.pressed) = 1.0 AND LAST(NOW(), NOT b.pressed) > 2.9")"#.to_owned(), None),
        (r#"Never("TAG('b.pressed')")"#.to_owned(), Some(1000)),
        (r#"Within(time: "1.2s", then: "p.extended")"#.to_owned(), Some(1200)),
        (r#"Within(time: "0.5s", after: "b.pressed", then: "p.extended")"#.to_owned(), None),
        (r#"Within(time: "0.4s", after: "b.pressed", then: "p.extended")"#.to_owned(), Some(1400)),
        (r#"Within(time: "1s", after: "p.blocked", then: "TRUE")"#.to_owned(), Some(4000)),
        (r#"InOrder(["p.extended", "p.retracted", "b.pressed"])"#.to_owned(), None),
        (r#"InOrder(["NOW() > 3", "p.extended", "p.retracted"])"#.to_owned(), Some(4000)),
        (r#"SettlesAt(value: "p.position", target: "0.2", tolerance: 0.01, by: "3.5s")"#.to_owned(), None),
        (r#"SettlesAt(value: "p.position", target: "0.2", tolerance: 0.01, by: "3.4s")"#.to_owned(), Some(3400)),
        (path("Lines([(0, 0), (0.2, 0), (0, 0)])"), None),
        (path("Lines([(0, 0), (0.2, 0), (0.2, 1)])"), Some(4000)),
        (path("Circle(centre: (0, 1), radius: 1)"), Some(1356)),
        (r#"AtEnd("FRAMES('net', sender := 't', bytes := '7E ?? E7', says := 'connect') = 1 AND FRAMES('net') = 2 AND t.replies.0")"#.to_owned(), None),
    ];
    for (rule, missed_at) in rows {
        let outcome = judged(&format!("rule: {rule}"));
        assert!(outcome.problems.is_empty(), "{}", outcome.problems);
        assert_eq!(
            outcome.verdicts[0].failure.as_ref().map(|failure| failure.time.elapsed().as_millis()),
            missed_at,
            "{rule}"
        );
    }
}

#[test]
fn a_check_that_cannot_mean_anything_is_an_error_and_never_a_pass() {
    let rules = [
        r#"Never("b.presed")"#,
        r#"Never("io.state = 'WaitPrn'")"#,
        r#"Never("io.state > 1")"#,
        r#"Never("p.position")"#,
        r#"Never("answer.x = 1")"#,
        r#"Never("TAG('b.presed')")"#,
        "InOrder([])",
        r#"Never("TRUE"), from: "5s""#,
    ];
    for rule in rules {
        let outcome = judged(&format!("rule: {rule}"));
        assert!(outcome.problems.has_errors() && !outcome.has_passed(), "{rule}");
    }
    assert!(judged(r#"rule: Never("TRUE AND b.presed")"#).problems.to_string().contains("a.ron:5:55"));
}

#[test]
fn a_wrong_answer_is_shown_without_the_right_one() {
    let scene = labtwin_lab::find_scene("pa-directory".as_ref()).unwrap();
    let wrong = [("handin".to_owned(), scene.parent().join("wrong/4-float-as-integer.txt"))];
    let outcome = check(&Setup::load(&scene, &wrong).unwrap(), 0).unwrap();
    let told = outcome.verdicts[3].explanation().unwrap().to_string();
    assert!(told.contains("another answer; found answer.hi_lim = ") && !told.contains("82.5"), "{told}");
    assert!(outcome.verdicts[3].plots.iter().all(|(name, _)| name == "answer.hi_lim"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 100, ..ProptestConfig::default() })]

    #[test]
    fn any_condition_is_judged_or_refused(condition in r"(-|NOT |ABS\(|HELD\(|SEEN\()?(b\.pressed|p\.position|t\.replies\.7|'ř'|0|16#FFFFFFFFFFFFFFFF)\)? ?(=|<|/|MOD|\*\*|AND|,)? ?(0|'net'|io\.state|TRUE)?") {
        let outcome = judged(&format!(r#"rule: AtEnd("{condition}"), until: "2ms""#));
        prop_assert!(!(outcome.problems.has_errors() && outcome.has_passed()));
    }
}
