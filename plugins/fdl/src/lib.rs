//! Frames and line timing that EPSNET and Profibus share.
