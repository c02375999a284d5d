//! Everything that can go wrong before a run, so that nothing does once it has begun.

use std::path::PathBuf;
use std::thread;

use labtwin_core::{Command, DevicePlan, Lab, NodeId, SimTime};
use labtwin_lab::Setup;
use labtwin_plc::{Line, as_plc};
use labtwin_text::{Diagnostic, Diagnostics, PendingFile, text};

use crate::links::{MAX_LINKS, free_name, is_sole_bridge};
use crate::outputs::Files;
use crate::runner::Runner;
use crate::script::{Script, next_boundary};
use crate::{Link, Options, Remote, Replay, Report, Shown, Speed};

/// A log costs time, so in a large scene the window starts with those of the first devices.
const FIRST_LOGS: usize = 12;

/// Why a run cannot begin.
#[derive(Debug, Clone)]
pub enum Failure {
    /// A wrong call or an invalid file.
    Invalid(Diagnostics),
    /// A link could not be opened.
    Link(Diagnostic),
}

impl Failure {
    /// For a place that shows one problem.
    pub fn first(self) -> Diagnostic {
        match self {
            Self::Invalid(problems) => problems.iter().next().expect("a failure has a cause").clone(),
            Self::Link(problem) => problem,
        }
    }
}

/// A run that is ready to begin.
pub struct Run {
    pub(crate) setup: Setup,
    pub(crate) script: Script,
    pub(crate) files: Files,
    pub(crate) print: Vec<String>,
    pub(crate) links: Vec<Link>,
    pub(crate) breakpoints: Vec<(NodeId, Line)>,
    pub(crate) ends_at_breakpoint: bool,
    pub(crate) logged: Vec<NodeId>,
    pub(crate) is_paused: bool,
    pub(crate) allows_motion: bool,
    pub(crate) speed: Speed,
    pub(crate) end: SimTime,
    pub(crate) record: Option<PathBuf>,
    /// The run that it repeats.
    pub(crate) replay: Option<Box<Replay>>,
    pub(crate) shown: Option<Shown>,
    pub(crate) first_stop: Option<SimTime>,
    pub(crate) rewinds: Vec<SimTime>,
}

impl Run {
    /// Checks the options against the scene, creates the files and binds the links.
    pub fn prepare(mut setup: Setup, options: &Options) -> Result<Self, Failure> {
        let mut problems = Diagnostics::default();
        let usual_speed = if options.links.is_empty() { Speed::Max } else { Speed::REAL_TIME };
        let speed = options.speed.unwrap_or(usual_speed);
        if !options.links.is_empty() && speed != Speed::REAL_TIME {
            problems.push(text!("option-link-speed").into());
        }
        if !options.links.is_empty() && !options.breakpoints.is_empty() {
            problems.push(text!("option-link-break").into());
        }
        if !options.links.is_empty() && !options.rewinds.is_empty() {
            problems.push(text!("option-link-rewind").into());
        }
        let end = options.duration.map(|duration| next_boundary(SimTime::ZERO + duration));
        if options.rewinds.iter().any(|time| end.is_none_or(|end| *time > end)) {
            problems.push(text!("option-rewind-outside").into());
        }
        setup.plan.seed = options.seed;
        choose_players(&mut setup, options, &mut problems);

        let lab = trial_lab(&setup, options, &mut problems);
        let script = Script::new(&setup.script, options, &lab, &mut problems);
        for tag in &options.print {
            problems.keep(lab.find_tag(tag));
        }
        let breakpoints = options
            .breakpoints
            .iter()
            .filter_map(|(plc, place)| problems.keep(find_line(&lab, plc, place)))
            .collect();
        let ends_at_breakpoint = options.ends_at_breakpoint;
        let files = Files::create(options, &lab, &mut problems);
        options.record.iter().for_each(|path| _ = problems.keep(PendingFile::create(path)));
        if problems.has_errors() {
            return Err(Failure::Invalid(problems));
        }
        setup.warnings.append(problems);
        let links = options.links.iter().map(|(bus, url)| Link::bind(&setup, bus, url));
        let links = links.collect::<Result<_, _>>().map_err(Failure::Link)?;
        Ok(Self {
            logged: (0..).map(NodeId).take(setup.plan.devices.len().min(FIRST_LOGS)).collect(),
            is_paused: false,
            record: options.record.clone(),
            replay: None,
            shown: None,
            first_stop: None,
            rewinds: options.rewinds.clone(),
            setup,
            script,
            files,
            print: options.print.clone(),
            links,
            breakpoints,
            ends_at_breakpoint,
            allows_motion: options.allows_motion,
            speed,
            end: end.unwrap_or(SimTime::NEVER),
        })
    }

    /// Repeats a run. It opens no link, and takes only outputs from the options.
    pub fn replay(replay: Replay, options: &Options) -> Result<Self, Failure> {
        let Options { duration, speed, print, csv, captures, rewinds, .. } = options.clone();
        let seed = replay.setup.plan.seed;
        let own = Options { duration, speed, csv, captures, rewinds, seed, ..Options::default() };
        // Links and programs that came later have tags too.
        let mut lab = replay.setup.start();
        let made = replay.journal.iter().filter(|entry| matches!(entry.command, Command::Described(..)));
        made.for_each(|entry| _ = lab.apply(entry.command.clone()));
        let (mut problems, own) = (Diagnostics::default(), Options { print, ..own });
        own.print.iter().for_each(|tag| _ = problems.keep(lab.find_tag(tag)));
        let files = Files::create(&own, &lab, &mut problems);
        if problems.has_errors() {
            return Err(Failure::Invalid(problems));
        }
        let run = Self::prepare(
            replay.setup.clone(),
            &Options { print: Vec::new(), csv: None, captures: Vec::new(), ..own.clone() },
        )?;
        Ok(Self { files, print: own.print, script: Script::default(), replay: Some(replay.into()), ..run })
    }

