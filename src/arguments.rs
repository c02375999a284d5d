//! The commands, as clap reads them.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use labtwin_plc::Dialect;
use labtwin_text::text;

use crate::commands::course::{CheckArguments, GradeArguments};
use crate::commands::database::DatabaseArguments;
use crate::commands::epsnet::EpsnetArguments;
use crate::commands::plc::PlcCommand;
use crate::commands::replay::ReplayArguments;
use crate::commands::translator::TranslatorCommand;
use crate::run_arguments::{Programs, RunArguments};

#[derive(Parser)]
#[command(version, about = text!("help-labtwin").to_string(), args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub window: WindowArguments,
    /// It has been heeded before these are read: see `language`.
    #[arg(long, global = true, value_name = "en|cs", value_parser = crate::language::parse, help = text!("help-lang").to_string(), long_help = None)]
    lang: Option<labtwin_text::Language>,
}

#[derive(Args)]
pub struct WindowArguments {
    #[arg(help = text!("help-window-scene").to_string())]
    pub scene: Option<PathBuf>,
    #[command(flatten)]
    pub window: WindowOptions,
}

#[derive(Args)]
pub struct WindowOptions {
    #[command(flatten)]
    pub options: RunArguments,
    #[arg(long, value_name = "FILE", help = text!("help-screenshot").to_string())]
    pub screenshot: Option<PathBuf>,
}

#[derive(Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is only one")]
pub enum Command {
    #[command(about = text!("help-list").to_string())]
    List,
    #[command(about = text!("help-new").to_string())]
    New {
        #[arg(help = text!("help-new-name").to_string())]
        name: String,
        #[arg(value_name = "DIR", help = text!("help-new-folder").to_string())]
        folder: PathBuf,
    },
    #[command(about = text!("help-validate").to_string())]
    Validate {
        #[arg(value_name = "FILE", required = true, help = text!("help-validate-files").to_string())]
        files: Vec<PathBuf>,
        #[arg(long, value_name = "iec|mosaic|br", help = text!("help-dialect").to_string())]
        dialect: Option<Dialect>,
    },
    #[command(about = text!("help-tags").to_string())]
    Tags {
        #[arg(help = text!("help-scene").to_string())]
        scene: PathBuf,
        #[command(flatten)]
        programs: Programs,
    },
    #[command(about = text!("help-export").to_string())]
    Export {
        #[arg(help = text!("help-scene").to_string())]
        scene: PathBuf,
        #[arg(value_name = "DEV", help = text!("help-export-device").to_string())]
        device: String,
        #[arg(help = text!("help-export-file").to_string())]
        file: PathBuf,
        #[command(flatten)]
        programs: Programs,
    },
    #[command(about = text!("help-run").to_string())]
    Run {
        #[arg(help = text!("help-scene").to_string())]
        scene: PathBuf,
        #[command(flatten)]
        options: RunArguments,
    },
    #[command(about = text!("help-replay").to_string())]
    Replay(ReplayArguments),
    #[command(about = text!("help-check").to_string())]
    Check(CheckArguments),
    #[command(about = text!("help-grade").to_string())]
    Grade(GradeArguments),
    #[command(about = text!("help-pack").to_string())]
    Pack {
        #[arg(help = text!("help-scene").to_string())]
        scene: PathBuf,
        #[arg(value_name = "FILE.zip", help = text!("help-zip").to_string())]
        file: PathBuf,
    },
    #[command(about = text!("help-hand-in").to_string())]
    HandIn {
        #[arg(help = text!("help-scene").to_string())]
        scene: PathBuf,
        #[arg(value_name = "FILE.zip", help = text!("help-zip").to_string())]
        file: PathBuf,
    },
    #[command(subcommand, about = text!("help-plc").to_string())]
    Plc(PlcCommand),
    #[command(about = text!("help-epsnet").to_string())]
    Epsnet(EpsnetArguments),
    /// With no command after it, the word means the scene.
    #[command(about = text!("help-translator").to_string(), long_about = None, args_conflicts_with_subcommands = true)]
    Translator {
        #[command(subcommand)]
        command: Option<TranslatorCommand>,
        #[command(flatten)]
        window: WindowOptions,
    },
    #[command(about = text!("help-db").to_string())]
    Db(DatabaseArguments),
    #[command(about = text!("help-ports").to_string())]
    Ports,
    #[command(about = text!("help-test-link").to_string())]
    TestLink {
        #[arg(help = text!("help-scene").to_string())]
        scene: PathBuf,
        #[arg(value_name = "BUS=URL", help = text!("help-test-link-link").to_string())]
        link: String,
        #[command(flatten)]
        programs: Programs,
    },
}
