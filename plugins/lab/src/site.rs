//! What a device's entry may ask of the scene around it.

use bevy_math::Isometry3d;
use labtwin_core::{Attachment, Device, DevicePlan, Presence};
use labtwin_plc::{Dialect, Program};
use labtwin_text::{Diagnostic, Location, Place, Severity, did_you_mean, text};

use crate::builder::{Builder, Scope};
use crate::file::Placement;
use crate::syntax::Written;
use crate::{ProgramFile, Protocol, Runnable, Toolchain};

/// One device's place in a scene. Problems are noted, and building goes on.
pub struct Site<'a> {
    /// With the prefix of an included scene.
    pub name: String,
    /// Where the scene names it.
    pub place: Place,
    pub scope: &'a Scope<'a>,
    pub builder: &'a mut Builder,
}

impl Site<'_> {
    /// The device under its name and in its place, with no cables yet.
    pub fn plan(&self, model: impl Device, at: Placement) -> DevicePlan {
        DevicePlan { place: self.scope.place * Isometry3d::from(at), ..DevicePlan::new(&self.name, model) }
    }

    /// Notes a problem, at the device's name unless it has a place of its own.
    pub fn report(&mut self, problem: Diagnostic) {
        self.builder.problems.push(problem.at(self.place.clone()));
    }

    /// The full name of the bus to plug into: the written one, or else the file's only one that fits.
    /// An empty name means no cable.
    pub fn bus(&mut self, written: Option<Written>, protocol: Protocol, presence: Presence) -> String {
        let (setup, prefix) = (&self.builder.setup, self.scope.prefix);
        let buses = setup.plan.buses.iter().zip(&setup.protocols).filter(|(_, kind)| **kind == protocol);
        let fitting: Vec<&str> = buses.filter_map(|(bus, _)| bus.name.strip_prefix(prefix)).collect();
        let list = text!("scene-known-names", names = fitting.join(", "));
        let found = match (&written, fitting.as_slice()) {
            (None, []) => return String::new(),
            (Some(bus), _) if bus.text.is_empty() => return String::new(),
            (None, [only]) => Ok(*only),
            (None, _) => Err(Diagnostic::error(text!("scene-bus-ambiguous", name = &self.name)).hint(list)),
            (Some(bus), _) => {
                fitting.iter().copied().find(|name| name.eq_ignore_ascii_case(&bus.text)).ok_or_else(|| {
                    Diagnostic::error(text!("scene-bus-unknown", kind = protocol.name(), name = &bus.text))
                        .at(bus.place(self.scope.source))
                        .hint(text!("scene-bus-hint", kind = protocol.name(), name = &bus.text))
                        .hint(did_you_mean(&bus.text, fitting.iter().copied()))
                })
            }
        };
        match found.map(|name| format!("{prefix}{name}")) {
            Ok(bus) => {
                self.warn_of_shared_address(Attachment { bus: bus.clone(), presence });
                bus
            }
            Err(problem) => {
                // A bus that could not be read has had its own message.
                let name = written.map_or_else(String::new, |bus| format!("{prefix}{}", bus.text));
                let Builder { setup, problems, .. } = &*self.builder;
                let is_built = setup.plan.buses.iter().any(|bus| bus.name == name);
                let is_unreadable = self.builder.has_name(&name) && !is_built && problems.has_errors();
                if !is_unreadable {
                    self.report(problem);
                }
                String::new()
            }
        }
    }

    /// Makes the device a master of an EPSNET bus. Returns whether it must pass the token there.
    pub fn join_masters(&mut self, bus: &str) -> bool {
        let passes_token = self.builder.multimaster_buses.iter().any(|name| name == bus);
        let rival = self.builder.masters.iter().find(|(other, _)| other == bus && !bus.is_empty());
        if let Some((_, other)) = rival.filter(|_| !passes_token) {
            let problem = text!("sharing-two-masters", other = other, bus = bus);
            self.report(Diagnostic::warning(problem).hint(text!("sharing-two-masters-hint")));
        }
        self.builder.masters.push((bus.to_owned(), self.name.clone()));
        passes_token
    }

    /// Two stations under one address are allowed: their collisions are a lesson.
    fn warn_of_shared_address(&mut self, attachment: Attachment) {
        let Presence::Addressed(address) = attachment.presence else { return };
        if let Some(other) =
            self.builder.setup.plan.devices.iter().find(|other| other.attachments.contains(&attachment))
        {
            let problem =
                text!("scene-address-taken", other = &other.name, address = address, bus = attachment.bus);
            self.report(Diagnostic::warning(problem).hint(text!("scene-address-hint")));
        }
    }

    /// The place of a file that the scene names.
    pub fn file(&mut self, written: &Written) -> Location {
        if std::path::Path::new(&written.text).is_absolute() {
            let warning =
                Diagnostic::warning(text!("scene-path-absolute")).hint(text!("scene-path-absolute-hint"));
            self.report(warning.at(written.place(self.scope.source)));
        }
        self.scope.folder.join(&written.text)
    }

    /// The program of a Tecomat or an X20.
    pub fn program(&mut self, written: Option<Written>, dialect: Dialect) -> Option<Box<dyn Program>> {
        match self.load_program(written, Toolchain::Plc(dialect))? {
            Runnable::Plc(program) => Some(program),
            Runnable::Module(_) => None,
        }
    }

    /// Loads the device's program: the user's replacement, or else the scene's.
    pub fn load_program(&mut self, written: Option<Written>, toolchain: Toolchain) -> Option<Runnable> {
        let mut replacements = self.builder.replacements.iter();
        let replacement = replacements.rfind(|(device, _)| device.eq_ignore_ascii_case(&self.name));
        let replacement = replacement.map(|(_, location)| location.clone());
        let named_at =
            written.as_ref().filter(|_| replacement.is_none()).map(|path| path.place(self.scope.source));
        let location = replacement.or_else(|| Some(self.file(written.as_ref()?)));
        let (loaded, reads) =
            Location::noting_reads(|| Some(toolchain.load(location.as_ref()?, &Location::read_source)));
        let files: Vec<Location> = reads.into_iter().map(|(file, _)| file).collect();
        // With nothing read, there is nothing to edit either.
        let is_broken = matches!(loaded, Some(Err(_))) && self.builder.forgives_programs && !files.is_empty();
        self.builder.setup.programs.push(ProgramFile {
            device: self.name.clone(),
            location,
            files,
            is_broken,
        });
        match loaded? {
            Ok((program, warnings)) => {
                self.builder.problems.append(warnings);
                Some(program)
            }
            Err(problems) if is_broken => {
                let first = problems.iter().find(|problem| problem.severity == Severity::Error)?.clone();
                let message = text!("scene-program-broken", device = &self.name, why = first.message);
                self.report(Diagnostic { severity: Severity::Warning, message, ..first });
                None
            }
            Err(problems) => {
                self.builder.problems.append(problems.or_at(named_at));
                None
            }
        }
    }
}