    /// Makes a replay give out its recording's own frames and samples.
    #[must_use]
    pub fn showing(self, shown: Option<Shown>) -> Self {
        Self { shown, ..self }
    }

    /// Makes a replay go to this time at once, and wait there.
    #[must_use]
    pub fn paused_at(self, time: SimTime) -> Self {
        Self { first_stop: Some(time), speed: Speed::REAL_TIME, ..self }
    }

    /// The scene, with the warnings of the options too.
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// Makes it wait at time 0.
    #[must_use]
    pub fn paused(self, is_paused: bool) -> Self {
        Self { is_paused, ..self }
    }

    /// The devices whose primitives a window gets from the start.
    pub fn logged(&mut self) -> &mut Vec<NodeId> {
        &mut self.logged
    }

    /// The breakpoints that it starts with.
    pub fn breakpoints(&self) -> &[(NodeId, Line)] {
        &self.breakpoints
    }

    /// Begins, on a new thread. That thread calls `report`, which must not keep it waiting.
    ///
    /// Only a run that `is_watched` keeps a history and makes snapshots.
    pub fn spawn(self, is_watched: bool, report: impl Fn(Report) + Send + 'static) -> Remote {
        let (controls, inbox) = crossbeam_channel::unbounded();
        let (outbox, snapshots) = crossbeam_channel::bounded(1);
        let run = move || Runner::new(self, is_watched.then_some(outbox), Box::new(report)).run(&inbox);
        let thread = thread::Builder::new().name("lab".to_owned()).spawn(run).expect("a thread can start");
        Remote { controls, snapshots, thread }
    }
}

/// Applies `--off` and `--real`.
fn choose_players(setup: &mut Setup, options: &Options, problems: &mut Diagnostics) {
    let is_on = |device: &DevicePlan, bus: &str| {
        device.attachments.iter().any(|cable| cable.bus.eq_ignore_ascii_case(bus))
    };
    for name in &options.off {
        if let Some(index) = problems.keep(setup.device_index(name)) {
            setup.plan.devices[index].powered = false;
        }
    }
    for name in &options.real {
        let Some(index) = problems.keep(setup.device_index(name)) else { continue };
        let device = &mut setup.plan.devices[index];
        device.real = true;
        if !options.links.iter().any(|(target, _)| is_on(device, target) || target.eq_ignore_ascii_case(name))
        {
            let hint = device.attachments.first().map(|cable| text!("option-real-hint", bus = &cable.bus));
            problems.push(Diagnostic::error(text!("option-real-needs-link", device = name)).hint(hint));
        }
    }
    let bridges: Vec<_> = options.links.iter().filter(|(bus, url)| is_sole_bridge(setup, bus, url)).collect();
    for (index, (bus, url)) in bridges.iter().enumerate() {
        let mut on_bus = setup.plan.devices.iter().filter(|device| is_on(device, bus));
        let has_plc = |device: &DevicePlan| setup.program_of(&device.name).is_ok();
        if bridges[..index].iter().any(|(other, _)| other.eq_ignore_ascii_case(bus)) {
            problems.push(text!("link-second-bridge", bus = bus).into());
        } else if on_bus.clone().all(|device| device.powered && !device.real)
            && let Some(plc) = on_bus.find(|device| has_plc(device))
        {
            let unused = text!("option-link-unused", url = url.to_string(), plc = &plc.name);
            problems
                .push(Diagnostic::warning(unused).hint(text!("option-link-unused-hint", plc = &plc.name)));
        }
    }
}

/// A lab to try names on. It has a station for each link, so that links' tags are found too.
fn trial_lab(setup: &Setup, options: &Options, problems: &mut Diagnostics) -> Lab {
    let mut lab = setup.start();
    if options.links.len() > MAX_LINKS {
        problems.push(text!("link-too-many", limit = MAX_LINKS).into());
    }
    for (target, url) in options.links.iter().take(MAX_LINKS) {
        let plan = Link::plan(setup, target, url, &free_name(&lab, target, &[]));
        problems.keep(plan.and_then(|plan| lab.apply(Command::Add(Box::new(plan)))));
    }
    lab
}

/// Reads `FILE:LINE`. The file is named by the end of its path, and may be left out if there is only one.
fn find_line(lab: &Lab, plc: &str, place: &str) -> Result<(NodeId, Line), Diagnostic> {
    let node = lab.find_node(plc)?;
    let program = as_plc(lab.node(node)).ok_or_else(|| text!("setup-no-plc", name = plc))?.program();
    let (file, line) = place.rsplit_once(':').unwrap_or(("", place));
    let as_path = |name: &str| format!("/{}", name.replace('\\', "/").to_lowercase());
    let names: Vec<&str> = program.sources().iter().map(|source| source.name.as_str()).collect();
    let is_meant = |index: &usize| file.is_empty() || as_path(names[*index]).ends_with(&as_path(file));
    let (&[file], Ok(line)) =
        (&(0..names.len()).filter(is_meant).collect::<Vec<usize>>()[..], line.trim().parse())
    else {
        return Err(Diagnostic::error(text!("option-break-place", place = place))
            .hint(text!("option-break-hint", files = names.join(", "))));
    };
    match program.statement_lines(file).into_iter().min_by_key(|statement| statement.abs_diff(line)) {
        Some(nearest) if nearest == line => Ok((node, Line { file, line })),
        nearest => Err(Diagnostic::error(text!("option-break-no-statement", place = place))
            .hint(nearest.map(|line| text!("option-break-nearest", line = line)))),
    }
}
