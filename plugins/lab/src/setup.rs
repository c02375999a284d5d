//! A scene that has been read and found good.

use std::sync::Arc;

use bevy_math::{Isometry3d, Vec3};
use labtwin_core::body::Piece;
use labtwin_core::{Command, Fault, Lab, LabPlan, NodeId, SimDuration, SimTime};
use labtwin_text::{Diagnostic, Diagnostics, Location, Reads, Source, Text, did_you_mean, text};

use crate::builder::{Builder, TagName, TagUses};
use crate::editing::SceneText;
use crate::exercise::{Check, Exercise, HAND_IN, HandIn, Sheet, Words, at_own_line};
use crate::file::SceneFile;
use crate::{Protocol, Written};

/// Where the window's camera starts.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Camera {
    /// Where it stands.
    pub from: Vec3,
    /// What it looks at, and orbits about.
    pub towards: Vec3,
}

/// A device that takes a program.
#[derive(Debug, Clone, PartialEq)]
pub struct ProgramFile {
    /// The device's name.
    pub device: String,
    /// The file or folder that it was given, if any.
    pub location: Option<Location>,
    /// Every file that was read for it.
    pub files: Vec<Location>,
    /// It has errors, and the device has no program. Only [`Setup::load_to_edit`] lets that pass.
    pub is_broken: bool,
}

/// Tags that a scene wants shown together, such as an operator's station.
#[derive(Debug, Clone, PartialEq)]
pub struct TagPanel {
    /// The heading.
    pub title: Words,
    /// Their full names.
    pub tags: Vec<String>,
}

/// All that is needed to start a lab, as plain data.
#[derive(Clone)]
pub struct Setup {
    /// The scene's file.
    pub location: Location,
    /// The text that it was read from.
    pub source: Arc<Source>,
    /// The programs that took the place of the scene's own, by their device's name.
    pub replacements: Vec<(String, Location)>,
    /// What it is called.
    pub title: Words,
    /// The Markdown of `task.md` and `task.cs.md`, if the scene has them.
    pub task: Option<Words>,
    /// Every file that it was made from.
    pub files: Arc<Reads>,
    /// What is handed in, if it says so.
    pub exercise: Option<Exercise>,
    /// How that is judged.
    pub checks: Vec<Check>,
    /// The hand-in, if it is no program.
    pub sheet: Option<Sheet>,
    /// What that hand-in writes, and when.
    pub script: Vec<(SimTime, Command)>,
    /// The title and the camera of each scene that it includes.
    pub stations: Vec<(Words, Camera)>,
    /// The first view, if the scene chooses it.
    pub camera: Option<Camera>,
    /// The devices and buses.
    pub plan: LabPlan,
    /// What each of the plan's buses carries.
    pub protocols: Vec<Protocol>,
    /// The parameters of each Profibus DP line, by its name.
    pub profibuses: Vec<(String, labtwin_fdl::BusParameters)>,
    /// Its PLCs.
    pub programs: Vec<ProgramFile>,
    /// What is only drawn.
    pub furniture: Vec<Piece>,
    /// Its own panels.
    pub panels: Vec<TagPanel>,
    /// The full names of the tags that the scope shows at first.
    pub scope: Vec<String>,
    /// The Modbus maps that it gives, by their device's name.
    pub modbus: Vec<(String, labtwin_modbus::Map)>,
    /// What is probably wrong with it all the same.
    pub warnings: Diagnostics,
    /// The wires and the first values.
    commands: Vec<Command>,
}

impl Setup {
    /// Reads a scene's file. `programs` replace those of the devices that they name.
    pub fn load(location: &Location, programs: &[(String, Location)]) -> Result<Self, Diagnostics> {
        Self::load_source(location, location.read_source()?, programs, false)
    }

    /// Reads a text as if it were the file at `location`.
    pub fn load_text(
        location: &Location,
        text: &str,
        programs: &[(String, Location)],
    ) -> Result<Self, Diagnostics> {
        Self::load_source(location, Arc::new(Source::new(location.to_string(), text)), programs, false)
    }

    /// Reads a scene for an editor: a program with errors gives a warning, and its device stays empty.
    pub fn load_to_edit(
        location: &Location,
        source: Arc<Source>,
        programs: &[(String, Location)],
    ) -> Result<Self, Diagnostics> {
        Self::load_source(location, source, programs, true)
    }

    /// Whether a device is empty because its program has errors.
    pub fn has_broken_program(&self) -> bool {
        self.programs.iter().any(|program| program.is_broken)
    }

    fn load_source(
        location: &Location,
        source: Arc<Source>,
        programs: &[(String, Location)],
        forgives_programs: bool,
    ) -> Result<Self, Diagnostics> {
        let (setup, mut files) = Location::noting_reads(|| {
            Self::build(location, Arc::clone(&source), programs, forgives_programs)
        });
        files.push((location.clone(), source.text.clone().into_bytes()));
        Ok(Self { files: Arc::new(files), ..setup? })
    }

