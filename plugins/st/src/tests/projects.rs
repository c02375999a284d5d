//! Folders as Mosaic and Automation Studio save them.

use labtwin_text::Location;

use super::*;

fn load(files: &[(&str, &[u8])], named: &str) -> Result<Project, Diagnostics> {
    let folder = tempfile::tempdir().unwrap();
    for (path, bytes) in files {
        let path = folder.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    Project::load(&[Location::disk(folder.path()).join(named)], &Location::read_source)
}

#[test]
fn a_mosaic_project_is_the_files_that_its_list_names() {
    let list = b"; Varov\xE1n\xED\r\n#program lab , V1.2\r\n#uselib \"LocalLib\\StdLib.mlb\"\r\n#usefile \"SysGen\\HWConfig.ST\", 'auto'\r\n\
        #usefile \"..\\lab.hwn\", 'auto'\r\n#usefile \"EMPTY.ST\"\r\n#usefile \"prgArm.ST\"\r\n#usefile \"old.mos\"\r\n#usefile \"lab.mcf\", 'auto'\r\n";
    let files: [(&str, &[u8]); 7] = [
        ("lab.mak", list),
        ("LAB.prg", b"\x00\x01binary"),
        ("Sysgen/HWConfig.st", b"VAR_GLOBAL out AT %Y6 : USINT; END_VAR VAR_EXTERNAL END_VAR"),
        ("EMPTY.ST", b""),
        ("prgArm.ST", b"PROGRAM prgArm\r\n\t// \xC8ten\xED\r\n\tout := out + 1;;\r\nEND_PROGRAM"),
        ("unlisted.st", b"rubbish"),
        ("lab.mcf", b"CONFIGURATION lab RESOURCE CPM TASK FreeWheeling(Number := 0); PROGRAM arm WITH FreeWheeling : prgArm (); END_RESOURCE END_CONFIGURATION"),
    ];
    let project = load(&files, "").unwrap();
    assert_eq!(
        (project.guess_dialect(), project.version, project.sources.len(), project.files.len()),
        (Mosaic, [1, 2], 4, 5)
    );
    assert_eq!(
        project.warnings.iter().map(|it| it.message.to_string()).collect::<Vec<_>>(),
        ["old.mos is left out: only Structured Text runs here"]
    );
    assert_eq!(Rig::of(&project, Mosaic).scan(0).show("%Y6"), "1");
    let missing = load(&files[..4], "lab.mak").unwrap_err();
    assert_eq!(missing.iter().map(|it| it.place.as_ref().unwrap().line()).collect::<Vec<_>>(), [7, 8]);
}

#[test]
fn an_automation_studio_project_runs_the_tasks_of_its_cpu_in_their_classes() {
    let list = "\u{feff}<?xml version=\"1.0\"?><?AutomationStudio Version=4.6.4.67 SP?><Program SubType=\"IEC\" xmlns=\"x\"><Files>
        <File>Main.st</File><File Private=\"true\">Local.var</File></Files></Program>".as_bytes();
    let files: [(&str, &[u8]); 21] = [
        ("Lab.apj", b""),
        ("Logical/Package.pkg", br#"<Package><Objects><Object Type="File">Global.var</Object><Object Type="Program">First</Object>
            <Object Type="Package">More</Object><Object Type="Library">Lib</Object><Object Type="Library">standard</Object></Objects></Package>"#),
        ("Logical/Global.var", b"VAR order : DINT; END_VAR"),
        ("Logical/First/IEC.prg", list),
        ("Logical/First/Local.var", b"TYPE Step : (Idle := 1); END_TYPE VAR n : Step; t : TON; END_VAR"),
        ("Logical/First/Main.st", b"PROGRAM _CYCLIC order := Push(order, n); t(IN := 1); END_PROGRAM"),
        ("Logical/More/Package.pkg", br#"<Package><Objects><Object Type="Program">Second</Object><Object Type="Program">Unused</Object></Objects></Package>"#),
        ("Logical/More/Second/IEC.prg", list),
        ("Logical/More/Second/Local.var", b"TYPE Step : (Idle := 2); END_TYPE VAR n : Step; END_VAR"),
        ("Logical/More/Second/Main.st", b"PROGRAM _INIT order := 9; END_PROGRAM PROGRAM _CYCLIC order := Push(order, Idle); END_PROGRAM"),
        ("Logical/More/Unused/IEC.prg", list),
        ("Logical/More/Unused/Local.var", b""),
        ("Logical/More/Unused/Main.st", b"rubbish"),
        ("Logical/Lib/IEC.lby", br#"<Library SubType="IEC"><Files><File>Push.st</File><File>Lib.fun</File></Files></Library>"#),
        ("Logical/Lib/Lib.fun", b"{REDUND_OK} FUNCTION Push : DINT VAR_INPUT a, b : DINT; END_VAR END_FUNCTION"),
        ("Logical/Lib/Push.st", b"FUNCTION Push Push := a * 10 + b; END_FUNCTION"),
        ("Logical/standard/Binary.lby", br#"<Library SubType="Binary"><Files><File>standard.fun</File></Files></Library>"#),
        ("Logical/standard/standard.fun", b"FUNCTION_BLOCK TON VAR_INPUT IN : ANY; END_VAR END_FUNCTION_BLOCK ???"),
        ("Physical/Physical.pkg", b""),
        ("Physical/Config1/Hardware.hw", br#"<Hardware><Module><Parameter ID="Cyclic2Duration" Value="4000" /><Parameter ID="Cyclic2Tolerance" Value="0" /></Module></Hardware>"#),
        ("Physical/Config1/X20CP0291/Cpu.sw", br#"<SwConfiguration><TaskClass Name="Cyclic#2"><Task Name="Two" Source="More.Second.prg" /><Task Name="One" Source="First.prg" />
            <Task Name="Off" Source="More.Unused.prg" Disabled="true" /></TaskClass><TaskClass Name="Cyclic#3" /></SwConfiguration>"#),
    ];
    let project = load(&files, "").unwrap();
    assert_eq!(project.guess_dialect(), Br);
    let mut rig = Rig::of(&project, Br);
    let task = crate::Task {
        name: "Cyclic#2".into(),
        period_ns: Some(4_000_000),
        tolerance_ns: Some(0),
        priority: 2,
    };
    assert_eq!(rig.0.tasks(), [task]);
    assert_eq!(rig.scan(0).show("order One.n"), "921 Idle");
}

#[test]
fn loose_files_are_gathered_from_all_folders_and_a_br_body_brings_its_declarations() {
    let files: [(&str, &[u8]); 5] = [
        ("Global.var", b"VAR sum : INT; END_VAR"),
        ("a/Cyclic.st", b"PROGRAM _CYCLIC sum := sum + n; END_PROGRAM"),
        ("a/Variables.var", b"VAR n : INT := 1; END_VAR"),
        ("b/main.ST", b"PROGRAM _CYCLIC n := n + 20; END_PROGRAM"),
        ("b/Main.var", b"VAR n : INT; END_VAR"),
    ];
    assert_eq!(Rig::of(&load(&files, "").unwrap(), Br).scan(0).show("sum a.n b.n"), "1 1 20");
    assert_eq!(Rig::of(&load(&files, "b/main.st").unwrap(), Br).scan(0).show("n"), "20");
}

#[test]
fn a_broken_or_circular_list_is_refused_or_read_once() {
    let key = |list: &[u8]| {
        load(&[("Package.pkg", list)], "").err().map(|problems| problems.iter().next().unwrap().message.key())
    };
    assert_eq!(key(b"<Package><Objects>"), Some(Some("st-project-xml")));
    assert_eq!(key("<a>".repeat(500_000).as_bytes()), Some(Some("st-project-xml")));
    assert_eq!(key(br#"<Package><Object Type="Package">.</Object></Package>"#), None);
}
