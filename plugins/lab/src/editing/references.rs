//! Removing and renaming a bus or a device, with every mention of it.

use std::ops::Range;

use super::outline::{Item, Outline, is_in_name};
use super::{Kind, SceneText, Section, patch, quoted, unquoted};

/// Fields that name a device, beside those for cables.
const DEVICE_FIELDS: [&str; 1] = ["floor"];

/// The parts of a scene whose keys are names of buses and devices.
const NAMED_PARTS: [&str; 4] = ["buses", "devices", "canvas", "modbus"];

/// The parts of a scene whose strings hold names among other words.
const WORDY_PARTS: [&str; 4] = ["faults", "hidden_faults", "checks", "exercise"];

/// A tag's name in the text, and the item that means nothing without it.
struct Mention {
    span: Range<usize>,
    list: Outline,
    item: Item,
}

impl SceneText {
    /// Takes a bus or a device out, with its cables, wires and first values, and its tags on panels.
    pub fn remove(&mut self, name: &str) {
        for (device, field) in self.fields_naming(name) {
            let no_cable = (!DEVICE_FIELDS.contains(&field.as_str())).then_some("\"\"");
            self.set_field(Section::Devices, &device, &field, no_cable);
        }
        for part in NAMED_PARTS {
            if let Some(outline) = self.part(part) {
                self.put(&outline, name, "", None, true);
            }
        }
        while let Some(Mention { list, item, .. }) = self.tag_mentions(name).pop() {
            patch::remove(&mut self.0, &list, &item);
        }
    }

    /// Gives a bus or a device another name, wherever the scene speaks of it.
    pub fn rename(&mut self, old: &str, new: &str) {
        for (device, field) in self.fields_naming(old) {
            self.set_field(Section::Devices, &device, &field, Some(&quoted(new)));
        }
        let mut spans: Vec<Range<usize>> = self.tag_mentions(old).into_iter().map(|tag| tag.span).collect();
        spans.extend(
            NAMED_PARTS.into_iter().filter_map(|part| Some(self.part(part)?.item(old)?.key_span.clone())),
        );
        spans.sort_by_key(|span| std::cmp::Reverse(span.start));
        for span in spans {
            let written = unquoted(&self.0[span.clone()]).unwrap_or_default();
            self.0.replace_range(span, &quoted(&format!("{new}{}", &written[old.len()..])));
        }
        for start in self.worded_mentions(old).into_iter().rev() {
            self.0.replace_range(start..start + old.len(), new);
        }
    }

    /// Where a name begins a tag, or stands alone as in `"cut:line@2s"` and `Program("plc")`.
    fn worded_mentions(&self, name: &str) -> Vec<usize> {
        let text = self.0.to_ascii_lowercase();
        let parts = Outline::of_file(&self.0).map(|file| file.items).unwrap_or_default();
        let is_wordy = |start: &usize| {
            parts.iter().any(|part| WORDY_PARTS.contains(&part.key.as_str()) && part.value.contains(start))
        };
        let is_mention = |start: &usize| {
            let (before, after) = (&text[..*start], &text[start + name.len()..]);
            let begins_tag = after
                .strip_prefix('.')
                .is_some_and(|rest| rest.starts_with(|letter| is_in_name(letter) || letter == '%'));
            let stands_alone = before.ends_with([':', '\'', '"']) && after.starts_with(['\'', '"', '@', '=']);
            !before.ends_with(|letter| is_in_name(letter) || "./".contains(letter))
                && (begins_tag || stands_alone)
        };
        text.match_indices(&name.to_ascii_lowercase())
            .map(|(start, _)| start)
            .filter(is_wordy)
            .filter(is_mention)
            .collect()
    }

    /// Each device and field whose value is this name.
    fn fields_naming(&self, name: &str) -> Vec<(String, String)> {
        let mut found = Vec::new();
        for entry in self.entries(Section::Devices) {
            let sockets = Kind::named(entry.kind()).into_iter().flat_map(|kind| kind.sockets);
            let fields = sockets.map(|socket| socket.field).chain(DEVICE_FIELDS);
            let naming =
                fields.filter(|field| entry.string(field).is_some_and(|to| to.eq_ignore_ascii_case(name)));
            found.extend(naming.map(|field| (entry.name.clone(), field.to_owned())));
        }
        found
    }

    fn tag_mentions(&self, node: &str) -> Vec<Mention> {
        let (text, prefix) = (&self.0, format!("{}.", node.to_ascii_lowercase()));
        let mut mentions = Vec::new();
        let mut look = |list: &Outline, spans: &dyn Fn(&Item) -> Vec<Range<usize>>| {
            for item in &list.items {
                let names_it = |span: &Range<usize>| {
                    unquoted(&text[span.clone()])
                        .is_some_and(|tag| tag.to_ascii_lowercase().starts_with(&prefix))
                };
                let own = spans(item).into_iter().filter(names_it);
                mentions.extend(own.map(|span| Mention { span, list: list.clone(), item: item.clone() }));
            }
        };
        let parts = |item: &Item| Outline::of(text, item.value.clone());
        let ends =
            |wire: &Item| parts(wire).into_iter().flat_map(|wire| wire.items).map(|end| end.value).collect();
        self.part("wires").iter().for_each(|wires| look(wires, &ends));
        self.part("set").iter().for_each(|values| look(values, &|value| vec![value.key_span.clone()]));
        let panels = self.part("panels").into_iter().flat_map(|panels| panels.items);
        for tags in panels.filter_map(|panel| parts(&panel)).chain(self.part("scope")) {
            look(&tags, &|tag| vec![tag.value.clone()]);
        }
        mentions
    }
}
