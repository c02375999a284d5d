//! Links, against peers that share no code with labtwin.

use crate::support::python_peers;

#[test]
fn a_python_client_reaches_the_simulated_plc() {
    python_peers("test_listener");
}

#[test]
fn the_arm_and_the_client_reach_a_python_plc() {
    python_peers("test_bridge");
}

#[test]
fn python_canopen_uses_the_drive_and_plays_a_real_one() {
    python_peers("test_can_links");
}

#[test]
fn modbus_peers_read_the_plc_and_drive_the_arm() {
    python_peers("test_modbus");
}

#[test]
fn a_python_client_goes_through_the_translator_and_over_serial_lines() {
    python_peers("test_translator");
}
