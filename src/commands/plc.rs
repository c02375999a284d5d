//! `labtwin plc run`, `build` and `header`.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use labtwin_core::{SimDuration, SimTime, TagInfo, Value};
use labtwin_lab::Toolchain;
use labtwin_plc::{Alone, Dialect, Fault};
use labtwin_runner::{Timed, split_tags};
use labtwin_text::{Diagnostic, Location, save_file, text};

use crate::console::{Stopped, print, say, warn};

#[derive(Subcommand)]
pub enum PlcCommand {
    #[command(about = text!("help-plc-run").to_string())]
    Run(RunArguments),
    #[command(about = text!("help-plc-build").to_string())]
    Build {
        #[arg(value_name = "FILE", required = true, help = text!("help-plc-build-files").to_string())]
        files: Vec<PathBuf>,
        #[arg(short, long, value_name = "FILE.tgm", help = text!("help-plc-build-output").to_string())]
        output: PathBuf,
    },
    #[command(about = text!("help-plc-header").to_string())]
    Header,
}

#[derive(Args)]
pub struct RunArguments {
    #[arg(value_name = "FILE", required = true, help = text!("help-plc-files").to_string())]
    files: Vec<PathBuf>,
    #[arg(long, value_name = "N", default_value = "1", help = text!("help-plc-scans").to_string())]
    scans: u64,
    #[arg(long, value_name = "TIME", default_value = "10ms", help = text!("help-plc-cycle").to_string())]
    cycle: SimDuration,
    #[arg(long, value_name = "iec|mosaic|br", help = text!("help-dialect").to_string())]
    dialect: Option<Dialect>,
    #[arg(long, value_name = "TIME", default_value = "1s", help = text!("help-plc-watchdog").to_string())]
    watchdog: SimDuration,
    #[arg(long, value_name = "NAME=VALUE[@TIME]", help = text!("help-plc-set").to_string())]
    set: Vec<Timed>,
    #[arg(long, value_name = "NAME,…", help = text!("help-plc-print").to_string())]
    print: Vec<String>,
}

/// A value that a variable gets before the first scan at or after a time.
type Setting = (SimTime, TagInfo, Value);

pub fn run(command: &PlcCommand) -> Result<(), Stopped> {
    match command {
        PlcCommand::Run(arguments) => run_alone(arguments),
        PlcCommand::Build { files, output } => build(files, output),
        PlcCommand::Header => {
            print(labtwin_tgmotion::HEADER.trim_end());
            Ok(())
        }
    }
}

fn build(files: &[PathBuf], output: &Path) -> Result<(), Stopped> {
    let path = output.display().to_string();
    // A slip such as `-o main.c` must not cost the source.
    if Location::disk(output).ending() != "tgm" {
        return Err(text!("tg-output-ending", path = path).into());
    }
    let locations: Vec<Location> = files.iter().map(Location::disk).collect();
    let (module, warnings) = labtwin_tgmotion::build(&locations, &Location::read_source)?;
    warn(&warnings);
    save_file(output, module.binary())?;
    say(text!("tg-built", path = path, bytes = module.binary().len()));
    Ok(())
}

fn run_alone(arguments: &RunArguments) -> Result<(), Stopped> {
    if arguments.cycle == SimDuration::ZERO
        || arguments.cycle.0.checked_mul(arguments.scans).is_none_or(|end| end > i64::MAX as u64)
    {
        return Err(text!("plc-run-cycle").into());
    }
    let locations: Vec<Location> = arguments.files.iter().map(Location::disk).collect();
    if locations.iter().any(Toolchain::is_tg_motion) {
        return Err(Diagnostic::error(text!("tg-needs-scene")).hint(text!("tg-needs-scene-hint")).into());
    }
    let loaded = labtwin_plc::load_all(&locations, arguments.dialect, &Location::read_source)?;
    warn(&loaded.warnings);
    let mut plc = Alone::new(loaded.program, arguments.watchdog);
    if let Some(machine) = plc.structured_text().map(|program| &program.machine) {
        if machine.is_idle() {
            return Err(Diagnostic::error(text!("plc-run-idle")).hint(text!("st-program-hint")).into());
        }
        for task in machine
            .tasks()
            .iter()
            .filter(|task| task.period_ns.is_some_and(|period| period < arguments.cycle.0))
        {
            say(Diagnostic::warning(text!("plc-run-task-faster", task = &task.name)));
        }
    }
    let names: Vec<String> = arguments.print.iter().flat_map(|list| split_tags(list)).collect();
    let printed: Vec<TagInfo> = names.iter().map(|name| plc.find(name)).collect::<Result<_, _>>()?;
    let mut settings: Vec<Setting> =
        arguments.set.iter().map(|set| setting(&plc, set)).collect::<Result<_, _>>()?;
    settings.sort_by_key(|(time, ..)| *time);

    let outcome = scan(&mut plc, arguments, &settings);
    names.iter().zip(&printed).for_each(|(name, variable)| print(format!("{name}={}", plc.read(variable))));
    outcome.map_err(|fault| Stopped::failed(fault.diagnostic))
}

fn setting(plc: &Alone, set: &Timed) -> Result<Setting, Diagnostic> {
    let written = set.value.as_ref().ok_or_else(|| text!("option-needs-pair"))?;
    let variable = plc.find(&set.tag)?;
    if !variable.writable {
        return Err(text!("tag-read-only", tag = &set.tag).into());
    }
    let value = variable.kind.parse(written)?;
    Ok((set.time, variable, value))
}

fn scan(plc: &mut Alone, arguments: &RunArguments, settings: &[Setting]) -> Result<(), Fault> {
    let mut settings = settings.iter().peekable();
    plc.start()?;
    for number in 0..arguments.scans {
        let now = SimTime::ZERO + arguments.cycle * number;
        while let Some((_, variable, value)) = settings.next_if(|(time, ..)| *time <= now) {
            plc.write(variable, value);
        }
        plc.scan(now)?.into_iter().for_each(say);
    }
    Ok(())
}
