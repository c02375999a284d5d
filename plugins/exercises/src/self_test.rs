//! Showing that an exercise tells right from wrong.

use labtwin_lab::{Setup, WRONG, with_starter};
use labtwin_text::{Diagnostics, Text, text};

use crate::{Outcome, check};

fn first_missed(outcome: &Outcome) -> Option<usize> {
    outcome.verdicts.iter().position(|verdict| verdict.failure.is_some()).map(|place| place + 1)
}

/// A line for the solution, the starter and each wrong answer, with whether it is as it should be.
///
/// A wrong answer lies in `wrong/`, and its name begins with the number of the first goal that it must miss.
pub fn self_test(setup: &Setup, seed: u64) -> Result<Vec<(bool, Text)>, Diagnostics> {
    let solution = check(setup, seed)?;
    if with_starter(&setup.source.text) == setup.source.text {
        return Ok(vec![(false, text!("self-test-no-solution"))]);
    }
    if solution.problems.has_errors() {
        return Err(solution.problems);
    }
    let missed = |outcome: &Outcome, name: Text| match first_missed(outcome) {
        Some(number) => {
            let verdict = &outcome.verdicts[number - 1];
            text!(
                "self-test-misses",
                name = name,
                number = number,
                goal = verdict.goal.to_string(),
                how = verdict.explanation().unwrap_or(Text::verbatim(""))
            )
        }
        None => text!("self-test-passes", name = name),
    };
    let starter = check(&Setup::load_text(&setup.location, &with_starter(&setup.source.text), &[])?, seed)?;
    let mut lines = vec![
        (solution.has_passed(), missed(&solution, text!("self-test-solution"))),
        (!starter.has_passed(), missed(&starter, text!("self-test-starter"))),
    ];
    for answer in setup.location.parent().join(WRONG).entries() {
        let (name, _) = setup.handed_in().ok_or_else(|| text!("grade-no-hand-in"))?;
        let outcome = check(&Setup::load(&setup.location, &[(name.to_owned(), answer.clone())])?, seed)?;
        let wanted = answer
            .name()
            .split(|letter: char| !letter.is_ascii_digit())
            .next()
            .and_then(|digits| digits.parse::<usize>().ok());
        let is_right =
            first_missed(&outcome).is_some_and(|first| wanted.is_none_or(|wanted| wanted == first));
        lines.push((is_right, missed(&outcome, Text::verbatim(format!("{WRONG}/{}", answer.name())))));
    }
    Ok(lines)
}
