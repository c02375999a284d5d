//! `labtwin db`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use labtwin_lab::editing::{Portable, SceneText};
use labtwin_lab::{Setup, find_scene};
use labtwin_links::database::{Database, DatabaseUrl, Outbox, Rows, StoredDevice};
use labtwin_text::{Diagnostic, Location, save_file, text};

use crate::console::{Stopped, print, print_columns, say, warn};

#[derive(Args)]
pub struct DatabaseArguments {
    /// Read here and not by clap, whose message would repeat a password.
    #[arg(long, global = true, value_name = "URL", long_help = None, help = text!("help-db-url").to_string())]
    database: Option<String>,
    #[command(subcommand)]
    command: DatabaseCommand,
}

#[derive(Subcommand)]
enum DatabaseCommand {
    #[command(about = text!("help-db-list").to_string())]
    List,
    #[command(about = text!("help-db-save").to_string())]
    Save {
        #[arg(help = text!("help-scene").to_string())]
        scene: PathBuf,
        #[arg(value_name = "DEV", help = text!("help-db-device").to_string())]
        device: String,
        #[arg(long = "as", value_name = "NAME", help = text!("help-db-save-name").to_string())]
        name: Option<String>,
    },
    #[command(about = text!("help-db-add").to_string())]
    Add {
        #[arg(help = text!("help-db-stored").to_string())]
        name: String,
        #[arg(help = text!("help-scene").to_string())]
        scene: PathBuf,
        #[arg(long = "as", value_name = "DEV", help = text!("help-db-add-name").to_string())]
        device: Option<String>,
        #[arg(long, help = text!("help-db-add-bus").to_string())]
        bus: Option<String>,
    },
    #[command(about = text!("help-db-remove").to_string())]
    Remove {
        #[arg(help = text!("help-db-stored").to_string())]
        name: String,
    },
    #[command(about = text!("help-db-databases").to_string())]
    Databases,
    #[command(about = text!("help-db-sql").to_string())]
    Sql { statement: String },
}

pub fn run(arguments: &DatabaseArguments) -> Result<(), Stopped> {
    let url = arguments.database.as_deref().map_or_else(|| Ok(DatabaseUrl::usual()), str::parse)?;
    let outbox = Outbox::usual(&url);
    let open = || outbox.open().map_err(Stopped::failed);
    match &arguments.command {
        DatabaseCommand::List => {
            let devices = open()?.list().map_err(Stopped::failed)?.into_iter();
            print_columns(devices.map(|device| [device.name, one_line(&device.entry)]).collect());
        }
        DatabaseCommand::Save { scene, device, name } => {
            let setup = Setup::load(&find_scene(scene)?, &[])?;
            let lab = setup.start();
            let node = lab.node(lab.find_node(device)?);
            let Portable { entry, description } = Portable::of(&setup, node)?;
            let name = name.clone().unwrap_or_else(|| node.name().to_string());
            outbox.keep(StoredDevice { name: name.clone(), entry, description })?;
            open()?;
            say(text!("db-saved", name = name, url = url.to_string()));
        }
        DatabaseCommand::Add { name, scene, device, bus } => {
            let stored = open()?.get(name).map_err(Stopped::failed)?;
            add(stored, scene, device.as_deref().unwrap_or(name), bus.as_deref())?;
        }
        DatabaseCommand::Remove { name } => open()?.remove(name).map_err(Stopped::failed)?,
        // These two must work where what waits cannot be stored, for they are the way to mend that.
        DatabaseCommand::Databases => {
            Database::open(&url)
                .and_then(|mut database| database.siblings())
                .map_err(Stopped::failed)?
                .iter()
                .for_each(print);
        }
        DatabaseCommand::Sql { statement } => {
            let database = outbox.open().or_else(|_| Database::open(&url));
            print_rows(&database.and_then(|mut database| database.run(statement)).map_err(Stopped::failed)?);
        }
    }
    Ok(())
}

fn add(stored: StoredDevice, scene: &Path, wanted: &str, bus: Option<&str>) -> Result<(), Stopped> {
    let location = find_scene(scene)?;
    let Location::Disk(path) = &location else {
        return Err(Diagnostic::error(text!("db-bundled")).hint(text!("db-bundled-hint")).into());
    };
    let setup = Setup::load(&location, &[])?;
    bus.map(|bus| setup.protocol_of(bus)).transpose()?;
    let mut text = SceneText(setup.source.text.clone());
    let device = Portable { entry: stored.entry, description: stored.description };
    let (name, attached) = device.add_to(&mut text, &setup, wanted, bus)?;
    let folder = path.parent().unwrap_or(path);
    let new_file = attached.filter(|attached| !folder.join(&attached.name).exists());
    let new_file = new_file.map(|attached| attached.save(folder)).transpose().map_err(Stopped::failed)?;
    let changed =
        Setup::load_text(&location, &text.0, &[]).inspect_err(|_| drop(new_file.map(fs::remove_file)))?;
    warn(&changed.warnings);
    save_file(path, &setup.source.format.encode(&text.0)).map_err(Stopped::failed)?;
    say(text!("db-added", name = name, path = location.to_string()));
    Ok(())
}

/// Text that cannot break a row or steer a terminal.
fn one_line(text: &str) -> String {
    let escaped = |letter: char| match letter.is_control() || letter == '\\' {
        true => letter.escape_default().to_string(),
        false => letter.to_string(),
    };
    text.chars().map(escaped).collect()
}

fn print_rows(result: &Rows) {
    if result.columns.is_empty() {
        return say(text!("db-changed", count = result.changed));
    }
    print(result.columns.iter().map(|name| one_line(name)).collect::<Vec<String>>().join("\t"));
    for row in &result.rows {
        print(
            row.iter()
                .map(|cell| one_line(cell.as_deref().unwrap_or("NULL")))
                .collect::<Vec<String>>()
                .join("\t"),
        );
    }
    if result.is_cut {
        say(text!("db-cut", count = result.rows.len()));
    }
}
