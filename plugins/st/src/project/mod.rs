//! Finds a program's files: loose ones, or those that a Mosaic or Automation Studio project lists.

mod automation_studio;
mod loose;

use std::sync::Arc;

use labtwin_text::{Diagnostic, Diagnostics, Location, Place, Source, text};

use crate::{Dialect, Task, limits};

/// Reads a file. An editor passes one that knows its unsaved texts.
pub type Reader<'a> = &'a dyn Fn(&Location) -> Result<Arc<Source>, Diagnostic>;

/// The endings of files that hold Structured Text.
pub const SOURCE_ENDINGS: [&str; 5] = ["st", "var", "typ", "fun", "mcf"];
/// The endings of files that list a project's files.
pub const PROJECT_ENDINGS: [&str; 5] = ["mak", "apj", "pkg", "prg", "lby"];
const DEEPEST_FOLDER: usize = 16;

/// Where a name is declared. It hides the same name in the homes after it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Home {
    /// The files of one of Automation Studio's programs.
    Program(usize),
    Global,
    /// What comes with the compiler or the PLC.
    Library,
    /// The declarations of a library whose code is not Structured Text.
    Vendor,
}

impl Home {
    pub fn chain(self) -> impl Iterator<Item = Self> {
        [self]
            .into_iter()
            .chain([Self::Global, Self::Library, Self::Vendor].into_iter().filter(move |home| *home > self))
    }
}

/// A task, and the name and index of each of its programs.
pub(crate) type Class = (Task, Vec<(String, usize)>);

/// The texts of a program, and how they belong together.
#[derive(Debug, Clone, Default)]
pub struct Project {
    /// The user's files.
    pub sources: Vec<Arc<Source>>,
    /// Every file that was read, the project's lists included.
    pub files: Vec<Location>,
    /// Major and minor, where the project states them.
    pub version: [u8; 2],
    /// What was left out.
    pub warnings: Diagnostics,
    /// What the kind of project says.
    dialect: Option<Dialect>,
    pub(crate) homes: Vec<Home>,
    /// The names of Automation Studio's programs.
    pub(crate) programs: Vec<String>,
    pub(crate) vendor: Vec<Arc<Source>>,
    pub(crate) classes: Option<Vec<Class>>,
}

struct Loader<'a> {
    read: Reader<'a>,
    project: Project,
    problems: Diagnostics,
    /// The sources that no list names.
    loose: Vec<usize>,
    /// The folder of each listed program.
    program_folders: Vec<Location>,
    root: Location,
    seen: std::collections::BTreeSet<String>,
    visits: usize,
    bytes: usize,
}

impl Project {
    /// A project of texts that are at hand. Their names tell which belong to one of B&R's programs.
    pub fn of_sources(sources: Vec<Arc<Source>>) -> Self {
        let all: Vec<usize> = (0..sources.len()).collect();
        let mut project = Self { homes: vec![Home::Global; all.len()], sources, ..Self::default() };
        project.group(&all);
        project
    }

    /// Reads files, folders and projects as one program. It may turn out to have no source.
    pub fn load(locations: &[Location], read: Reader<'_>) -> Result<Self, Diagnostics> {
        let mut loader = Loader {
            read,
            project: Self::default(),
            problems: Diagnostics::default(),
            loose: Vec::new(),
            program_folders: Vec::new(),
            root: Location::disk(""),
            seen: Default::default(),
            visits: 0,
            bytes: 0,
        };
        let mut task_lists = Vec::new();
        for location in locations {
            let is_whole = location.is_folder() || location.ending() == "apj";
            loader.root = if location.is_folder() { location.clone() } else { location.parent() };
            let root = loader.root.clone();
            if is_whole {
                loader.folder(&root, 0)
            } else {
                loader.named_file(location)
            }
            task_lists.extend(is_whole.then(|| loader.task_list(&root)).flatten());
        }
        loader.project.group(&loader.loose);
        task_lists.first().into_iter().for_each(|list| loader.schedule(list));
        match loader.problems.has_errors() {
            true => Err(loader.problems),
            false => Ok(Self { warnings: loader.problems, ..loader.project }),
        }
    }
}

