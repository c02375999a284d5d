//! Each test runs on SQLite, and on the server that `LABTWIN_TEST_MYSQL` names.

use proptest::prelude::*;
use tempfile::TempDir;

use super::*;

fn on_each(name: &str, test: impl Fn(&DatabaseUrl, &Outbox)) {
    let folder = TempDir::new().unwrap();
    let mut urls = vec![DatabaseUrl::Sqlite(folder.path().join("zařízení 1.sqlite"))];
    match std::env::var("LABTWIN_TEST_MYSQL") {
        Ok(server) => {
            let (server, name): (DatabaseUrl, _) = (server.parse().unwrap(), format!("labtwin_test_{name}"));
            let mut admin = Database::open(&server).unwrap();
            admin.run(&format!("DROP DATABASE IF EXISTS {name}")).unwrap();
            admin.run(&format!("CREATE DATABASE {name}")).unwrap();
            urls.push(server.sibling(&name));
        }
        Err(_) => eprintln!("skipped on MariaDB: LABTWIN_TEST_MYSQL names no server"),
    }
    urls.iter().for_each(|url| test(url, &Outbox::in_folder(&folder.path().join("outbox"), url)));
}

fn device(name: &str) -> StoredDevice {
    StoredDevice {
        name: name.into(),
        entry: "DpSlave(address: 9)".into(),
        description: Some("Model=\"ž\\\"\n".repeat(20_000)),
    }
}

fn names(database: &mut Database) -> Vec<String> {
    database.list().unwrap().into_iter().map(|device| device.name).collect()
}

#[test]
fn names_and_descriptions_stay_text() {
    on_each("text", |url, outbox| {
        let all = ["A", "a", "x'); DROP TABLE labtwin_devices; --", "Čidlo 🌡 \\ ? %"];
        all.iter().rev().for_each(|name| outbox.keep(device(name)).unwrap());
        let mut database = outbox.open().unwrap();
        assert_eq!(names(&mut database), all);
        all.iter().for_each(|name| assert_eq!(database.get(name), Ok(device(name))));
        database.remove("a").unwrap();
        assert_eq!(database.get("a").unwrap_err().message.key(), Some("db-no-device"));
        assert_eq!(names(&mut database).len(), 3);
        assert!(database.siblings().unwrap().contains(&url.name()));
        for wrong in ["", " a", "a\nb", &"a".repeat(101)] {
            assert_eq!(outbox.keep(device(wrong)).unwrap_err().message.key(), Some("db-name"));
        }
    });
}

#[test]
fn free_sql_gives_columns_nulls_and_counts() {
    on_each("sql", |url, outbox| {
        let mut database = outbox.open().unwrap();
        // A server's own default may be Latin-1.
        let encoding = if matches!(url, DatabaseUrl::Sqlite(_)) { "" } else { "CHARACTER SET utf8mb4" };
        database.run(&format!("CREATE TABLE t (n INTEGER, word TEXT) {encoding}")).unwrap();
        assert_eq!(database.run("INSERT INTO t VALUES (1, 'kůň'), (2, NULL)").unwrap().changed, 2);
        let result = database.run("SELECT n, word AS w FROM t ORDER BY n;").unwrap();
        assert_eq!(result.columns, ["n", "w"]);
        assert_eq!(
            result.rows,
            [[Some("1".to_owned()), Some("kůň".to_owned())], [Some("2".to_owned()), None]]
        );
        let joins: Vec<String> = (0..11).map(|number| format!("t t{number}")).collect();
        let many = database.run(&format!("SELECT 1 FROM {}", joins.join(", "))).unwrap();
        assert_eq!((many.rows.len(), many.is_cut), (MAX_ROWS, true));
        assert!(database.run("SELECT * FROM missing").unwrap_err().to_string().contains("missing"));
        assert!(database.run("SELECT 1; SELECT * FROM missing").is_err());
    });
}

#[test]
fn a_locked_database_loses_no_device() {
    on_each("locked", |url, outbox| {
        let mut other = outbox.open().unwrap();
        other.list().unwrap();
        other
            .run(if matches!(url, DatabaseUrl::Sqlite(_)) {
                "BEGIN EXCLUSIVE"
            } else {
                "LOCK TABLES labtwin_devices WRITE"
            })
            .unwrap();
        outbox.keep(device("valve")).unwrap();
        let shown = outbox.open().err().unwrap().to_string();
        assert!(shown.contains("locked") && shown.contains("valve"), "{shown}");
        drop(other);
        assert_eq!(outbox.open().unwrap().get("valve"), Ok(device("valve")));
        outbox.open().unwrap().remove("valve").unwrap();
        assert!(names(&mut outbox.open().unwrap()).is_empty());
    });
}

#[test]
fn a_later_schema_is_refused_and_left_alone() {
    on_each("version", |_, outbox| {
        let mut database = outbox.open().unwrap();
        database.list().unwrap();
        database.run("INSERT INTO labtwin_schema VALUES (2)").unwrap();
        outbox.keep(device("a")).unwrap();
        assert_eq!(outbox.open().err().unwrap().message.key(), Some("db-version"));
        assert_eq!(database.run("SELECT * FROM labtwin_devices").unwrap().rows.len(), 0);
    });
}

#[test]
fn a_server_that_is_away_keeps_the_device_waiting_and_the_password_secret() {
    let (folder, closed) = (TempDir::new().unwrap(), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    let port = closed.local_addr().unwrap().port();
    drop(closed);
    let url: DatabaseUrl = format!("mysql://ana:t%40jne@127.0.0.1:{port}/lab").parse().unwrap();
    assert!(matches!(&url, DatabaseUrl::Server { password, .. } if password == "t@jne"));
    assert_eq!(format!("{url:?}"), format!("mysql://ana@127.0.0.1:{port}/lab"));
    let outbox = Outbox::in_folder(folder.path(), &url);
    outbox.keep(device("valve")).unwrap();
    let shown = outbox.open().err().unwrap().to_string();
    assert!(
        shown.contains("does not answer") && shown.contains("valve") && !shown.contains("jne"),
        "{shown}"
    );
}

#[test]
fn a_path_is_a_file_on_every_system() {
    for (written, path) in [("a.db", "a.db"), (r"C:\lab\a.db", r"C:\lab\a.db"), ("sqlite:x:y.db", "x:y.db")] {
        assert_eq!(written.parse(), Ok(DatabaseUrl::Sqlite(path.into())));
    }
    assert!(
        ["", "postgres://a@b/c", "mysql:lab", "mysql://a@b:x/c"]
            .iter()
            .all(|wrong| wrong.parse::<DatabaseUrl>().is_err())
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(6), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_url_shows_its_password(scheme in "mysql|MariaDB|mysq", tail in "[a-z0-9:/?#@%=. ]{0,12}") {
        let shown = match format!("{scheme}://ana:SECRET@host{tail}").parse::<DatabaseUrl>() {
            Ok(url) => format!("{url} {url:?}"),
            Err(problem) => problem.to_string(),
        };
        prop_assert!(!shown.to_uppercase().contains("SECRET"), "{shown}");
    }
}
