//! The command line of labtwin.

mod arguments;
mod commands;
mod console;
#[cfg(windows)]
mod double_click;
mod language;
mod log;
mod run_arguments;
mod wrong_call;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command, WindowArguments};
use console::Stopped;

fn main() -> ExitCode {
    let arguments = match Arguments::try_parse_from(language::choose()) {
        Ok(arguments) => arguments,
        Err(error) => {
            return Stopped::from(wrong_call::translated(&error).unwrap_or_else(|| error.exit())).report();
        }
    };
    let outcome = match arguments.command {
        None => commands::window::open(arguments.window),
        Some(Command::List) => commands::scenes::list(),
        Some(Command::New { name, folder }) => commands::scenes::new(&name, &folder),
        Some(Command::Validate { files, dialect }) => commands::validate::validate(&files, dialect),
        Some(Command::Plc(command)) => commands::plc::run(&command),
        Some(Command::Tags { scene, programs }) => commands::scenes::tags(&scene, &programs),
        Some(Command::Export { scene, device, file, programs }) => {
            commands::export::export(&scene, &programs, &device, &file)
        }
        Some(Command::Run { scene, options }) => commands::run::run(&scene, &options),
        Some(Command::Translator { command: Some(command), .. }) => commands::translator::run(&command),
        Some(Command::Translator { window, .. }) => {
            commands::window::open(WindowArguments { scene: Some("translator".into()), window })
        }
        Some(Command::Replay(arguments)) => commands::replay::replay(&arguments),
        Some(Command::Check(arguments)) => commands::course::check(&arguments),
        Some(Command::Grade(arguments)) => commands::course::grade(&arguments),
        Some(Command::Pack { scene, file }) => commands::course::pack(&scene, &file),
        Some(Command::HandIn { scene, file }) => commands::course::hand_in(&scene, &file),
        Some(Command::Db(arguments)) => commands::database::run(&arguments),
        Some(Command::Ports) => commands::links::ports(),
        Some(Command::TestLink { scene, link, programs }) => commands::links::test(&scene, &programs, &link),
        Some(Command::Epsnet(arguments)) => commands::epsnet::ask(&arguments),
    };
    outcome.map_or_else(Stopped::report, |()| ExitCode::SUCCESS)
}
