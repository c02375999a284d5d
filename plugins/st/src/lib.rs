//! Structured Text, compiled to WebAssembly.
