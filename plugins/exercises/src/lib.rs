//! Checks, grading and reports.
