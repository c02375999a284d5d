//! The options that the window and `labtwin run` share.

use std::path::{Path, PathBuf};

use clap::Args;
use labtwin_core::{Fault, SimDuration, SimTime};
use labtwin_lab::{SCENE_FILE, Setup, find_scene};
use labtwin_runner::{Options, Speed, Timed, split_tags};
use labtwin_text::{Diagnostic, Diagnostics, Location, Text, text};

/// `NAME=VALUE`, cut at the first `=`.
type Pair = (String, String);

fn pair(written: &str) -> Result<Pair, Text> {
    let parts = written.split_once('=').filter(|(name, value)| !name.is_empty() && !value.is_empty());
    parts
        .map(|(name, value)| (name.trim().to_owned(), value.to_owned()))
        .ok_or_else(|| text!("option-needs-pair"))
}

#[derive(Args, Default, PartialEq)]
pub struct Programs {
    #[arg(long, value_name = "DEV=PATH", value_parser = pair, help = text!("help-program").to_string())]
    program: Vec<Pair>,
}

impl Programs {
    /// Reads a scene with these programs in it.
    pub fn load(&self, scene: &Path) -> Result<Setup, Diagnostics> {
        let located = |(device, path): &Pair| (device.clone(), Location::disk(path));
        Setup::load(&find_meant_scene(scene)?, &self.program.iter().map(located).collect::<Vec<_>>())
    }
}

/// Reads a scene for the window, where a program's errors can be mended.
pub fn load_to_edit(scene: &Path) -> Result<Setup, Diagnostics> {
    let file = find_meant_scene(scene)?;
    Setup::load_to_edit(&file, file.read_source()?, &[])
}

/// Warns a student who has called their copy what the bundled scene is called.
fn find_meant_scene(scene: &Path) -> Result<Location, Diagnostic> {
    let (found, name) = (find_scene(scene)?, scene.display().to_string());
    if matches!(found, Location::Bundled { .. }) && scene.join(SCENE_FILE).is_file() {
        let warning = Diagnostic::warning(text!("scene-bundled-not-yours", name = &name));
        crate::console::say(warning.hint(text!("scene-own-folder-hint", name = &name)));
    }
    Ok(found)
}

#[derive(Args, Default, PartialEq)]
pub struct RunArguments {
    #[arg(long = "for", value_name = "TIME", help = text!("help-for").to_string())]
    duration: Option<SimDuration>,
    #[arg(long, value_name = "N|max", help = text!("help-speed").to_string())]
    speed: Option<Speed>,
    #[arg(long, value_name = "N", help = text!("help-seed").to_string())]
    seed: Option<u64>,
    #[command(flatten)]
    pub programs: Programs,
    #[arg(long, value_name = "BUS=URL", value_parser = pair, help = text!("help-link").to_string())]
    link: Vec<Pair>,
    #[arg(long, value_name = "DEV", value_delimiter = ',', help = text!("help-real").to_string())]
    real: Vec<String>,
    #[arg(long, help = text!("help-allow-motion").to_string())]
    allow_motion: bool,
    #[arg(long, value_name = "DEV", value_delimiter = ',', help = text!("help-off").to_string())]
    off: Vec<String>,
    #[arg(long, value_name = "TAG=VALUE[@TIME]", help = text!("help-set").to_string())]
    set: Vec<Timed>,
    #[arg(long, value_name = "TAG=VALUE[@TIME]", help = text!("help-force").to_string())]
    force: Vec<Timed>,
    #[arg(long, value_name = "TAG@TIME", help = text!("help-release").to_string())]
    release: Vec<Timed>,
    #[arg(long = "break", value_name = "DEV=[FILE:]LINE", value_parser = pair, help = text!("help-break").to_string())]
    breakpoint: Vec<Pair>,
    #[arg(long, value_name = "FAULT[@FROM..UNTIL]", help = text!("help-fault").to_string())]
    fault: Vec<Fault>,
    #[arg(long, value_name = "FILE", help = text!("help-record").to_string())]
    record: Option<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
}

/// What a run and a replay can give out.
#[derive(Args, Default, PartialEq)]
pub struct Outputs {
    #[arg(long, value_name = "TAG,…", help = text!("help-print").to_string())]
    print: Vec<String>,
    #[arg(long, value_name = "FILE", help = text!("help-csv").to_string())]
    csv: Option<PathBuf>,
    #[arg(long, value_name = "TIME", requires = "csv", help = text!("help-every").to_string())]
    every: Option<Every>,
    #[arg(long, value_name = "BUS=FILE", value_parser = pair, help = text!("help-capture").to_string())]
    capture: Vec<Pair>,
    #[arg(long, value_name = "TIME", help = text!("help-rewind").to_string())]
    rewind: Vec<SimDuration>,
}

/// A period, or `cycle`.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Every(Option<SimDuration>);

impl std::str::FromStr for Every {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        (!written.eq_ignore_ascii_case("cycle")).then(|| written.parse()).transpose().map(Self)
    }
}

impl RunArguments {
    pub fn options(&self) -> Result<Options, Diagnostic> {
        let links = self.link.iter().map(|(bus, url)| Ok((bus.clone(), url.parse()?)));
        Ok(Options {
            duration: self.duration,
            speed: self.speed,
            seed: self.seed.unwrap_or_default(),
            links: links.collect::<Result<_, Diagnostic>>()?,
            real: self.real.clone(),
            allows_motion: self.allow_motion,
            off: self.off.clone(),
            sets: self.set.clone(),
            forces: self.force.clone(),
            releases: self.release.clone(),
            breakpoints: self.breakpoint.clone(),
            ends_at_breakpoint: true,
            faults: self.fault.clone(),
            record: self.record.clone(),
            ..self.outputs.options()
        })
    }
}

impl Outputs {
    pub fn options(&self) -> Options {
        Options {
            print: self.print.iter().flat_map(|list| split_tags(list)).collect(),
            csv: self
                .csv
                .clone()
                .map(|path| (path, self.every.map_or(Some(SimDuration::from_millis(10)), |every| every.0))),
            captures: self.capture.iter().map(|(bus, path)| (bus.clone(), path.into())).collect(),
            rewinds: self.rewind.iter().map(|time| SimTime::ZERO + *time).collect(),
            ..Options::default()
        }
    }
}
