//! Changing a scene by patching its text, so that its comments and its layout survive.
//!
//! Nothing here judges a change. [`Setup::load_text`](crate::Setup::load_text) does.

mod kinds;
mod outline;
mod patch;
mod portable;
mod references;
#[cfg(test)]
mod tests;
mod wiring;

use outline::{Outline, is_in_name};

pub use kinds::{Form, KINDS, Kind, Socket};
pub use portable::{Attached, Portable};
pub use wiring::CanvasBox;

/// The parts of a scene that hold named entries.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    /// `buses`.
    Buses,
    /// `devices`.
    Devices,
    /// `canvas`: where the wiring view draws them.
    Canvas,
}

impl Section {
    fn key(self) -> &'static str {
        match self {
            Self::Buses => "buses",
            Self::Devices => "devices",
            Self::Canvas => "canvas",
        }
    }
}

/// A bus or a device, as the scene writes it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    /// Its name.
    pub name: String,
    /// All of its RON, such as `Tecomat(address: 3)`.
    pub written: String,
    /// The name and the RON of each field that it gives.
    pub fields: Vec<(String, String)>,
}

impl Entry {
    /// Reads RON such as `Tecomat(address: 3)`.
    pub fn new(name: &str, written: &str) -> Self {
        let written = written.trim();
        let items = Outline::of(written, 0..written.len()).map_or_else(Vec::new, |outline| outline.items);
        let fields = items.into_iter().map(|item| (item.key, written[item.value].to_owned())).collect();
        Self { name: name.to_owned(), written: written.to_owned(), fields }
    }

    /// The word before its bracket.
    pub fn kind(&self) -> &str {
        self.written.split(|letter| !is_in_name(letter)).next().unwrap_or_default()
    }

    /// A field's RON.
    pub fn field(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|(field, _)| field == name).map(|(_, value)| value.as_str())
    }

    /// A field's text, if it is a string.
    pub fn string(&self, name: &str) -> Option<String> {
        unquoted(self.field(name)?)
    }
}

/// Text as a RON string.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The text of a RON string.
pub fn unquoted(written: &str) -> Option<String> {
    crate::syntax::options().from_str::<Option<String>>(written).ok()?
}

/// The text of a scene file. One that is not RON has no entries, and takes no change.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SceneText(pub String);

impl SceneText {
    fn part(&self, key: &str) -> Option<Outline> {
        Outline::of_file(&self.0)?.inner(&self.0, key)
    }

    /// The names of the file's own fields.
    pub(crate) fn field_names(&self) -> Vec<String> {
        Outline::of_file(&self.0).into_iter().flat_map(|file| file.items).map(|item| item.key).collect()
    }

    /// In the order of the file.
    pub fn entries(&self, section: Section) -> Vec<Entry> {
        let items = self.part(section.key()).map_or_else(Vec::new, |outline| outline.items);
        items.into_iter().map(|item| Entry::new(&item.key, &self.0[item.value])).collect()
    }

    /// By its name, in any letter case.
    pub fn entry(&self, section: Section, name: &str) -> Option<Entry> {
        let outline = self.part(section.key())?;
        outline.item(name).map(|item| Entry::new(&item.key, &self.0[item.value.clone()]))
    }

    /// `wanted`, or else the first of `wanted2`, `wanted3` and so on that no bus, device or include has.
    pub fn free_name(&self, wanted: &str) -> String {
        let parts: Vec<Outline> =
            ["buses", "devices", "include"].iter().filter_map(|key| self.part(key)).collect();
        let stem = wanted.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let mut names = [wanted.to_owned()].into_iter().chain((2..).map(|number| format!("{stem}{number}")));
        names
            .find(|name| parts.iter().all(|part| part.item(name).is_none()))
            .expect("a scene has a last name")
    }

    /// Replaces the entry of this name, or adds it as the last.
    pub fn put_entry(&mut self, section: Section, name: &str, written: &str) {
        if self.part(section.key()).is_none() {
            self.set_part(section.key(), Some("{}"));
        }
        if let Some(outline) = self.part(section.key()) {
            self.put(&outline, name, &quoted(name), Some(written), true);
        }
    }

    /// Gives an entry's field this RON, or leaves the field out.
    pub fn set_field(&mut self, section: Section, name: &str, field: &str, written: Option<&str>) {
        if let Some(outline) = self.part(section.key()).and_then(|entries| entries.inner(&self.0, name)) {
            self.put(&outline, field, field, written, false);
        }
    }

    /// The RON of each element of one of the scene's lists.
    pub fn list(&self, field: &str) -> Vec<String> {
        self.part(field)
            .into_iter()
            .flat_map(|list| list.items)
            .map(|item| self.0[item.value].to_owned())
            .collect()
    }

    /// Takes the elements whose RON is accepted out of one of the scene's lists.
    pub fn remove_from_list(&mut self, field: &str, accepts: impl Fn(&str) -> bool) {
        while let Some(list) = self.part(field)
            && let Some(item) = list.items.iter().find(|item| accepts(&self.0[item.value.clone()]))
        {
            patch::remove(&mut self.0, &list, item);
        }
    }

    /// Gives a field of the scene itself this RON, or leaves it out.
    pub fn set_part(&mut self, field: &str, written: Option<&str>) {
        if let Some(outline) = Outline::of_file(&self.0) {
            self.put(&outline, field, field, written, true);
        }
    }

    fn put(
        &mut self,
        outline: &Outline,
        key: &str,
        written_key: &str,
        value: Option<&str>,
        wants_lines: bool,
    ) {
        match (outline.item(key), value) {
            (Some(item), Some(value)) => self.0.replace_range(item.value.clone(), value),
            (Some(item), None) => patch::remove(&mut self.0, outline, item),
            (None, Some(value)) => {
                patch::append(&mut self.0, outline, &format!("{written_key}: {value}"), wants_lines)
            }
            (None, None) => {}
        }
    }

    /// Whether two texts differ in nothing that a running lab would notice.
    pub fn runs_like(&self, other: &Self) -> bool {
        let essence = |scene: &Self| {
            let items = Outline::of_file(&scene.0)?.items.into_iter();
            let items = items.filter(|item| !["canvas", "scope"].contains(&item.key.as_str()));
            Some(items.map(|item| (item.key, scene.0[item.value].to_owned())).collect::<Vec<_>>())
        };
        essence(self).is_some_and(|own| Some(own) == essence(other))
    }
}

/// Whether `written` is one RON value, and so stays within the field that it is put in.
pub fn is_one_value(written: &str) -> bool {
    let value = crate::syntax::options().from_str::<&ron::value::RawValue>(written);
    value.is_ok_and(|value| value.trim().get_ron() == written.trim())
}
