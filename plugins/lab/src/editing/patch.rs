//! Adding and removing one item, in the manner of the text around it.

use super::outline::{Item, Outline};

const INDENT: &str = "    ";

fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |newline| newline + 1)
}

/// The blanks with which the line at this place begins.
fn indent_at(text: &str, at: usize) -> &str {
    let line = &text[line_start(text, at)..at];
    &line[..line.len() - line.trim_start().len()]
}

/// Adds `written` as the last item. The first item of all gets a line of its own if `wants_lines`.
pub fn append(text: &mut String, outline: &Outline, written: &str, wants_lines: bool) {
    let (end, last) = (outline.inside.end, outline.items.last());
    let closing_line = line_start(text, end);
    let closes_alone = closing_line > outline.inside.start && text[closing_line..end].trim().is_empty();
    let outer = indent_at(text, end).to_owned();
    let indented = |indent: &str| format!("{indent}{},\n", written.replace('\n', &format!("\n{indent}")));
    match last {
        _ if closes_alone => {
            let sibling = last.map(|last| indent_at(text, last.key_span.start));
            let sibling = sibling.filter(|indent| indent.len() > outer.len()).map(str::to_owned);
            text.insert_str(closing_line, &indented(&sibling.unwrap_or(outer + INDENT)));
            if let Some(last) = last.filter(|last| last.comma_end.is_none()) {
                text.insert(last.value.end, ',');
            }
        }
        Some(last) => text.insert_str(last.value.end, &format!(", {written}")),
        None if wants_lines => {
            text.insert_str(end, &format!("\n{}{outer}", indented(&format!("{outer}{INDENT}"))))
        }
        None => text.insert_str(end, written),
    }
}

/// An item with lines of its own takes them along, with the comments that describe it.
pub fn remove(text: &mut String, outline: &Outline, item: &Item) {
    let (start, end) = (item.key_span.start, item.comma_end.unwrap_or(item.value.end));
    let (mut first_line, rest) = (line_start(text, start), &text[end..outline.inside.end]);
    let rest_of_line = rest.split_once('\n').map(|(line, _)| line);
    let ends_line = rest_of_line.filter(|line| line.trim().is_empty() || line.trim_start().starts_with("//"));
    let span = match ends_line.filter(|_| text[first_line..start].trim().is_empty()) {
        Some(line) => {
            let before = outline.items.iter().rfind(|other| other.value.end <= start);
            let limit =
                before.map_or(outline.inside.start, |other| other.comma_end.unwrap_or(other.value.end));
            while let Some(above) = Some(line_start(text, first_line - 1)).filter(|above| *above >= limit)
                && text[above..first_line].trim_start().starts_with("//")
                && !text[above..first_line].contains("*/")
            {
                first_line = above;
            }
            first_line..end + line.len() + 1
        }
        None if item.comma_end.is_some() => start..end + rest.len() - rest.trim_start_matches(' ').len(),
        None => text[..start].trim_end_matches(' ').strip_suffix(',').map_or(start, str::len)..end,
    };
    text.replace_range(span, "");
}
