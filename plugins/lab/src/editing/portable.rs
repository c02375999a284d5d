//! A device taken out of its scene with its description, and put into another.

use std::path::{Path, PathBuf};

use labtwin_core::Node;
use labtwin_profibus::pa::PaDevice;
use labtwin_text::{Diagnostic, Location, save_file, text};

use super::{Entry, Kind, SceneText, Section, is_one_value, quoted};
use crate::{DIRECTORY_ENDING, Setup};

/// The field that names a kind's description, and that file's ending.
const DESCRIPTIONS: [(&str, &str, &str); 3] =
    [("DpSlave", "gsd", ".gsd"), ("PaDevice", "directory", DIRECTORY_ENDING), ("CanopenNode", "eds", ".eds")];
/// These mean something only in their own scene.
const LOCAL_FIELDS: [&str; 3] = ["at", "program", "floor"];

/// A device with no cables, place or program.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Portable {
    /// Its RON.
    pub entry: String,
    /// The text of its GSD, EDS or directory.
    pub description: Option<String>,
}

/// A file that must lie beside a scene.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Attached {
    /// Its name, which nothing in that folder has yet.
    pub name: String,
    /// Its text.
    pub content: String,
}

impl Attached {
    /// Takes the first free name in `folder`, or that of a file with this very content.
    pub fn new(folder: &Location, stem: &str, ending: &str, content: String) -> Self {
        let mut names = [format!("{stem}{ending}")]
            .into_iter()
            .chain((2..).map(|number| format!("{stem}-{number}{ending}")));
        let fits = |name: &String| {
            let file = folder.join(name);
            !file.is_folder()
                && (!file.is_file() || file.read_source().is_ok_and(|source| source.text == content))
        };
        Self { name: names.find(fits).expect("a folder has a last file"), content }
    }

    /// Writes it, and gives its path.
    pub fn save(&self, folder: &Path) -> Result<PathBuf, Diagnostic> {
        let path = folder.join(&self.name);
        Ok(save_file(&path, self.content.as_bytes()).map(|()| path)?)
    }
}

fn description_of(kind: &str) -> Option<(&'static str, &'static str)> {
    DESCRIPTIONS.iter().find(|(name, ..)| *name == kind).map(|(_, field, ending)| (*field, *ending))
}

/// The fields that travel with a device.
fn own_fields<'a>(entry: &'a Entry, kind: &'a Kind) -> impl Iterator<Item = &'a (String, String)> {
    entry.fields.iter().filter(|(field, _)| {
        let is_cable = kind.sockets.iter().any(|socket| socket.field == field);
        !is_cable
            && !LOCAL_FIELDS.contains(&&**field)
            && description_of(kind.name).is_none_or(|(file, _)| file != field)
    })
}

impl Portable {
    /// A PA device brings the values that its settings have now.
    pub fn of(setup: &Setup, node: &Node) -> Result<Self, Diagnostic> {
        let entry = SceneText(setup.source.text.clone()).entry(Section::Devices, node.name());
        let found = entry.and_then(|entry| Some((Kind::named(entry.kind())?, entry)));
        let (kind, entry) = found.ok_or_else(|| text!("db-not-own", name = &**node.name()))?;
        let file = description_of(kind.name).and_then(|(field, _)| entry.string(field));
        let description = match (node.model::<PaDevice>(), file) {
            (Some(device), _) => Some(device.application().directory().to_ron()),
            (None, Some(file)) => Some(setup.location.parent().join(&file).read_source()?.text.clone()),
            (None, None) => None,
        };
        let fields: Vec<String> =
            own_fields(&entry, kind).map(|(field, value)| format!("{field}: {value}")).collect();
        Ok(Self { entry: format!("{}({})", kind.name, fields.join(", ")), description })
    }

    /// Adds it to the scene that `setup` was read from, under a free name like `wanted`.
    ///
    /// It keeps its address where that is free. Gives its name, and the file that it needs.
    pub fn add_to(
        &self,
        scene: &mut SceneText,
        setup: &Setup,
        wanted: &str,
        bus: Option<&str>,
    ) -> Result<(String, Option<Attached>), Diagnostic> {
        let entry = Entry::new(wanted, &self.entry);
        let kind = Kind::named(entry.kind())
            .filter(|kind| kind.section == Section::Devices && is_one_value(&self.entry));
        let kind = kind.ok_or_else(|| text!("db-unusable", name = wanted))?;
        let stem: String =
            wanted.chars().map(|letter| if super::is_in_name(letter) { letter } else { '_' }).collect();
        let stem =
            stem.trim_start_matches(|letter: char| !letter.is_ascii_alphabetic()).trim_end_matches('_');
        let address = kind.address.map(|(field, usual)| {
            (field, entry.field(field).and_then(|own| own.parse().ok()).unwrap_or(usual))
        });
        let name = scene.add_named(
            if stem.is_empty() { "device" } else { stem },
            &Kind { address, ..*kind },
            setup,
            bus,
        );
        for (field, value) in
            own_fields(&entry, kind).filter(|(field, _)| address.is_none_or(|(own, _)| own != field))
        {
            scene.set_field(Section::Devices, &name, field, Some(value));
        }
        let attached =
            description_of(kind.name).zip(self.description.clone()).map(|((field, ending), content)| {
                let attached = Attached::new(&setup.location.parent(), &name, ending, content);
                scene.set_field(Section::Devices, &name, field, Some(&quoted(&attached.name)));
                attached
            });
        Ok((name, attached))
    }
}
