//! TG Motion modules: checking and rewriting their WebAssembly, and running what passes.

#![no_main]

use std::sync::LazyLock;

use labtwin_core::{Command, SimDuration};
use labtwin_fuzz::{bundled, look_at, report, scene};
use labtwin_lab::{Runnable, Setup, program_fault};
use labtwin_tgmotion::Module;

labtwin_fuzz::target!(seeds, try_input);

static SCENE: LazyLock<Setup> = LazyLock::new(|| {
    scene(r#"(version: 1, buses: {"bus": ServoBus()}, devices: {"tg": TgMotion(), "servo": Servo()})"#)
});

fn seeds() -> Vec<Vec<u8>> {
    bundled(".tgm")
}

fn try_input(bytes: &[u8]) {
    let Ok(module) = Module::from_binary("main.tgm", bytes.to_vec()).map_err(report) else { return };
    assert_eq!(module.binary(), bytes);
    let mut lab = SCENE.start();
    let tg = lab.find_node("tg").unwrap();
    lab.apply(Command::Request(tg, Runnable::Module(module).request(false))).unwrap_or_else(report);
    lab.run_for(SimDuration::from_millis(20));
    program_fault(lab.node(tg)).cloned().into_iter().for_each(report);
    look_at(lab.node(tg));
}
