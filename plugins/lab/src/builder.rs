//! From scene files to a plan: names, buses, programs and includes, with every problem on the way.

use std::sync::Arc;

use bevy_math::{Isometry3d, Vec3};
use labtwin_core::BusPlan;
use labtwin_machines::furniture;
use labtwin_text::{Diagnostic, Diagnostics, Location, Place, Source, text};

use ron::value::RawValue;

use crate::buses::BusEntry;
use crate::devices::{DeviceEntry, PendingMaster, introduce_drives, world_for};
use crate::editing::Entry;
use crate::exercise::Words;
use crate::file::{CameraEntry, Include, SceneFile, Table};
use crate::modbus::WrittenMap;
use crate::site::Site;
use crate::syntax::{self, Written};
use crate::{Camera, Setup, bundled, handout};

const MAX_NODES: usize = 256;
const MAX_INCLUDE_DEPTH: usize = 4;
const MAX_NAME_LENGTH: usize = 32;

pub fn is_name(word: &str) -> bool {
    let is_word = word.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    is_word && word.starts_with(|letter: char| letter.is_ascii_alphabetic()) && word.len() <= MAX_NAME_LENGTH
}

/// A tag's full name, and where the scene wrote it.
pub struct TagName {
    pub name: String,
    pub place: Place,
}

/// What needs a lab's tags, and so is checked once there is a plan.
#[derive(Default)]
pub struct TagUses {
    pub wires: Vec<(TagName, TagName)>,
    pub values: Vec<(TagName, String)>,
    pub panels: Vec<(Words, Vec<TagName>)>,
    /// Each with whether it is hidden.
    pub faults: Vec<(TagName, bool)>,
    /// Those that join parts to their world.
    pub own_wires: Vec<(String, String)>,
    pub scope: Vec<TagName>,
    pub modbus: Vec<WrittenMap>,
}

pub struct Builder {
    pub setup: Setup,
    pub problems: Diagnostics,
    pub tag_uses: TagUses,
    /// Programs that take the place of the scene's, by their device's name.
    pub replacements: Vec<(String, Location)>,
    /// Whether a program's errors let the scene open all the same.
    pub forgives_programs: bool,
    pub multimaster_buses: Vec<String>,
    /// Each EPSNET master so far: its bus, and its name.
    pub masters: Vec<(String, String)>,
    /// They learn their slaves once the whole file has been read.
    pub dp_masters: Vec<PendingMaster>,
    /// Every name so far, even of what could not be read.
    names: Vec<String>,
}

/// One file: the scene itself, or one that it includes.
pub struct Scope<'a> {
    pub source: &'a Arc<Source>,
    pub folder: Location,
    pub prefix: &'a str,
    pub place: Isometry3d,
}

impl Scope<'_> {
    fn tag(&self, written: &Written) -> TagName {
        TagName { name: format!("{}{}", self.prefix, written.text), place: written.place(self.source) }
    }
}

impl Builder {
    pub fn new(setup: Setup, replacements: Vec<(String, Location)>) -> Self {
        let (problems, tag_uses, multimaster_buses, masters, dp_masters, names) = Default::default();
        Self {
            setup,
            problems,
            tag_uses,
            replacements,
            forgives_programs: false,
            multimaster_buses,
            masters,
            dp_masters,
            names,
        }
    }

