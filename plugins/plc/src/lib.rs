//! PLCs and the programs that they run.
