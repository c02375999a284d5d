//! The window: 3D view and panels.
