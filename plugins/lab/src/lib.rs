//! Scene files, and building a lab from them.
