//! A scene that has been read and found good.

use std::sync::Arc;

use bevy_math::{Isometry3d, Vec3};
use labtwin_core::body::Piece;
use labtwin_core::{Command, Lab, LabPlan, NodeId};
use labtwin_text::{Diagnostic, Diagnostics, Location, Source, did_you_mean, text};

use crate::Protocol;
use crate::builder::{Builder, TagName, TagUses};
use crate::file::SceneFile;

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
}

/// Tags that a scene wants shown together, such as an operator's station.
#[derive(Debug, Clone, PartialEq)]
pub struct TagPanel {
    /// The heading.
    pub title: String,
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
    pub title: String,
    /// The Markdown of `task.md`, if the scene has one.
    pub task: Option<String>,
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
        Self::load_source(location, location.read_source()?, programs)
    }

    /// Reads a text as if it were the file at `location`.
    pub fn load_text(
        location: &Location,
        text: &str,
        programs: &[(String, Location)],
    ) -> Result<Self, Diagnostics> {
        Self::load_source(location, Arc::new(Source::new(location.to_string(), text)), programs)
    }

    fn load_source(
        location: &Location,
        source: Arc<Source>,
        programs: &[(String, Location)],
    ) -> Result<Self, Diagnostics> {
        let file = SceneFile::parse(&source)?;
        let folder = location.parent();
        let setup = Self {
            location: location.clone(),
            source: Arc::clone(&source),
            replacements: programs.to_vec(),
            title: file.title.clone().unwrap_or_else(|| location.to_string()),
            task: folder.join("task.md").read_source().ok().map(|task| task.text.clone()),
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
        let mut builder = Builder::new(setup, programs.to_vec());
        builder.add(file, &source, folder, "", Isometry3d::IDENTITY);
        let Builder { mut setup, mut problems, tag_uses, .. } = builder;
        if !problems.has_errors() {
            for (device, _) in programs {
                problems.keep(setup.program_of(device));
            }
            setup.use_tags(tag_uses, &mut problems);
        }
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

    /// Tries every wire, value and panel on a lab of its own.
    fn use_tags(&mut self, uses: TagUses, problems: &mut Diagnostics) {
        let mut lab = Lab::new(&self.plan);
        let placed = |tag: &TagName, problem: Diagnostic| problem.at(tag.place.clone());
        for (from, to) in uses.wires {
            // A student's program need not have a variable that the scene only wants to show.
            let plc = from.name.rsplit_once('.').and_then(|(device, _)| self.program_of(device).ok());
            if plc.is_some() && lab.find_tag(&from.name).is_err() {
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
        self.modbus = uses.modbus.iter().filter_map(|written| written.build(self, &lab, problems)).collect();
        // A student's program need not have every variable that a panel or the scope shows.
        let is_program = |tag: &TagName| {
            tag.name.split_once('.').is_some_and(|(device, _)| self.program_of(device).is_ok())
        };
        let shown = uses.panels.iter().flat_map(|(_, tags)| tags).chain(&uses.scope);
        for tag in shown.filter(|tag| !is_program(tag)) {
            problems.keep(lab.find_tag(&tag.name).map_err(|problem| placed(tag, problem)));
        }
        let names = |tags: Vec<TagName>| tags.into_iter().map(|tag| tag.name).collect();
        self.panels =
            uses.panels.into_iter().map(|(title, tags)| TagPanel { title, tags: names(tags) }).collect();
        self.scope = names(uses.scope);
    }
}

fn find(wanted: &str, names: &[&str], missing: labtwin_text::Text) -> Result<usize, Diagnostic> {
    names.iter().position(|name| name.eq_ignore_ascii_case(wanted)).ok_or_else(|| {
        Diagnostic::error(missing)
            .hint((!names.is_empty()).then(|| text!("node-list-hint", names = names.join(", "))))
            .hint(did_you_mean(wanted, names.iter().copied()))
    })
}