    /// Adds all that a file holds, under a prefix that is empty or ends in a dot.
    pub fn add(
        &mut self,
        file: SceneFile<'_>,
        source: &Arc<Source>,
        folder: Location,
        prefix: &str,
        place: Isometry3d,
    ) {
        let scope = Scope { source, folder, prefix, place };
        for (name, include) in file.include.0 {
            let outcome = self.claim(&scope, &name).and_then(|name| self.include(&scope, &name, &include));
            self.problems.keep(outcome.map_err(|problem| problem.at(include.scene.place(source))));
        }
        for (name, entry) in file.buses.0 {
            let bus = self.claim(&scope, &name).and_then(|name| {
                let entry: BusEntry = syntax::parse(source, entry.get_ron())?;
                self.multimaster_buses.extend(entry.is_multimaster().then(|| name.clone()));
                if let BusEntry::Profibus(profibus) = &entry {
                    self.setup.profibuses.push((name.clone(), profibus.0));
                }
                let (protocol, medium) = entry.build();
                self.setup.protocols.push(protocol);
                Ok(BusPlan { name, medium })
            });
            self.setup.plan.buses.extend(self.problems.keep(bus));
        }
        let (first_device, mut entries) = (self.setup.plan.devices.len(), file.devices.0);
        // A robot is built with the walls and patches that are there already.
        let is_fixture =
            |entry: &RawValue| ["Wall", "Patch"].contains(&Entry::new("", entry.get_ron()).kind());
        if entries.iter().any(|(_, entry)| Entry::new("", entry.get_ron()).kind() == "OmniRobot") {
            entries.sort_by_key(|(_, entry)| !is_fixture(entry));
        }
        for (written, entry) in entries {
            let device = self.claim(&scope, &written).and_then(|name| {
                let entry: DeviceEntry = syntax::parse(source, entry.get_ron())?;
                Ok(entry.build(&mut Site {
                    place: written.place(source),
                    name,
                    scope: &scope,
                    builder: self,
                }))
            });
            self.setup.plan.devices.extend(self.problems.keep(device));
        }
        PendingMaster::finish_all(self);
        introduce_drives(&mut self.setup.plan.devices);
        let top = |Table { at, width, depth }: &Table| {
            let centre = Isometry3d::from_xyz(0.0, furniture::TABLE_TOP - furniture::TABLE_BOARD / 2.0, 0.0);
            (
                Vec3::new(width.0 as f32, furniture::TABLE_BOARD, depth.0 as f32),
                place * Isometry3d::from(*at) * centre,
            )
        };
        let mut free_names = ["world".to_owned()]
            .into_iter()
            .chain((2..).map(|number| format!("world{number}")))
            .map(|name| format!("{prefix}{name}"));
        let name = free_names.find(|name| !self.has_name(name)).expect("a scene has a last name");
        if let Some((world, wires)) =
            world_for(&name, &self.setup.plan.devices[first_device..], file.tables.iter().map(top).collect())
        {
            self.setup.plan.devices.push(world);
            self.tag_uses.own_wires.extend(wires);
            self.names.push(name);
        }
        if let Some(CameraEntry { from, towards }) = file.camera.filter(|_| !prefix.is_empty()) {
            let title = file.title.unwrap_or_else(|| Words(prefix.trim_end_matches('.').to_owned(), None));
            self.setup.stations.push((
                title,
                Camera { from: place * Vec3::from(from), towards: place * Vec3::from(towards) },
            ));
        }
        for Table { at, width, depth } in file.tables {
            let pieces = furniture::table(width.0 as f32, depth.0 as f32);
            self.setup
                .furniture
                .extend(pieces.into_iter().map(|piece| piece.on(place * Isometry3d::from(at))));
        }
        let uses = &mut self.tag_uses;
        uses.wires.extend(file.wires.iter().map(|wire| (scope.tag(&wire.from), scope.tag(&wire.to))));
        uses.values.extend(file.set.0.iter().map(|(tag, value)| {
            let bare = value.trim().get_ron();
            (scope.tag(tag), syntax::parse(source, bare).unwrap_or_else(|_| bare.to_owned()))
        }));
        uses.modbus.extend(file.modbus.0.into_iter().map(|(device, entry)| WrittenMap {
            device: scope.tag(&device),
            entry,
            source: Arc::clone(source),
        }));
        uses.scope.extend(file.scope.iter().filter(|_| prefix.is_empty()).map(|tag| scope.tag(tag)));
        for (fault, is_hidden) in file
            .faults
            .iter()
            .map(|fault| (fault, false))
            .chain(file.hidden_faults.iter().map(|fault| (fault, true)))
        {
            let name = handout::unsealed(&fault.text).replacen(':', &format!(":{prefix}"), 1);
            let name =
                if name.starts_with("swap") { name.replacen('=', &format!("={prefix}"), 1) } else { name };
            uses.faults.push((TagName { name, place: fault.place(source) }, is_hidden));
        }
        uses.panels.extend(
            file.panels
                .0
                .into_iter()
                .map(|(title, tags)| (title, tags.iter().map(|tag| scope.tag(tag)).collect())),
        );
    }

    /// The full name, if it is a good one and free.
    fn claim(&mut self, scope: &Scope<'_>, written: &Written) -> Result<String, Diagnostic> {
        let (own, name) = (&written.text, format!("{}{}", scope.prefix, written.text));
        let problem = if !is_name(own) {
            Diagnostic::error(text!("scene-bad-name"))
                .hint(text!("scene-bad-name-hint", limit = MAX_NAME_LENGTH))
        } else if self.has_name(&name) {
            Diagnostic::error(text!("scene-name-taken", name = own)).hint(text!("scene-name-taken-hint"))
        } else if self.names.len() == MAX_NODES {
            Diagnostic::error(text!("scene-too-many", limit = MAX_NODES))
        } else {
            self.names.push(name.clone());
            return Ok(name);
        };
        Err(problem.at(written.place(scope.source)))
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.names.iter().any(|taken| taken.eq_ignore_ascii_case(name))
    }

    fn include(&mut self, scope: &Scope<'_>, name: &str, include: &Include) -> Result<(), Diagnostic> {
        if name.matches('.').count() == MAX_INCLUDE_DEPTH {
            return Err(Diagnostic::error(text!("scene-includes-too-deep", limit = MAX_INCLUDE_DEPTH))
                .hint(text!("scene-includes-hint")));
        }
        let location = bundled::find_scene_from(&scope.folder, &include.scene.text)?;
        let source = location.read_source()?;
        let place = scope.place * Isometry3d::from(include.at);
        self.add(SceneFile::parse(&source)?, &source, location.parent(), &format!("{name}."), place);
        Ok(())
    }
}
