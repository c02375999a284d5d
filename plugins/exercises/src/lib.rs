//! Checks, grading and reports.
//!
//! [`check`] runs a scene's checks, each from a cold start under its variants and seeds, and gives a [`Verdict`] for
//! each goal. [`grade`] does that for a class, whose submissions are each shut in an archive in memory.

mod class;
mod expression;
mod grading;
mod reports;
mod rules;
mod self_test;
mod submission;
#[cfg(test)]
mod tests;
mod trial;

pub use grading::{Grading, Mark, grade};
pub use reports::{junit, marks_csv};
pub use self_test::self_test;
pub use submission::hand_in;
pub use trial::{Failure, Outcome, Verdict, check, problems};
