//! `--lang`: messages change, and what scripts read does not.

use crate::support::{Desk, assert_holds, labtwin};

#[test]
fn errors_are_in_czech_and_keep_their_places() {
    let desk = Desk::new();
    desk.write("bad.ron", "(version: 1,\n devices: {\"arm\": Manipulator(perod_ms: 5)})");
    desk.write("bad.st", "PROGRAM Main\n  %Y0.0 := buton;\nEND_PROGRAM");
    for line in [
        "--lang cs validate bad.ron bad.st",
        "validate bad.ron --lang=cs bad.st",
        "validate bad.ron bad.st --lang cs",
    ] {
        desk.run(line)
            .ends_with(2)
            .says("chyba: nastavení `perod_ms` zde neexistuje")
            .says("bad.ron:2:31")
            .says("tip: mysleli jste `period_ms`?")
            .says("název `buton` není deklarován")
            .says("bad.st:2:12");
    }
    desk.run("run manipulator --for soon --lang cs").ends_with(2).says("`soon` není čas");
    desk.run("list --lang de").ends_with(2).says("en and cs");
}

#[test]
fn no_line_of_these_errors_stays_in_english() {
    let desk = Desk::new();
    desk.write("scene.ron", r#"(version: 1, devices: {"lamp": Lamp()})"#)
        .write("a.ltrec", "garbage")
        .write("a.zip", "garbage");
    for line in [
        "run nowhere",
        "run . --for 1ms --print lamp.onn",
        "run . --for 1ms --fault cut:lamp",
        "replay a.ltrec",
        "replay missing.ltrec",
        "check .",
        "check a.zip",
        "grade lamp-and-timer missing",
        "pack lamp-and-timer a.tar",
    ] {
        let [english, czech] =
            ["en", "cs"].map(|language| desk.run(&format!("{line} --lang {language}")).ends_with(2).err);
        assert!(czech.starts_with("chyba: "), "{czech}");
        for message in english.lines().filter_map(|line| Some(line.split_once(": ")?.1)) {
            assert!(!czech.contains(message), "{czech}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_systems_language_is_the_default() {
    let run = |line: &str| {
        let desk = Desk::new();
        let mut command = desk.command(line);
        ["LANGUAGE", "LC_ALL", "LC_MESSAGES"].iter().for_each(|name| _ = command.env_remove(name));
        crate::support::Ran::of(command.env("LANG", "cs_CZ.UTF-8")).ends_with(2)
    };
    run("run nowhere").says("chyba: scéna `nowhere` není");
    run("run nowhere --lang en").says("error: there is no scene `nowhere`");
}

#[test]
fn names_of_scenes_and_tags_stay_and_their_descriptions_change() {
    for (line, columns, words) in
        [("list", 1, "Všechna pracoviště"), ("tags profibus-dp", 5, "Zda má zařízení napájení")]
    {
        let [english, czech] =
            ["en", "cs"].map(|language| labtwin(&format!("{line} --lang {language}")).succeeds().out);
        let names = |table: &str| -> Vec<String> {
            table.lines().flat_map(|row| row.split_whitespace().take(columns)).map(str::to_owned).collect()
        };
        assert_eq!(names(&czech), names(&english));
        assert_holds(&czech, words);
        assert!(!english.contains(words));
    }
}

#[test]
fn printed_values_and_samples_stay_the_same() {
    let [english, czech] = ["en", "cs"].map(|language| {
        let desk = Desk::new();
        let print = "--print io.state,io.power,dp.noise,dp.load,dp.frames --csv a.csv";
        let ran = desk
            .run(&format!("run profibus-dp --for 2s --set dp.noise=0,25@2s {print} --lang {language}"))
            .succeeds();
        (ran.out, desk.read("a.csv"))
    });
    assert_holds(&czech.0, "io.state=DataExchange\nio.power=TRUE\ndp.noise=0.25\n");
    assert_eq!(czech, english);
}

#[test]
fn a_check_gives_the_same_verdicts_with_czech_goals_and_hints() {
    let desk = Desk::new();
    let scene = r#"(version: 1, devices: {"lamp": Lamp()}, checks: [(run: "10ms", goals: [
        (goal: "English only", rule: Never("lamp.on")),
        (goal: ("It shines", "Svítí"), rule: AtEnd("lamp.on"), hint: ("Switch it on.", "Zapněte ji.")),
    ])])"#;
    let ran = desk.write("scene.ron", scene).run("check . --lang cs").ends_with(1);
    assert!(ran.out.starts_with("PASS 1. English only\nFAIL 2. Svítí: "), "{}", ran.out);
    assert!(ran.out.ends_with("tip: Zapněte ji.\n") && !ran.out.contains("expected"), "{}", ran.out);
    assert!(!ran.err.contains("points"), "{}", ran.err);
}
