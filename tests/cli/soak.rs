//! The short form of `scripts/soak`.

use crate::support::python_peers;

#[test]
fn the_demonstrations_recover_from_seeded_faults_and_do_not_grow() {
    python_peers("soak");
}
