//! The window, under a virtual display.

use std::process::Command;

use crate::support::{Desk, LABTWIN, Ran, labtwin};

/// Runs under Xvfb. Outside CI, a machine without it skips the test.
fn under_xvfb(desk: &Desk, line: &str) -> Option<Command> {
    if std::env::var_os("CI").is_none() && Command::new("xvfb-run").arg("--help").output().is_err() {
        eprintln!("skipped: xvfb-run is not installed");
        return None;
    }
    let mut command = Command::new("xvfb-run");
    command
        .args(["--auto-servernum", "--server-args=-screen 0 1366x768x24", LABTWIN])
        .args(line.split_whitespace());
    command.current_dir(desk.path("")).env("XDG_DATA_HOME", desk.path("data"));
    Some(command)
}

#[test]
fn a_screenshot_shows_the_orange_arm_and_the_window_changes_no_result() {
    let (desk, options) = (Desk::new(), "manipulator --for 5s --print arm.reach,arm.drop,epsnet.frames");
    let Some(mut command) = under_xvfb(&desk, &format!("{options} --screenshot shot.png")) else { return };
    assert_eq!(Ran::of(&mut command).succeeds().out, labtwin(&format!("run {options}")).out);
    let picture = image::open(desk.path("shot.png")).unwrap().to_rgb8();
    assert_eq!(picture.dimensions(), (1366, 768));
    let is_orange = |&&image::Rgb([red, green, blue]): &&image::Rgb<u8>| {
        red > 130 && green < red / 3 * 2 && green > 40 && blue < 70
    };
    assert!(picture.pixels().filter(is_orange).count() > 5000);
}

#[test]
fn with_no_graphics_driver_the_message_says_what_to_install() {
    let desk = Desk::new();
    let Some(mut command) = under_xvfb(&desk, "manipulator --screenshot shot.png") else { return };
    let ran = Ran::of(command.env("VK_ICD_FILENAMES", "none").env("VK_DRIVER_FILES", "none")).ends_with(1);
    // Some versions of xvfb-run join the two outputs.
    let said = format!("{}{}", ran.out, ran.err);
    assert!(said.contains("mesa-vulkan-drivers") && said.contains("labtwin run"), "{said}");
    assert!(!said.contains("panicked"), "{said}");
}

#[test]
fn no_display_and_wrong_calls_are_plain_messages() {
    let desk = Desk::new();
    Ran::of(desk.command("manipulator").env_remove("DISPLAY"))
        .ends_with(1)
        .says("no display")
        .says("labtwin run");
    let stale = Ran::of(desk.command("manipulator").env("DISPLAY", ":9876")).ends_with(1).says("no display");
    assert!(!stale.err.contains("XOpenDisplayFailed"));
    assert!(desk.read("data/labtwin/labtwin.log").contains("XOpenDisplayFailed"));
    assert!(desk.read("data/labtwin/labtwin.old.log").contains("no display"));
    Ran::of(desk.command("manipulator --screenshot a.png").env("DISPLAY", ":9876")).ends_with(1);
    assert!(desk.read("data/labtwin/labtwin.old.log").contains("XOpenDisplayFailed"));
    assert!(desk.read("data/labtwin/labtwin.log").contains("XOpenDisplayFailed"));
    desk.run("manipulator --screenshot a.png --link epsnet=udp-listen://:0")
        .ends_with(2)
        .says("--screenshot");
    desk.run("manipulator --screenshot nowhere/a.png").ends_with(2).says("cannot write");
    desk.run("--for 1s").ends_with(2).says("need a SCENE");
    desk.run("manipulater").ends_with(2).says("did you mean `manipulator`?");
}
