//! `labtwin grade`.

use std::fs;

use crate::course::{DARK, LATCH, NO_LATCH};
use crate::support::{Desk, assert_holds, in_repository};

/// `LATCH` earns 4.5 points, `NO_LATCH` 2.5 and `DARK` 1.
const ALARM: &str = r#"(
    version: 1,
    title: "Alarm",
    exercise: (hand_in: Program("plc")),
    devices: {"button": Button(), "lamp": Lamp(), "plc": Tecomat(program: "solution/main.st")},
    wires: [(from: "button.contact", to: "plc.%X0.0"), (from: "plc.%Y0.0", to: "lamp.on")],
    checks: [(
        run: "1s",
        stimuli: ["button.pressed=1@100ms..500ms", "button.pressed=0@700ms"],
        goals: [
            (goal: "Dark", rule: Never("lamp.on AND EDGES(button.pressed) = 0")),
            (
                goal: ("Lights", "Rozsvítí se"),
                rule: Within(time: "50ms", after: "button.pressed", then: "lamp.on"),
                points: 1.5,
            ),
            (goal: "Holds", rule: Always("lamp.on"), from: "600ms", points: 2, hint: "Let it hold itself."),
        ],
    )],
)"#;
const STARTER: &str = "PROGRAM Main END_PROGRAM";
const GRADE: &str = "grade alarm class --csv marks.csv";

fn alarm() -> Desk {
    let desk = Desk::new();
    desk.write("alarm/scene.ron", ALARM)
        .write("alarm/solution/main.st", LATCH)
        .write("alarm/starter/main.st", STARTER);
    desk
}

/// `marks.csv`, as Python reads it.
struct Marks(Vec<Vec<String>>);

impl Marks {
    #[track_caller]
    fn of(desk: &Desk, line: &str) -> Self {
        const READER: &str = "import csv
for row in list(csv.reader(open('marks.csv', encoding='utf-8-sig', newline=''), delimiter=';', strict=True))[1:]:
    print(row[0], row[-3], row[-2].replace('\\n', ' '), sep='\\t')";
        desk.run(line).succeeds();
        Self(
            desk.python(READER, &[])
                .lines()
                .map(|row| row.split('\t').map(str::to_owned).collect())
                .collect(),
        )
    }

    fn totals(&self) -> Vec<(&str, &str)> {
        self.0.iter().map(|row| (&*row[0], &*row[1])).collect()
    }

    #[track_caller]
    fn row(&self, student: &str) -> (&str, &str) {
        let row = self
            .0
            .iter()
            .find(|row| row[0] == student)
            .unwrap_or_else(|| panic!("no {student} in {:?}", self.0));
        (&row[1], &row[2])
    }

    #[track_caller]
    fn assert_zero(&self, student: &str, reason: &str) {
        let (total, note) = self.row(student);
        assert!(total == "0" && note.contains(reason), "{student} has {total}, with `{note}`");
    }
}

#[test]
fn files_folders_and_zips_are_graded_under_their_names() {
    let desk = alarm();
    desk.write("class/Student Černý.ST", LATCH)
        .write("class/Student Bílý/úloha 1/řešení.st", NO_LATCH)
        .write(
            "class/Student Hnědý_4711_assignsubmission_file_/main.mos",
            "P 0\r\n LD %X0.0\r\n SET %Y0.0\r\nE 0\r\n",
        )
        .zip("class/Student Žlutý.zip", &[("moje úloha/main.st", DARK), ("__MACOSX/._main.st", "litter")])
        .zip("class/Student Šedý_12_assignsubmission_file_/úloha.zip", &[("main.st", LATCH)])
        .write("class/Student Šedý_12_assignsubmission_file_/zpráva.pdf", "%PDF")
        .write("class/.DS_Store", "litter")
        .write("class/Thumbs.db", "litter");
    let totals = [
        ("Student Bílý", "2,5"),
        ("Student Černý", "4,5"),
        ("Student Hnědý", "4,5"),
        ("Student Šedý", "4,5"),
        ("Student Žlutý", "1"),
    ];
    assert_eq!(Marks::of(&desk, GRADE).totals(), totals);
    // Reports make a class's zip far larger than a file may be.
    let report: Vec<u8> =
        (0..700_000u64).flat_map(|n| n.wrapping_mul(n ^ 0x9E37_79B9_7F4A_7C15).to_le_bytes()).collect();
    desk.write("class/Student Šedý_12_assignsubmission_file_/protokol.PDF", report);
    assert_eq!(Marks::of(&desk, GRADE).totals(), totals);
    desk.python("import shutil; shutil.make_archive('export', 'zip', 'class')", &[]);
    assert_eq!(Marks::of(&desk, "grade alarm export.zip --csv marks.csv").totals(), totals);
}

