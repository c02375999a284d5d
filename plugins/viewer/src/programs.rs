//! Loading another program into a PLC. It is compiled on a thread of its own.

use std::collections::HashMap;

use crossbeam_channel::{Receiver, Sender};
use egui::Ui;
use labtwin_core::NodeId;
use labtwin_lab::Setup;
use labtwin_plc::Loaded;
use labtwin_runner::Control;
use labtwin_text::{Diagnostics, Location, text};

use crate::file_dialog::Chooser;
use crate::session::Session;
use crate::toasts::{Message, Toasts};

type Compiled = (NodeId, Location, Result<Loaded, Diagnostics>);

pub struct Programs {
    locations: HashMap<NodeId, Location>,
    chooser: Chooser<NodeId>,
    results: (Sender<Compiled>, Receiver<Compiled>),
}

impl Programs {
    pub fn new(setup: &Setup) -> Self {
        let located = setup.programs.iter().filter_map(|program| {
            Some((NodeId(setup.device_index(&program.device).ok()? as u16), program.location.clone()?))
        });
        Self {
            locations: located.collect(),
            chooser: Chooser::default(),
            results: crossbeam_channel::unbounded(),
        }
    }

    pub fn location(&self, plc: NodeId) -> Option<&Location> {
        self.locations.get(&plc)
    }

    pub fn ask_for_file(&mut self, plc: NodeId) {
        self.chooser.ask(plc, &ui_text!("ui-load-program-title"), &["mos"]);
    }

    pub fn show_dialog(&mut self, ui: &Ui, session: &Session) {
        if let Some((plc, path)) = self.chooser.show(ui.ctx()) {
            self.load(session, plc, Location::disk(path));
        }
    }

    pub fn load(&self, session: &Session, plc: NodeId, location: Location) {
        let (results, waker) = (self.results.0.clone(), session.waker.clone());
        std::thread::spawn(move || {
            let loaded = labtwin_plc::load(&location, labtwin_plc::Dialect::Mosaic, &Location::read_source);
            let _ = results.send((plc, location, loaded));
            waker.now();
        });
    }

    pub fn refresh(&mut self, session: &Session, toasts: &mut Toasts) {
        for (plc, location, loaded) in self.results.1.try_iter() {
            let problems = loaded.map(|Loaded { program, warnings }| {
                session.send(Control::LoadProgram(plc, program));
                let content =
                    text!("ui-program-loaded", name = location.name(), plc = &**session.node(plc).name())
                        .into();
                toasts.add(Message { origin: None, content, is_good_news: true });
                self.locations.insert(plc, location);
                warnings
            });
            let (Ok(problems) | Err(problems)) = problems;
            problems.iter().rev().for_each(|problem| toasts.add(problem.clone()));
        }
    }
}