    fn build(
        location: &Location,
        source: Arc<Source>,
        replacements: &[(String, Location)],
        forgives_programs: bool,
    ) -> Result<Self, Diagnostics> {
        let (folder, SceneFile { exercise, checks, .. }) = (location.parent(), SceneFile::parse(&source)?);
        let hand_in = exercise.as_ref().and_then(|exercise| exercise.hand_in.as_ref());
        let (own_sheets, programs): (Vec<_>, Vec<_>) = replacements.iter().cloned().partition(|(name, _)| {
            name == HAND_IN && hand_in.is_some_and(|hand_in| hand_in.sheet().is_some())
        });
        let read = |(file, names): (&Written, _)| {
            Sheet::read(
                own_sheets.last().map_or_else(|| folder.join(&file.text), |(_, own)| own.clone()),
                names,
            )
        };
        let (mut sheet, mut scene) =
            (hand_in.and_then(HandIn::sheet).map(read).transpose()?, SceneText(source.text.clone()));
        let taken = match (hand_in, &mut sheet) {
            (Some(HandIn::Settings { .. }), Some(sheet)) => sheet.take_fields(&mut scene)?,
            _ => Vec::new(),
        };
        let with_settings = Arc::new(Source { text: scene.0, ..(*source).clone() });
        let file = SceneFile::parse(&with_settings)?;
        let task = |name| folder.join(name).read_source().ok().map(|task| task.text.clone());
        let (files, script, stations) = Default::default();
        let setup = Self {
            location: location.clone(),
            source: Arc::clone(&source),
            replacements: replacements.to_vec(),
            title: file.title.clone().unwrap_or_else(|| Words(location.to_string(), None)),
            task: task("task.md")
                .or_else(|| task("task.cs.md"))
                .map(|english| Words(english, task("task.cs.md"))),
            files,
            exercise,
            checks,
            sheet,
            script,
            stations,
            camera: file
                .camera
                .as_ref()
                .map(|view| Camera { from: view.from.into(), towards: view.towards.into() }),
            plan: LabPlan::default(),
            protocols: Vec::new(),
            profibuses: Vec::new(),
            programs: Vec::new(),
            furniture: Vec::new(),
            panels: Vec::new(),
            scope: Vec::new(),
            modbus: Vec::new(),
            warnings: Diagnostics::default(),
            commands: Vec::new(),
        };
        let mut builder = Builder::new(setup, programs.clone());
        builder.forgives_programs = forgives_programs;
        builder.add(file, &with_settings, folder, "", Isometry3d::IDENTITY);
        let Builder { mut setup, mut problems, tag_uses, .. } = builder;
        if !problems.has_errors() {
            for (device, _) in &programs {
                problems.keep(setup.program_of(device));
            }
            // What the scene says of a broken program's variables cannot be judged yet.
            let mut unjudged = Diagnostics::default();
            let is_broken = setup.has_broken_program();
            setup.use_tags(tag_uses, if is_broken { &mut unjudged } else { &mut problems });
        }
        let found = std::mem::take(&mut problems);
        found.iter().for_each(|problem| problems.push(at_own_line(problem, &with_settings, &taken)));
        problems.sort();
        if problems.has_errors() { Err(problems) } else { Ok(Self { warnings: problems, ..setup }) }
    }

    /// Builds the lab, and stands at time 0.
    pub fn start(&self) -> Lab {
        self.start_traced(Vec::new())
    }

    /// The same, with the primitives of these devices given out from their first moment.
    pub fn start_traced(&self, devices: Vec<NodeId>) -> Lab {
        let mut lab = Lab::new_traced(&self.plan, devices);
        for command in &self.commands {
            lab.apply(command.clone()).expect("it was tried when the scene was read");
        }
        lab
    }

    /// The full names of the tags at the two ends of each wire.
    pub fn wires(&self) -> impl Iterator<Item = (&str, &str)> {
        self.commands.iter().filter_map(|command| match command {
            Command::Connect(from, to) => Some((from.as_str(), to.as_str())),
            _ => None,
        })
    }

    /// What the scene says is handed in.
    pub fn hand_in(&self) -> Option<&HandIn> {
        self.exercise.as_ref()?.hand_in.as_ref()
    }

    /// The name under which a hand-in replaces the scene's own, and the file or folder that is in its place now.
    pub fn handed_in(&self) -> Option<(&str, Option<&Location>)> {
        let program = match (self.hand_in(), &self.sheet) {
            (_, Some(sheet)) => return Some((HAND_IN, Some(&sheet.location))),
            (Some(HandIn::Program(device)), _) => self.program_of(&device.text).ok(),
            _ => self.programs.first(),
        };
        program.map(|program| (program.device.as_str(), program.location.as_ref()))
    }

    /// What a bus carries.
    pub fn protocol_of(&self, bus: &str) -> Result<Protocol, Diagnostic> {
        let names: Vec<&str> = self.plan.buses.iter().map(|bus| bus.name.as_str()).collect();
        Ok(self.protocols[find(bus, &names, text!("setup-no-bus", name = bus))?])
    }

