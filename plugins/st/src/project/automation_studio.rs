//! Automation Studio's lists: packages, programs, libraries, and the tasks of `Cpu.sw`.

use std::sync::Arc;

use labtwin_text::{Diagnostic, Location, Place, Source, Text, text};
use roxmltree::{Document, Node};

use super::loose::identifier;
use super::{Home, Loader, SOURCE_ENDINGS};
use crate::{Dialect, Task, limits};

/// The period and the tolerance of each class where `Hardware.hw` gives none.
const CLASS_MS: [u64; 8] = [10, 20, 50, 100, 200, 500, 1000, 5000];

fn elements<'a, 'i>(document: &'a Document<'i>, name: &'a str) -> impl Iterator<Item = Node<'a, 'i>> {
    document.descendants().filter(move |node| node.tag_name().name() == name)
}

impl Loader<'_> {
    fn xml<'s>(&mut self, source: &'s Arc<Source>) -> Option<Document<'s>> {
        let wrong = |cause: Text, offset: usize| {
            Diagnostic::error(text!("st-project-xml", cause = cause)).at(Place::new(source, offset..offset))
        };
        // The XML parser recurses, so the depth is counted first.
        let mut depth = 0usize;
        let is_too_deep = source.text.split('<').skip(1).any(|tag| {
            let is_open = !tag.starts_with(['/', '?', '!'])
                && !tag.trim_end().ends_with("\"/>")
                && !tag.trim_end().ends_with(" />");
            depth = (depth + usize::from(is_open)).saturating_sub(tag.starts_with('/').into());
            depth > limits::NESTING
        });
        let parsed = match is_too_deep {
            true => Err(wrong(text!("st-too-deep", limit = limits::NESTING), 0)),
            false => Document::parse(&source.text).map_err(|error| {
                wrong(
                    Text::verbatim(&error),
                    source.offset(error.pos().row as usize, error.pos().col as usize),
                )
            }),
        };
        self.problems.keep(parsed)
    }

    /// Reads a `.pkg`, a `.prg` or a `.lby`.
    pub(super) fn studio_list(&mut self, list: &Location, depth: usize) {
        let Some(source) = self.read(list, None) else { return };
        let Some(document) = self.xml(&source) else { return };
        self.project.dialect = Some(Dialect::Br);
        let (folder, root) = (list.parent(), document.root_element());
        let is_text = root
            .attribute("SubType")
            .map_or_else(|| list.name().to_lowercase().starts_with("iec."), |kind| kind == "IEC");
        let home = match list.ending().as_str() {
            "prg" if !is_text => return self.leave_out(&folder.name(), Place::new(&source, root.range())),
            "prg" => {
                let name = Some(folder.name()).filter(|name| !name.is_empty());
                self.project.programs.push(identifier(name.as_deref().unwrap_or("Main")));
                self.program_folders.push(folder.clone());
                Home::Program(self.project.programs.len() - 1)
            }
            "lby" if !is_text => Home::Vendor,
            _ => Home::Global,
        };
        for entry in elements(&document, "File").chain(elements(&document, "Object")) {
            let (name, place) = (entry.text().unwrap_or_default().trim(), Place::new(&source, entry.range()));
            let target = if name.starts_with('\\') { self.root.join(name) } else { folder.join(name) };
            match (entry.attribute("Type").unwrap_or("File"), target.ending().as_str()) {
                ("File", ending) if SOURCE_ENDINGS.contains(&ending) => {
                    _ = self.add_source(&target, home, Some(&place))
                }
                ("File", "ld" | "fbd" | "sfc" | "il" | "cfc" | "ab") if home != Home::Vendor => {
                    self.leave_out(name, place)
                }
                ("Package" | "Program" | "Library", _) if target.is_file() => {
                    self.folder(&target.parent(), depth + 1)
                }
                ("Package" | "Program" | "Library", _) if target.is_folder() => {
                    self.folder(&target, depth + 1)
                }
                ("Package" | "Program", _) => _ = self.read(&target, Some(&place)),
                _ => {}
            }
        }
    }

    /// The `Cpu.sw` in a folder, or in the active configuration of the project there.
    pub(super) fn task_list(&mut self, root: &Location) -> Option<Location> {
        let mut configurations = root.join("Physical").entries();
        if let Ok(settings) = (self.read)(&root.join("LastUser.set")) {
            configurations.sort_by_key(|it| {
                !settings.text.contains(&format!("ActiveConfigurationName=\"{}\"", it.name()))
            });
        }
        let folders = [root.clone()].into_iter().chain(configurations.iter().flat_map(Location::entries));
        folders.map(|folder| folder.join("Cpu.sw")).find(Location::is_file)
    }

    /// The period and the tolerance of each class, in nanoseconds.
    fn class_times(&mut self, list: &Location) -> [[u64; 2]; 8] {
        let mut times = CLASS_MS.map(|millis| [millis * 1_000_000; 2]);
        let folders = [list.parent(), list.parent().parent()];
        let hardware = folders.into_iter().map(|folder| folder.join("Hardware.hw")).find(Location::is_file);
        let Some(source) = hardware.and_then(|file| self.read(&file, None)) else { return times };
        let Some(document) = self.xml(&source) else { return times };
        for parameter in elements(&document, "Parameter") {
            for (class, (kind, name)) in (0..8).flat_map(|class| {
                ["Duration", "Tolerance"].into_iter().enumerate().map(move |kind| (class, kind))
            }) {
                if parameter.attribute("ID") != Some(&format!("Cyclic{}{name}", class + 1)) {
                    continue;
                }
                match parameter
                    .attribute("Value")
                    .and_then(|value| value.parse::<u32>().ok())
                    .filter(|micros| *micros >= 100 || kind == 1)
                {
                    Some(micros) => times[class][kind] = u64::from(micros) * 1000,
                    None => self.problems.push(
                        Diagnostic::error(text!("st-project-period"))
                            .at(Place::new(&source, parameter.range())),
                    ),
                }
            }
        }
        times
    }

    /// The program that `Package.Program.prg` names. Programs in different packages may share a name.
    fn named_program(&self, path: &str) -> Option<usize> {
        let path = path.to_lowercase();
        let path = path.trim_end_matches(".prg");
        let dotted =
            |folder: &Location| format!(".{}", folder.to_string().to_lowercase().replace(['/', '\\'], "."));
        let mut listed = self
            .program_folders
            .iter()
            .enumerate()
            .filter(|(_, folder)| dotted(folder).ends_with(&format!(".{path}")));
        let nearest =
            listed.by_ref().min_by_key(|(_, folder)| folder.to_string().len()).map(|(index, _)| index);
        nearest.or_else(|| {
            self.project
                .programs
                .iter()
                .position(|name| Some(&*name.to_lowercase()) == path.rsplit('.').next())
        })
    }

    pub(super) fn schedule(&mut self, list: &Location) {
        let Some(source) = self.read(list, None) else { return };
        let Some(document) = self.xml(&source) else { return };
        let (times, mut classes) = (self.class_times(list), Vec::new());
        for (number, [period, tolerance]) in (1..).zip(times) {
            let name = format!("Cyclic#{number}");
            let tasks = elements(&document, "TaskClass")
                .filter(|class| class.attribute("Name") == Some(&name))
                .flat_map(|class| class.children());
            let mut programs = Vec::new();
            for task in tasks.filter(|task| task.is_element() && task.attribute("Disabled") != Some("true")) {
                let name = task.attribute("Name").unwrap_or_default();
                match self.named_program(task.attribute("Source").unwrap_or(name)) {
                    Some(program) => programs.push((identifier(name), program)),
                    None => self.leave_out(name, Place::new(&source, task.range())),
                }
            }
            let task =
                Task { name, period_ns: Some(period), tolerance_ns: Some(tolerance), priority: number };
            classes.extend((!programs.is_empty()).then_some((task, programs)));
        }
        // Automation Studio builds only the programs that a task runs.
        let runs =
            |index: usize| classes.iter().flat_map(|class| &class.1).any(|(_, program)| *program == index);
        let project = &mut self.project;
        let files = std::mem::take(&mut project.sources).into_iter().zip(std::mem::take(&mut project.homes));
        (project.sources, project.homes) =
            files.filter(|(_, home)| !matches!(home, Home::Program(index) if !runs(*index))).unzip();
        project.classes = Some(classes);
    }
}
