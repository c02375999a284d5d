//! Modbus register maps.
