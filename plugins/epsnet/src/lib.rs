//! EPSNET services, master, slave and UDP framing.