#[test]
fn a_bad_program_gets_zero_with_the_reason_and_the_others_are_graded() {
    let desk = alarm();
    fs::create_dir_all(desk.path("class/empty folder")).unwrap();
    desk.write("class/good.st", LATCH)
        .write("class/empty file.st", "")
        .write("class/comment.st", "(* next week *)")
        .write("class/paper.pdf", "%PDF")
        .write("class/no program.st", "VAR_GLOBAL x : INT; END_VAR")
        .write("class/typo.st", "PROGRAM Main\n  %Y0.0 := buton;\nEND_PROGRAM")
        .write("class/loop.st", "PROGRAM Main WHILE TRUE DO %R0 := 1; END_WHILE; END_PROGRAM")
        .write(
            "class/late loop.st",
            LATCH.replace("END_PROGRAM", "WHILE %Y0.0 AND NOT %X0.0 DO %R0 := 1; END_WHILE; END_PROGRAM"),
        )
        .write(
            "class/memory.st",
            "PROGRAM Main VAR all : ARRAY[0..999999999] OF LREAL; END_VAR all[0] := 1.0; END_PROGRAM",
        )
        .write("class/huge.st", LATCH.to_owned() + &" ".repeat(4 << 20));
    let marks = Marks::of(&desk, &format!("{GRADE} --report pages"));
    assert_eq!(marks.row("good"), ("4,5", ""));
    for (student, reason) in [
        ("empty folder", "it is empty"),
        ("empty file", "it is empty"),
        ("comment", "it is empty"),
        ("paper", "holds no program"),
        ("no program", "has no PROGRAM"),
        ("typo", "typo.st:2:12: `buton` is not declared"),
        ("loop", "watchdog"),
        ("late loop", "watchdog"),
        ("memory", "limit of 16 MiB"),
        ("huge", "limit of 4 MiB"),
    ] {
        marks.assert_zero(student, reason);
        assert_holds(&desk.read(&format!("pages/{student}.html")), reason.rsplit(": ").next().unwrap());
    }
}

#[test]
fn a_hostile_archive_gets_zero_and_writes_nothing() {
    const LARGE_ONES: &str = "import zipfile
for name, count, size in [('bomb', 1, 64 << 20), ('cluster', 12, 3 << 20), ('swarm', 2001, 1)]:
    with zipfile.ZipFile(f'class/{name}.zip', 'w', zipfile.ZIP_DEFLATED) as archive:
        for number in range(count):
            archive.writestr(f'{number}.st', b' ' * size)";
    let desk = alarm();
    desk.write("class/good.st", LATCH)
        .zip("class/upwards.zip", &[("main.st", LATCH), ("../alarm/solution/main.st", DARK)])
        .zip("class/backslash.zip", &[("main.st", LATCH), ("..\\escaped.st", DARK)])
        .zip("class/absolute.zip", &[("main.st", LATCH), (desk.path("escaped.st").to_str().unwrap(), DARK)])
        .write("class/broken.zip", "PK\x03\x04 and no more")
        .python(LARGE_ONES, &[]);
    let before = desk.write("marks.csv", "").files(".");
    let marks = Marks::of(&desk, GRADE);
    assert_eq!(marks.row("good"), ("4,5", ""));
    for student in ["upwards", "backslash", "absolute"] {
        marks.assert_zero(student, "path leads out of it");
    }
    for student in ["bomb", "cluster", "swarm"] {
        marks.assert_zero(student, "is too large");
    }
    marks.assert_zero("broken", "cannot be read as a zip");
    assert_eq!((desk.files("."), desk.read("alarm/solution/main.st")), (before, LATCH.to_owned()));
    assert!(marks.0.iter().all(|row| !row[2].starts_with(' ')), "a note lacks its subject: {:?}", marks.0);
}

