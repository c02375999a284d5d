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
