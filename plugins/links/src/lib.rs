//! Sockets that connect a lab to the outside.