#[test]
fn a_students_own_scene_changes_nothing() {
    let desk = alarm();
    let own = ALARM.replace("solution/", "starter/");
    for (student, scene) in [
        ("honest", own.clone()),
        ("points", own.replace("points: 1.5", "points: 100")),
        ("rule", own.replace(r#"Always("lamp.on")"#, r#"Always("TRUE")"#)),
        ("stuck", own.replace("checks:", r#"faults: ["stuck:lamp.on=1@600ms"], checks:"#)),
    ] {
        desk.write(&format!("class/{student}/scene.ron"), scene)
            .write(&format!("class/{student}/starter/main.st"), NO_LATCH);
    }
    desk.run("check class/stuck").succeeds();
    assert_eq!(
        Marks::of(&desk, GRADE).totals(),
        ["honest", "points", "rule", "stuck"].map(|student| (student, "2,5"))
    );
}

#[test]
fn a_submission_cannot_borrow_the_teachers_file_or_a_neighbours() {
    let desk = alarm();
    let solution = desk.path("alarm/solution/main.st").to_str().unwrap().replace('\\', "/");
    desk.write("class/good.mos", "P 0\n LD %X0.0\n SET %Y0.0\nE 0\n")
        .write("class/relative/scene.ron", ALARM.replace("solution/", "../../alarm/solution/"))
        .write("class/absolute/scene.ron", ALARM.replace("solution/main.st", &solution))
        .write("class/neighbour/main.mos", "#usefile \"../good.mos\"\n");
    for borrower in ["class/relative", "class/absolute", "alarm --program plc=class/neighbour/main.mos"] {
        desk.run(&format!("check {borrower}")).succeeds();
    }
    #[cfg(unix)]
    {
        fs::create_dir(desk.path("class/link")).unwrap();
        std::os::unix::fs::symlink(&solution, desk.path("class/link/main.st")).unwrap();
    }
    let marks = Marks::of(&desk, GRADE);
    assert_eq!(
        marks.totals().into_iter().filter(|(_, total)| *total != "0").collect::<Vec<_>>(),
        [("good", "4,5")]
    );
    marks.assert_zero("neighbour", "good.mos");
}

#[test]
fn a_module_in_c_cannot_include_the_teachers_file() {
    let desk = Desk::new();
    desk.write("solution.c", fs::read(in_repository("scenes/tg-move/solution/main.c")).unwrap());
    desk.write("class/borrower.c", format!("#include \"{}\"\n", desk.path("solution.c").display()));
    Marks::of(&desk, "grade tg-move class --csv marks.csv")
        .assert_zero("borrower", "from outside its folder");
}

#[test]
fn a_script_may_write_only_the_tags_that_the_exercise_allows() {
    let desk = Desk::new();
    let scene = r#"(
        version: 1,
        exercise: (hand_in: Script(file: "solution/lines.txt", tags: ["button.pressed"])),
        devices: {"button": Button(), "lamp": Lamp()},
        wires: [(from: "button.contact", to: "lamp.on")],
        checks: [(run: "100ms", goals: [(goal: "Lit", rule: AtEnd("lamp.on"))])],
    )"#;
    desk.write("alarm/scene.ron", scene)
        .write("alarm/solution/lines.txt", "button.pressed = 1 @ 10ms")
        .write("class/good.txt", "// My answer\r\nBUTTON.pressed = TRUE @ 50ms\r\n")
        .write("class/late.txt", "button.pressed = 1 @ 1s")
        .write("class/direct.txt", "button.pressed = 1\nlamp.on = 1")
        .write("class/fault.txt", "stuck:lamp.on=1")
        .write("class/program.st", LATCH);
    let marks = Marks::of(&desk, GRADE);
    assert_eq!([marks.row("good"), marks.row("late")], [("1", ""), ("0", "")]);
    marks.assert_zero("direct", "direct.txt:2:1: this exercise does not let you give `lamp.on`");
    marks.assert_zero("fault", "does not let you give");
    marks.assert_zero("program", "no .txt file");
}

#[test]
fn formulas_and_markup_stay_text() {
    let desk = alarm();
    // Not every system allows these as the names of files.
    let files = [
        ("=1+1.st", "PROGRAM Main <script>alert(1)</script>"),
        ("@SUM(A1).st", LATCH),
        ("<img src=x onerror=alert(1)>.st", NO_LATCH),
        ("a;b \"c\".st", DARK),
    ];
    let marks =
        Marks::of(desk.zip("class.zip", &files), "grade alarm class.zip --csv marks.csv --report pages");
    assert_eq!(["'=1+1", "'@SUM(A1)", "a;b \"c\""].map(|student| marks.row(student).0), ["0", "4,5", "1"]);
    assert!(marks.0.iter().flatten().all(|cell| !cell.starts_with(['=', '+', '-', '@'])), "{:?}", marks.0);

    let pages: Vec<_> = desk.files("pages").into_iter().filter(|file| file.ends_with(".html")).collect();
    let all: String = pages.iter().map(|page| desk.read(&format!("pages/{page}"))).collect();
    assert_eq!(pages.len(), 4);
    assert!(!all.contains("<img") && !all.contains("<script"), "{all}");
    assert_holds(&all, "<h1>&lt;img src=x onerror=alert(1)&gt; – Alarm</h1>");
    assert_holds(&all, "&lt;script&gt;alert(1)&lt;/script&gt;");
}

#[test]
fn the_table_opens_in_a_czech_spreadsheet() {
    let desk = alarm();
    let ran = desk.write("class/Student Žlutý.st", NO_LATCH).run(&format!("{GRADE} --lang cs")).succeeds();
    assert_eq!(ran.out, "Student Žlutý  2.5\n");
    let version = env!("CARGO_PKG_VERSION");
    assert_eq!(
        desk.read("marks.csv"),
        format!(
            "\u{feff}student;1. Dark;2. Rozsvítí se;3. Holds;total;note;version\r\n\
            Student Žlutý;1;1,5;0;2,5;;labtwin {version}\r\n"
        )
    );
}

#[test]
fn a_class_list_names_those_who_are_missing() {
    let desk = alarm();
    desk.write("class/zluty_student.st", LATCH).write("class/Student Bílý úloha 1.st", DARK);
    let table = "Jméno;Příjmení;ID\r\nStudent;Žlutý;17\r\nStudent;Šedý;18\r\nStudent;Bílý;19\r\n";
    let in_windows_1250 = b"Student \x8Elut\xFD\r\nStudent \x8Aed\xFD\r\n\r\nStudent B\xEDl\xFD\r\n";
    for list in [table.as_bytes(), in_windows_1250] {
        let marks = Marks::of(desk.write("list.csv", list), &format!("{GRADE} --class list.csv"));
        assert_eq!(
            marks.totals(),
            [("Student Bílý úloha 1", "1"), ("Student Šedý", "0"), ("zluty_student", "4,5")]
        );
        marks.assert_zero("Student Šedý", "not handed in");
    }
}

#[test]
fn identical_programs_are_flagged_and_keep_their_points() {
    let desk = alarm();
    desk.write("class/first.st", LATCH)
        .write(
            "class/second/mine.st",
            format!("(* All my own *)\r\n{} // work", LATCH.to_lowercase().replace(' ', "\r\n\t")),
        )
        .write("class/other.st", "PROGRAM Main IF %X0.0 THEN %Y0.0 := TRUE; END_IF; END_PROGRAM")
        .write("class/idle.st", STARTER)
        .write("class/idle too.st", STARTER);
    let marks = Marks::of(&desk, GRADE);
    assert_eq!(
        ["first", "second", "other"].map(|student| marks.row(student)),
        [("4,5", "identical to second"), ("4,5", "identical to first"), ("4,5", "")]
    );
    assert_eq!(["idle", "idle too"].map(|student| marks.row(student).1), ["the starter, unchanged"; 2]);
}

#[test]
fn an_own_seed_follows_the_name_however_it_is_spelled() {
    let (desk, students) = (alarm(), ["Student Žlutý", "zluty student", "Student Bílý"]);
    students.iter().for_each(|student| _ = desk.write(&format!("class/{student}.st"), NO_LATCH));
    let presses = |options: &str| {
        desk.run(&format!("{GRADE} --report pages {options}")).succeeds();
        students.map(|student| {
            let page = desk.read(&format!("pages/{student}.html"));
            page.split_once("(with button.pressed=TRUE@").unwrap().1.split_once(')').unwrap().0.to_owned()
        })
    };
    let shared = presses("");
    assert!(shared[0] == shared[1] && shared[1] == shared[2], "{shared:?}");
    assert_ne!(presses("--seed 1"), shared);
    desk.write("alarm/scene.ron", ALARM.replace("exercise: (", "exercise: (own_seed: true, "));
    let own = presses("");
    assert!(own[0] == own[1] && own[1] != own[2], "{own:?}");
}

#[test]
fn marks_and_pages_are_the_same_on_one_core_or_two() {
    let desk = alarm();
    desk.write("alarm/scene.ron", ALARM.replace("exercise: (", "exercise: (own_seed: true, "));
    let timed = "PROGRAM Main VAR t : TON; END_VAR t(IN := TRUE, PT := T#300ms); %Y0.0 := t.Q; END_PROGRAM";
    for (number, program) in
        [LATCH, NO_LATCH, timed, "PROGRAM", timed, DARK].iter().cycle().take(12).enumerate()
    {
        desk.write(&format!("class/student {number}.st"), program);
    }
    let [one, two] = [1, 2].map(|jobs| {
        let ran = desk.run(&format!("{GRADE} --jobs {jobs} --report pages{jobs}")).succeeds();
        let pages: Vec<_> =
            (0..12).map(|number| desk.read(&format!("pages{jobs}/student {number}.html"))).collect();
        (ran.out, desk.read("marks.csv"), pages)
    });
    assert_eq!(one.0.lines().count(), 12);
    assert_eq!(one, two);
}

#[test]
fn a_report_shows_the_first_failure_and_its_recording_replays() {
    const PROGRAMS: &str = "import io, zipfile, zlib
start = zlib.decompressobj().decompress(open('pages/forgetful.ltrec', 'rb').read()[24:])
archive = zipfile.ZipFile(io.BytesIO(start))
print(*[archive.read(name).decode() for name in archive.namelist() if name.endswith('.st')])";
    let desk = alarm();
    desk.write("class/good.st", LATCH)
        .write("class/forgetful.st", NO_LATCH)
        .run("grade alarm class --report pages")
        .succeeds();
    assert_eq!(desk.files("pages"), ["forgetful.html", "forgetful.ltrec", "good.html"]);
    for words in [
        "2.5 of 4.5 points",
        "✗ 3. Holds",
        "at 0.70",
        "Let it hold itself.",
        "<polyline",
        "href=\"./forgetful.ltrec\"",
    ] {
        assert_holds(&desk.read("pages/forgetful.html"), words);
    }
    assert_eq!(
        desk.python(PROGRAMS, &[]).trim(),
        NO_LATCH,
        "it holds the student's program, and not the solution"
    );

    ["alarm", "class"].iter().for_each(|folder| fs::remove_dir_all(desk.path(folder)).unwrap());
    let edges = desk.edges("replay pages/forgetful.ltrec", "lamp.on");
    assert!(matches!(edges[..], [100..=510, 701..=710]), "{edges:?}");
}

#[test]
fn a_wrong_call_grades_nobody() {
    let desk = alarm();
    desk.run(GRADE).ends_with(2).says("no submissions in class");
    desk.write("class/good.st", LATCH);
    assert_eq!(
        desk.run("grade alarm class --csv missing/marks.csv").ends_with(2).says("cannot write").out,
        ""
    );
    desk.run(&format!("{GRADE} --class missing.csv")).ends_with(2).says("cannot read missing.csv");
    desk.run(&format!("{GRADE} --jobs 0")).ends_with(2);
    assert!(!desk.path("marks.csv").exists());
}
