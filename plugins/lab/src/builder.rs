//! From scene files to a plan: names, buses, programs and includes, with every problem on the way.

use std::sync::Arc;

use bevy_math::Isometry3d;
use labtwin_core::BusPlan;
use labtwin_machines::furniture;
use labtwin_text::{Diagnostic, Diagnostics, Location, Place, Source, text};

use crate::buses::BusEntry;
use crate::devices::{DeviceEntry, PendingMaster, introduce_drives};
use crate::file::{Include, SceneFile, Table};
use crate::modbus::WrittenMap;
use crate::site::Site;
use crate::syntax::{self, Written};
use crate::{Setup, bundled};

const MAX_NODES: usize = 256;
const MAX_INCLUDE_DEPTH: usize = 4;
const MAX_NAME_LENGTH: usize = 32;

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
    pub panels: Vec<(String, Vec<TagName>)>,
    pub scope: Vec<TagName>,
    pub modbus: Vec<WrittenMap>,
}

pub struct Builder {
    pub setup: Setup,
    pub problems: Diagnostics,
    pub tag_uses: TagUses,
    /// Programs that take the place of the scene's, by their device's name.
    pub replacements: Vec<(String, Location)>,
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
        Self { setup, problems, tag_uses, replacements, multimaster_buses, masters, dp_masters, names }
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
        for (written, entry) in file.devices.0 {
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
        uses.scope.extend(file.scope.iter().map(|tag| scope.tag(tag)));
        uses.panels.extend(
            file.panels
                .0
                .into_iter()
                .map(|(title, tags)| (title.text, tags.iter().map(|tag| scope.tag(tag)).collect())),
        );
    }

    /// The full name, if it is a good one and free.
    fn claim(&mut self, scope: &Scope<'_>, written: &Written) -> Result<String, Diagnostic> {
        let (own, name) = (&written.text, format!("{}{}", scope.prefix, written.text));
        let is_word = own.starts_with(|letter: char| letter.is_ascii_alphabetic())
            && own.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
        let problem = if !is_word || own.len() > MAX_NAME_LENGTH {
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