    /// A device's place in the plan.
    pub fn device_index(&self, device: &str) -> Result<usize, Diagnostic> {
        let names: Vec<&str> = self.plan.devices.iter().map(|device| device.name.as_str()).collect();
        find(device, &names, text!("setup-no-device", name = device))
    }

    /// What a PLC was given to run.
    pub fn program_of(&self, device: &str) -> Result<&ProgramFile, Diagnostic> {
        let names: Vec<&str> = self.programs.iter().map(|program| program.device.as_str()).collect();
        Ok(&self.programs[find(device, &names, text!("setup-no-plc", name = device))?])
    }

    fn is_of_a_program(&self, tag: &TagName) -> bool {
        tag.name.match_indices('.').any(|(dot, _)| self.program_of(&tag.name[..dot]).is_ok())
    }

    /// Tries every wire, value and panel on a lab of its own.
    fn use_tags(&mut self, uses: TagUses, problems: &mut Diagnostics) {
        let mut lab = Lab::new(&self.plan);
        let placed = |tag: &TagName, problem: Diagnostic| problem.at(tag.place.clone());
        for command in uses.own_wires.into_iter().map(|(from, to)| Command::Connect(from, to)) {
            self.commands.extend(problems.keep(lab.apply(command.clone()).map(|()| command)));
        }
        for (from, to) in uses.wires {
            // A student's program need not have a variable that the scene only wants to show.
            if self.is_of_a_program(&from) && lab.find_tag(&from.name).is_err() {
                let unused = text!("scene-wire-unused", from = &from.name, to = &to.name);
                problems.push(placed(&from, Diagnostic::warning(unused)));
                continue;
            }
            let command = Command::Connect(from.name.clone(), to.name.clone());
            let found = lab.find_tag(&from.name).map_err(|problem| placed(&from, problem));
            let tried =
                found.and_then(|_| lab.apply(command.clone()).map_err(|problem| placed(&to, problem)));
            self.commands.extend(problems.keep(tried.map(|()| command)));
        }
        for (tag, written) in uses.values {
            let value = lab.parse_value(&tag.name, &written);
            let command = value.map(|value| Command::Set(tag.name.clone(), value));
            self.commands.extend(problems.keep(command.map_err(|problem| placed(&tag, problem))));
        }
        for (written, is_hidden) in uses.faults {
            let command = written
                .name
                .parse()
                .map(|fault| Command::Break(Fault { is_hidden, ..fault }))
                .map_err(Diagnostic::from);
            let tried = command.and_then(|command| lab.apply(command.clone()).map(|()| command));
            self.commands.extend(problems.keep(tried.map_err(|problem| placed(&written, problem))));
        }
        if let (Some(HandIn::Script { .. } | HandIn::Settings { .. }), Some(sheet)) =
            (self.hand_in(), &self.sheet)
        {
            let command = |line: &crate::exercise::Line| {
                let (value, time) = timed(&line.value)?;
                Ok((time, Command::Set(line.name.clone(), lab.parse_value(&line.name, value)?)))
            };
            self.script = sheet
                .lines
                .iter()
                .filter_map(|line| {
                    problems.keep(command(line).map_err(|problem: Diagnostic| problem.at(line.place.clone())))
                })
                .collect();
        }
        if let Some(HandIn::Program(device)) = self.hand_in() {
            problems.keep(
                self.program_of(&device.text).map_err(|problem| problem.at(device.place(&self.source))),
            );
        }
        self.modbus = uses.modbus.iter().filter_map(|written| written.build(self, &lab, problems)).collect();
        // A student's program need not have every variable that a panel or the scope shows.
        let shown = uses.panels.iter().flat_map(|(_, tags)| tags).chain(&uses.scope);
        for tag in shown.filter(|tag| !self.is_of_a_program(tag)) {
            problems.keep(lab.find_tag(&tag.name).map_err(|problem| placed(tag, problem)));
        }
        let names = |tags: Vec<TagName>| tags.into_iter().map(|tag| tag.name).collect();
        self.panels =
            uses.panels.into_iter().map(|(title, tags)| TagPanel { title, tags: names(tags) }).collect();
        self.scope = names(uses.scope);
    }
}

/// Reads `VALUE@TIME`, or a value alone for time 0.
pub fn timed(written: &str) -> Result<(&str, SimTime), Text> {
    let (value, time) = written.rsplit_once('@').unwrap_or((written, "0"));
    Ok((value.trim(), SimTime::ZERO + time.parse::<SimDuration>()?))
}

fn find(wanted: &str, names: &[&str], missing: labtwin_text::Text) -> Result<usize, Diagnostic> {
    names.iter().position(|name| name.eq_ignore_ascii_case(wanted)).ok_or_else(|| {
        Diagnostic::error(missing)
            .hint((!names.is_empty()).then(|| text!("node-list-hint", names = names.join(", "))))
            .hint(did_you_mean(wanted, names.iter().copied()))
    })
}