impl Loader<'_> {
    /// Whether a file or folder is new, and within the limits.
    fn visit(&mut self, location: &Location, depth: usize) -> bool {
        self.visits += 1;
        if self.visits > limits::FILES || depth > DEEPEST_FOLDER || self.bytes > limits::SOURCE_BYTES {
            let (path, size) = (self.root.to_string(), limits::SOURCE_BYTES >> 20);
            if self.seen.insert(String::new()) {
                let message = text!(
                    "st-project-too-large",
                    path = path,
                    files = limits::FILES,
                    depth = DEEPEST_FOLDER,
                    size = size
                );
                self.problems.push(message.into());
            }
            return false;
        }
        self.seen.insert(location.to_string())
    }

    fn read(&mut self, file: &Location, named_at: Option<&Place>) -> Option<Arc<Source>> {
        self.visit(file, 0).then_some(())?;
        let source =
            (self.read)(file).map_err(|problem| named_at.into_iter().cloned().fold(problem, Diagnostic::at));
        let source = self.problems.keep(source)?;
        self.bytes += source.text.len();
        self.project.files.push(file.clone());
        Some(source)
    }

    fn add_source(&mut self, file: &Location, home: Home, named_at: Option<&Place>) -> Option<usize> {
        let source = self.read(file, named_at)?;
        if home == Home::Vendor {
            self.project.vendor.push(source);
            return None;
        }
        self.project.sources.push(source);
        self.project.homes.push(home);
        Some(self.project.homes.len() - 1)
    }

    fn add_loose(&mut self, file: &Location) -> Option<usize> {
        let index = self.add_source(file, Home::Global, None)?;
        self.loose.push(index);
        Some(index)
    }

    fn named_file(&mut self, file: &Location) {
        match file.ending().as_str() {
            "mak" => self.mosaic(file),
            "pkg" | "prg" | "lby" => self.studio_list(file, 0),
            _ => {
                // Automation Studio keeps a program's declarations beside it.
                let is_body = self
                    .add_loose(file)
                    .is_some_and(|index| loose::parts(&self.project.sources[index]).is_some());
                let stem = |file: &Location| loose::stem(&file.name()).to_lowercase();
                let is_own = |other: &Location| {
                    ["var", "typ"].contains(&other.ending().as_str()) && stem(other) == stem(file)
                };
                let beside = if is_body { file.parent().entries() } else { Vec::new() };
                beside.iter().filter(|other| is_own(other)).for_each(|other| _ = self.add_loose(other));
            }
        }
    }

    fn folder(&mut self, folder: &Location, depth: usize) {
        if !self.visit(folder, depth) {
            return;
        }
        let entries = folder.entries();
        let with_ending =
            |ending: &str| entries.iter().find(|entry| entry.ending() == ending && entry.is_file());
        if let Some(list) = with_ending("mak") {
            return self.mosaic(list);
        }
        if folder.join("Logical").is_folder() {
            self.root = folder.clone();
            return self.folder(&folder.join("Logical"), depth + 1);
        }
        if let Some(list) = ["pkg", "prg", "lby"].into_iter().find_map(with_ending) {
            return self.studio_list(list, depth);
        }
        for entry in
            entries.iter().filter(|entry| !entry.name().starts_with('.') && entry.name() != "__MACOSX")
        {
            if entry.is_folder() {
                self.folder(entry, depth + 1);
            } else if SOURCE_ENDINGS.contains(&entry.ending().as_str()) {
                self.add_loose(entry);
            }
        }
    }

    fn leave_out(&mut self, name: &str, place: Place) {
        self.problems.push(Diagnostic::warning(text!("st-project-left-out", name = name)).at(place));
    }

    /// Reads a `.mak`. Files that Mosaic makes itself are marked `'auto'`, and may be missing.
    fn mosaic(&mut self, list: &Location) {
        let Some(source) = self.read(list, None) else { return };
        self.project.dialect = Some(Dialect::Mosaic);
        let mut start = 0;
        for line in source.text.split('\n') {
            let place = Place::new(&source, start..start + line.len());
            start += line.len() + 1;
            let directive = line.split_whitespace().next().unwrap_or_default().to_lowercase();
            if let ("#program", Some((_, version))) = (directive.as_str(), line.split_once(',')) {
                let mut numbers = version
                    .trim()
                    .trim_start_matches(['V', 'v'])
                    .split('.')
                    .map(|number| number.parse().unwrap_or(0));
                self.project.version = [(); 2].map(|()| numbers.next().unwrap_or(0));
            }
            let Some(name) = line.split('"').nth(1).filter(|_| directive == "#usefile") else { continue };
            let (file, is_made) = (list.parent().join(name), line.contains("'auto'"));
            match SOURCE_ENDINGS.contains(&file.ending().as_str()) {
                true if file.is_file() || !is_made => _ = self.add_source(&file, Home::Global, Some(&place)),
                false if !is_made => self.leave_out(name, place),
                _ => {}
            }
        }
    }
}
