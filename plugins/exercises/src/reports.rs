//! Results as CSV, JUnit and HTML. Names and messages stay text in all three.

use labtwin_core::SimTime;
use labtwin_lab::Setup;
use labtwin_text::{Diagnostics, Language, text};

use crate::rules::shown;
use crate::trial::rounded;
use crate::{Mark, Outcome, Verdict};

const STYLE: &str = "body{font:15px/1.5 system-ui,sans-serif;max-width:760px;margin:2em auto;padding:0 1em;color:#24272c}\
    section{border-left:4px solid #12803f;padding:.1em 1em;margin:1em 0;background:#f5f6f8}section.missed{border-color:#c8271e}\
    h2{font-size:1.05em}h2 span{float:right}pre{white-space:pre-wrap}svg{width:100%;display:block}\
    svg text{font-size:11px;fill:#626873}polyline{fill:none;stroke:#1558bc;stroke-width:1.5}";

fn escaped(words: impl ToString) -> String {
    quick_xml::escape::escape(words.to_string().replace(
        |letter: char| (letter.is_control() && letter != '\n') || letter > '\u{FFFD}' && letter <= '\u{FFFF}',
        " ",
    ))
    .into_owned()
}

/// With a byte order mark, semicolons and decimal commas, which is how a Czech spreadsheet opens it by a double click.
pub fn marks_csv(setup: &Setup, marks: &[Mark]) -> Vec<u8> {
    // A spreadsheet would run text that starts like a formula.
    let words = |words: String| {
        if words.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{words}") } else { words }
    };
    let number = |points: &f64| rounded(*points).to_string().replace('.', ",");
    let goals = (1..)
        .zip(setup.checks.iter().flat_map(|check| &check.goals))
        .map(|(place, goal)| format!("{place}. {}", goal.goal));
    let heading = ["student".to_owned()]
        .into_iter()
        .chain(goals)
        .chain(["total", "note", "version"].map(str::to_owned))
        .collect();
    let row = |mark: &Mark| {
        let notes = mark.notes.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ");
        let end = [number(&mark.total()), words(notes), format!("labtwin {}", env!("CARGO_PKG_VERSION"))];
        [words(mark.student.clone())]
            .into_iter()
            .chain(mark.points.iter().map(number))
            .chain(end)
            .collect::<Vec<String>>()
    };
    let mut table = csv::WriterBuilder::new()
        .delimiter(b';')
        .terminator(csv::Terminator::CRLF)
        .from_writer("\u{feff}".as_bytes().to_vec());
    [heading]
        .into_iter()
        .chain(marks.iter().map(row))
        .for_each(|row| table.write_record(row).expect("every row has the same cells"));
    table.into_inner().expect("memory takes any bytes")
}

/// One test case for each goal.
pub fn junit(setup: &Setup, outcome: &Outcome) -> String {
    let (name, failures) =
        (escaped(&setup.title), outcome.verdicts.iter().filter(|verdict| verdict.failure.is_some()).count());
    let case = |verdict: &Verdict| {
        let failure = verdict
            .explanation()
            .map(|how| format!("<failure message=\"{}\">{}</failure>", escaped(how), escaped(&verdict.hint)));
        format!(
            "    <testcase classname=\"{name}\" name=\"{}\">{}</testcase>\n",
            escaped(&verdict.goal),
            failure.unwrap_or_default()
        )
    };
    let (tests, cases) = (outcome.verdicts.len(), outcome.verdicts.iter().map(case).collect::<String>());
    let suite = format!(
        "  <testsuite name=\"{name}\" tests=\"{tests}\" failures=\"{failures}\">\n{cases}  </testsuite>\n"
    );
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n{suite}</testsuites>\n")
}

fn plot((name, points): &(String, Vec<(SimTime, f64)>)) -> String {
    let finite = || points.iter().filter(|(_, level)| level.is_finite());
    let (least, most) = finite().fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), (_, level)| {
        (least.min(*level), most.max(*level))
    });
    let Some((end, _)) = finite().next_back().filter(|(end, _)| *end > SimTime::ZERO) else {
        return String::new();
    };
    let point = |(time, level): &(SimTime, f64)| {
        let height = if most > least { (level - least) / (most - least) } else { 0.5 };
        format!("{:.1},{:.1} ", 630.0 * time.0 as f64 / end.0 as f64, 56.0 - 38.0 * height)
    };
    let (line, [least, most]) =
        (finite().map(point).collect::<String>(), [least, most].map(|level| shown(&level.into())));
    format!(
        "<svg viewBox=\"0 0 720 64\"><text y=\"11\">{} · 0 – {end} s</text><polyline points=\"{line}\"/>\
        <text x=\"640\" y=\"24\">{most}</text><text x=\"640\" y=\"58\">{least}</text></svg>",
        escaped(name)
    )
}

fn section((number, verdict): (usize, &Verdict)) -> String {
    let (class, mark, earned) =
        if verdict.failure.is_none() { ("met", "✓", verdict.points) } else { ("missed", "✗", 0.0) };
    let how = verdict
        .explanation()
        .map(|how| format!("<p>{}</p><p><b>{}</b></p>", escaped(how), escaped(&verdict.hint)));
    let (goal, points, plots) =
        (escaped(&verdict.goal), verdict.points, verdict.plots.iter().map(plot).collect::<String>());
    format!(
        "<section class=\"{class}\"><h2>{mark} {number}. {goal}<span>{earned} / {points}</span></h2>{}{plots}</section>\n",
        how.unwrap_or_default()
    )
}

/// A student's own page.
pub fn page(
    setup: &Setup,
    student: &str,
    outcome: Result<&Outcome, &Diagnostics>,
    recording: Option<&str>,
) -> String {
    let body = match outcome {
        Ok(outcome) => {
            let (earned, all) = outcome.score();
            let score = escaped(text!("check-score", earned = earned.to_string(), all = all.to_string()));
            format!("<p>{score}</p>\n{}", (1..).zip(&outcome.verdicts).map(section).collect::<String>())
        }
        Err(problems) => format!(
            "<section class=\"missed\"><h2>{}</h2><pre>{}</pre></section>\n",
            escaped(text!("report-zero")),
            escaped(problems)
        ),
    };
    let link = recording.map(|name| {
        format!(
            "<p><a href=\"./{}\">{}</a></p>\n",
            escaped(name),
            escaped(text!("report-recording", name = name))
        )
    });
    let (title, language) = (escaped(format!("{student} – {}", setup.title)), Language::current().code());
    format!(
        "<!DOCTYPE html>\n<html lang=\"{language}\"><head><meta charset=\"utf-8\"><title>{title}</title><style>{STYLE}</style></head>\n\
        <body><h1>{title}</h1>\n{body}{}</body></html>\n",
        link.unwrap_or_default()
    )
}
