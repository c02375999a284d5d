//! The panels, worked through egui's accessibility tree, against a real lab.

use std::path::Path;
use std::time::{Duration, Instant};

use egui::{Shape, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use labtwin_core::{SimDuration, SimTime};
use labtwin_lab::{Setup, bundled_scenes, find_scene, with_starter};
use labtwin_runner::{Control, Options, Run};

use crate::bench::Bench;
use crate::layout::{self, Desk, Pane};
use crate::settings::Settings;
use crate::stage::Stage;
use crate::toasts::Toasts;
use crate::wake::Waker;
use crate::{docks, theme};

struct Window(Harness<'static, Bench>);

fn setup(name: &str) -> Setup {
    Setup::load(&find_scene(Path::new(name)).unwrap(), &[]).unwrap()
}

fn texts(shape: &Shape, found: &mut Vec<String>) {
    match shape {
        Shape::Text(text) => found.push(text.galley.text().to_owned()),
        Shape::Vec(shapes) => shapes.iter().for_each(|shape| texts(shape, found)),
        _ => {}
    }
}

impl Window {
    /// Paused, after it has run for at least this long.
    fn after(setup: Setup, millis: u64) -> Self {
        let (mut settings, mut toasts, mut stage, mut has_fonts) =
            (Settings::default(), Toasts::default(), Stage::default(), false);
        let options = Options { speed: Some(labtwin_runner::Speed::Times(10.0)), ..Options::default() };
        let bench =
            Bench::new(Run::prepare(setup, &options).unwrap(), |_| {}, Waker::start(|| {}), &settings);
        let draw = move |ui: &mut egui::Ui, bench: &mut Bench| {
            if !std::mem::replace(&mut has_fonts, true) {
                return theme::install(ui.ctx());
            }
            bench.refresh(&mut toasts, &mut settings);
            bench.show(ui, &mut stage);
        };
        let mut window = Self(Harness::builder().with_size(vec2(1366.0, 730.0)).build_ui_state(draw, bench));
        // Until the lab's first snapshot comes, an empty one stands at time zero.
        window.until(|window| !window.0.state().session.snapshot.nodes.is_empty());
        window.until(|window| window.now() >= SimTime::ZERO + SimDuration::from_millis(millis));
        window.0.state().session.send(Control::Pause);
        window.until(|window| !window.0.state().session.snapshot.is_running);
        window
    }

    fn now(&self) -> SimTime {
        self.0.state().session.snapshot.now
    }

    fn value(&self, tag: &str) -> f64 {
        let session = &self.0.state().session;
        session.read(&session.full_tag(tag).unwrap()).real()
    }

    fn texts(&self) -> Vec<String> {
        let mut found = Vec::new();
        self.0.output().shapes.iter().for_each(|clipped| texts(&clipped.shape, &mut found));
        found
    }

    fn shows(&self, words: &str) -> bool {
        self.texts().iter().any(|text| text.contains(words))
    }

    /// The limit only ends a test that has failed.
    #[track_caller]
    fn until(&mut self, is_done: impl Fn(&Self) -> bool) {
        let limit = Instant::now() + Duration::from_secs(60);
        self.0.step();
        while !is_done(self) {
            assert!(Instant::now() < limit, "it never came: {:?}", self.texts());
            std::thread::sleep(Duration::from_millis(10));
            self.0.step();
        }
    }

    fn open(&mut self, desk: Desk, pane: &Pane) {
        self.0.state_mut().bring_forward(desk, pane);
        self.0.run_steps(3);
    }

    fn click(&mut self, label: &str) {
        self.0.get_all_by_label_contains(label).last().unwrap().click();
        self.0.run_steps(3);
    }
}

#[test]
fn every_panel_of_every_station_draws_no_raw_message() {
    let mut seen = Vec::new();
    for scene in bundled_scenes()
        .iter()
        .filter(|scene| scene.number.is_none_or(|number| number == 8) && scene.name != "whole-lab")
    {
        let (setup, mut window) = (setup(&scene.name), Window::after(setup(&scene.name), 300));
        for (desk, pane) in Desk::ALL
            .into_iter()
            .filter(|desk| desk.is_useful(&setup))
            .flat_map(|desk| layout::panes(desk, &setup).into_iter().map(move |pane| (desk, pane)))
        {
            // That one would open the user's own database.
            if pane != Pane::Database {
                window.open(desk, &pane);
                let raw: Vec<String> = window
                    .texts()
                    .into_iter()
                    .filter(|text| text.starts_with("ui-") || text.contains("{$"))
                    .collect();
                assert!(raw.is_empty() && window.shows(&pane.title()), "{} {pane:?}: {raw:?}", scene.name);
                seen.push(pane);
            }
        }
    }
    assert!(
        [Pane::Sheet, Pane::Class2, Pane::Tester, Pane::Translator, Pane::Dictionary]
            .iter()
            .all(|pane| seen.contains(pane))
    );
}

#[test]
fn a_missed_goal_shows_its_hint_and_a_click_goes_to_its_moment() {
    let solved = setup("lift");
    let mut window = Window::after(
        Setup::load_text(&solved.location, &with_starter(&solved.source.text), &[]).unwrap(),
        0,
    );
    window.click("Check");
    window.until(|window| window.shows("1 of 3 points") && window.shows("Load a box"));
    window.click("Load a box");
    window.until(|window| window.now() == SimTime::ZERO + SimDuration::from_secs(24));
}

#[test]
fn going_back_shows_the_past_in_the_monitor_and_the_scope() {
    let mut window = Window::after(setup("tg-motion"), 2000);
    window.0.state().session.send(Control::Seek(SimTime(500_100_000)));
    window.until(|window| window.now() == SimTime(500_100_000));
    assert!(
        window.shows(&crate::tag_row::shown(&window.value("tg.servo[0].Position").into()))
            || window.shows("-70")
    );
    window.open(Desk::Machine, &Pane::Monitor);
    let times: Vec<f64> = window
        .texts()
        .iter()
        .filter(|text| text.len() == 8)
        .filter_map(|text| text.parse().ok())
        .filter(|time| (0.4..2.0).contains(time))
        .collect();
    assert!(times.contains(&0.500093) && times.iter().all(|time| *time < 0.5001), "{times:?}");
}

#[test]
fn the_servo_tester_enables_and_moves_a_drive_once_the_loader_has_stopped_the_module() {
    let mut window = Window::after(setup("tg-motion"), 500);
    window.open(Desk::Observer, &Pane::Tester);
    window.click(&format!("{}  Stop", egui_phosphor::regular::STOP));
    window.0.state().session.send(Control::Run);
    window.until(|window| window.value("servo1.enabled") == 0.0 && window.value("tg.servo[0].Mode") == 0.0);
    window.click(&format!("{}  Enable", egui_phosphor::regular::POWER));
    window.until(|window| window.value("servo1.enabled") == 1.0);
    assert!(window.value("servo1.position") < -50_000.0);
    window.click("Move to");
    window.until(|window| window.value("servo1.position") == 0.0);
}

#[test]
fn a_fault_is_listed_until_it_is_mended_and_the_monitor_counts_its_errors() {
    let mut window = Window::after(setup("profibus-dp"), 500);
    window
        .0
        .state()
        .session
        .send(Control::Command(labtwin_core::Command::Break("noise:dp=0.01".parse().unwrap())));
    window.0.state().session.send(Control::Run);
    window.open(Desk::Machine, &Pane::Faults);
    window.until(|window| window.shows("dp=0.01") && window.value("dp.errors") > 0.0);
    window.click("Mend");
    window.until(|window| window.value("dp.noise") == 0.0 && !window.shows("dp=0.01"));
    window.open(Desk::Machine, &Pane::Monitor);
    window.click("Errors");
    window.click(egui_phosphor::regular::CHART_BAR);
    assert!(window.shows("Frames") && window.shows("master"));
}

#[test]
fn an_arrangement_is_recalled_only_for_the_same_panels() {
    let (own, mut settings) = (setup("manipulator"), Settings::default());
    let mut tree = docks::recall(Desk::Machine, &own, &settings);
    docks::remember(Desk::Machine, &own, &tree, &mut settings);
    assert!(settings.layouts.is_empty());
    tree.make_active(|_, tile| matches!(tile, egui_tiles::Tile::Pane(Pane::Memory)));
    docks::remember(Desk::Machine, &own, &tree, &mut settings);
    let is_in_front = |setup: &Setup| {
        let tree = docks::recall(Desk::Machine, setup, &settings);
        tree.active_tiles().iter().any(|tile| tree.tiles.get_pane(tile) == Some(&Pane::Memory))
    };
    assert!(is_in_front(&own) && !is_in_front(&setup("profibus-dp")));
}

#[test]
fn a_scene_whose_program_has_errors_opens_and_starts_once_that_is_mended() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let program =
        "PROGRAM Main VAR_INPUT step : INT; END_VAR VAR twice : INT; END_VAR twice := 2 * step; END_PROGRAM";
    write(
        "scene.ron",
        r#"(version: 1, devices: {"plc": Tecomat(program: "main.st")}, set: {"plc.step": 21})"#,
    );
    write("main.st", &program.replace("* step", "* stpe"));
    let file = find_scene(folder.path()).unwrap();
    assert!(Setup::load(&file, &[]).is_err());
    let mut window = Window::after(Setup::load_to_edit(&file, file.read_source().unwrap(), &[]).unwrap(), 10);
    window.until(|window| window.shows("the PLC has none to run") && window.shows("stpe"));
    write("main.st", program);
    window.until(|window| !window.0.state().session.setup.has_broken_program());
    window.0.state().session.send(Control::Run);
    window.until(|window| window.value("plc.twice") == 42.0);
}

#[test]
fn an_answer_follows_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = labtwin_text::Location::disk(
        labtwin_lab::copy_scene("can-sdo-nmt", &folder.path().join("mine")).unwrap(),
    );
    let setup = Setup::load(&file, &[]).unwrap();
    let path = setup.sheet.as_ref().unwrap().location.to_string();
    let mut window = Window::after(setup, 10);
    window.open(Desk::Program, &Pane::Sheet);
    std::fs::write(path, "// Written elsewhere").unwrap();
    window.until(|window| window.shows("Written elsewhere"));
}
