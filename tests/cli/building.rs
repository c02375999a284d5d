//! Building a scene by mouse, in a real window.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::{Desk, Ran, assert_holds};

const SCENE: &str = "labtwin/my-scene/scene.ron";

/// Ends its process when the test ends, however that is.
struct Started(Child);

impl Drop for Started {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

struct Window<'a> {
    desk: &'a Desk,
    display: String,
    _processes: [Started; 2],
}

impl<'a> Window<'a> {
    fn open(desk: &'a Desk) -> Self {
        let mut server = Command::new("Xvfb");
        server.args(["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1366x768x24"]);
        let mut server = Started(server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (display, mut labtwin) = (format!(":{number}"), desk.command("--lang en"));
        labtwin.env("DISPLAY", &display).env("HOME", desk.path("")).env("LABTWIN_FRAME_TIMES", "1");
        labtwin.stderr(File::create(desk.path("frames")).unwrap());
        Self { desk, display, _processes: [Started(labtwin.spawn().unwrap()), server] }
    }

    fn xdotool(&self, line: &str) {
        Ran::of(Command::new("xdotool").env("DISPLAY", &self.display).args(line.split(' '))).succeeds();
    }

    /// An idle window draws only while the pointer moves. The limit only ends a test that has failed.
    #[track_caller]
    fn hover_until(&self, (x, y): (u32, u32), is_done: impl Fn() -> bool) {
        let limit = Instant::now() + Duration::from_secs(120);
        while !is_done() {
            assert!(Instant::now() < limit, "it never came: {:?}", self.desk.files("."));
            self.xdotool(&format!("mousemove {} {y} sleep 0.02 mousemove {x} {y} sleep 0.02", x + 1));
        }
    }

    fn click(&self, places: &[(u32, u32)]) {
        let frames = || self.desk.read("frames").matches("frame ").count();
        for place in places {
            for action in ["sleep 0", "click 1"] {
                let before = frames();
                self.xdotool(action);
                self.hover_until(*place, || frames() > before + 12);
            }
        }
    }
}

#[test]
fn a_scene_that_is_built_by_mouse_is_saved_and_runs() {
    if std::env::var_os("CI").is_none() && Command::new("xdotool").arg("version").output().is_err() {
        return eprintln!("skipped: xdotool is not installed");
    }
    let (new_scene, add, button, lamp) = ((98, 140), (300, 82), (857, 270), (850, 292));
    let from_contact = [(1340, 245), (1305, 275), (1240, 331)];
    let to_lamp = [(1340, 274), (1305, 332), (1240, 360)];
    let (lay_the_wire, save) = ((1108, 303), (1008, 82));

    let desk = Desk::new();
    let window = Window::open(&desk);
    window.click(&[new_scene, add, button, add, lamp]);
    window.click(&from_contact);
    window.click(&to_lamp);
    window.click(&[lay_the_wire]);
    assert!(!desk.read(SCENE).contains("Lamp"));
    window.click(&[save]);
    window.hover_until(save, || desk.read(SCENE).contains("Lamp"));

    assert_holds(&desk.read(SCENE), r#"(from: "button.contact", to: "lamp.on")"#);
    let run = format!("run {SCENE} --for 300ms --set button.pressed=1@100ms --set button.pressed=0@200ms");
    assert_eq!(desk.edges(&run, "lamp.on").len(), 2);
}
