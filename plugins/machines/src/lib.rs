//! The machines that PLCs move.
