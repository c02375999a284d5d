//! `labtwin db`.

use crate::support::{Desk, Ran};

#[test]
fn a_stored_transmitter_joins_another_scene_with_its_settings() {
    let desk = Desk::new();
    desk.run("new profibus-pa tank").succeeds();
    let scene = desk.read("tank/scene.ron");
    desk.write(
        "tank/scene.ron",
        scene.replace("    wires: [", "    set: {\"transmitter.AI.HI_LIM\": 75},\n    wires: ["),
    );
    desk.run("db save tank transmitter --as Hladina_1 --database a.db").succeeds();
    assert_eq!(
        desk.run("db list --database a.db").succeeds().out,
        "Hladina_1  PaDevice(kind: Level, address: 10)\n"
    );
    desk.run("db add Hladina_1 tank --database a.db").succeeds().says("added `Hladina_1`");
    let ran = desk.run("run tank --for 1ms --print hladina_1.address,hladina_1.AI.HI_LIM").succeeds();
    assert_eq!(ran.out, "hladina_1.address=15\nhladina_1.AI.HI_LIM=75.0\n");
    assert!(desk.read("tank/scene.ron").contains("// A coupler needs these longer times."));
    desk.run("db add hladina_1 tank --database a.db").ends_with(1).says("did you mean `Hladina_1`");
    desk.run("db add Hladina_1 profibus-pa --database a.db").ends_with(2).says("labtwin new");
}

#[test]
fn what_sql_has_spoilt_leaves_the_scene_as_it_was() {
    let desk = Desk::new();
    let sql = |statement: &str| Ran::of(desk.command("db --database a.db sql").arg(statement));
    desk.run("new profibus-pa tank").succeeds();
    desk.run("db --database a.db save tank valve").succeeds();
    assert_eq!(
        sql("SELECT name, NULL AS n, 'a\tb' AS t FROM labtwin_devices").succeeds().out,
        "name\tn\tt\nvalve\tNULL\ta\\tb\n"
    );
    let before = (desk.read("tank/scene.ron"), desk.path("tank").read_dir().unwrap().count());
    for change in ["description = '('", "entry = 'Tank()}, set: {'"] {
        sql(&format!("UPDATE labtwin_devices SET {change}")).succeeds().says("1 row changed");
        desk.run("db --database a.db add valve tank --as ../../up").ends_with(2);
        assert_eq!((desk.read("tank/scene.ron"), desk.path("tank").read_dir().unwrap().count()), before);
    }
    sql("SELEKT").ends_with(1).says("syntax error");
}

#[test]
#[cfg(target_os = "linux")]
fn a_database_that_is_away_gets_the_device_later() {
    let desk = Desk::new();
    desk.run("db save profibus-dp io --database drive/a.db").ends_with(1).says("nothing is lost: io");
    desk.write("drive/readme.txt", "");
    assert!(desk.run("db list --database drive/a.db").succeeds().out.starts_with("io  DpSlave("));
    assert!(desk.run("db list").succeeds().out.is_empty());
    assert!(
        !desk
            .run("db list --database mysql://ana:secret@127.0.0.1:x/lab")
            .ends_with(2)
            .err
            .contains("secret")
    );
}
