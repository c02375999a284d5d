//! The TG Motion Virtual PLC and its servos.
