//! The window's side of one run: the newest snapshot, the selection, and the way to send commands.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crossbeam_channel::Receiver;
use labtwin_core::{Command, Node, NodeId, SimDuration, SimTime, Tag, TagInfo, Value};
use labtwin_lab::{Setup, Toolchain};
use labtwin_plc::Line;
use labtwin_runner::{Control, Outcome, Remote, Report, Run, Snapshot};
use labtwin_text::Diagnostic;

use crate::wake::Waker;

/// A click must outlast a bus cycle and a scan, however short it was.
const SHORTEST_PRESS: SimDuration = SimDuration::from_millis(60);
/// While nothing moves, numbers are brought up to date only this often.
const CALM_PERIOD: Duration = Duration::from_millis(200);
const MAX_CHANNELS: usize = 32;
const WAITING_REPORTS: usize = 1000;

/// A device or bus, and perhaps one of its tags.
#[derive(Debug, Clone, PartialEq)]
pub struct Selection {
    pub node: NodeId,
    pub tag: Option<String>,
}

/// A momentary button that is down.
struct Press {
    node: NodeId,
    tag: &'static str,
    since: SimTime,
    is_held: bool,
}

/// Tags by name are slow to find, and stay good for one revision of the lab.
#[derive(Default)]
struct Found {
    lists: HashMap<NodeId, Rc<[TagInfo]>>,
    named: HashMap<(NodeId, String), Option<TagInfo>>,
}

pub struct Session {
    pub setup: Setup,
    pub snapshot: Snapshot,
    pub selection: Selection,
    /// The full names of the tags in the watch list.
    pub watched: Vec<String>,
    /// The full names of the scope's channels.
    pub scoped: Vec<String>,
    /// A part of the window that is to be saved as a PNG.
    pub picture: Option<(egui::Rect, std::path::PathBuf)>,
    /// Those of the command line.
    pub first_breakpoints: Vec<(NodeId, Line)>,
    /// The devices whose primitives are logged.
    pub logged: Vec<NodeId>,
    pub waker: Waker,
    /// What the user did wrong in this frame, for the shell to show.
    pub complaints: Vec<Diagnostic>,
    remote: Remote,
    reports: Receiver<Report>,
    found: RefCell<Found>,
    presses: Vec<Press>,
    is_lively: bool,
}

impl Session {
    pub fn start(mut run: Run, echo: fn(&Report), waker: Waker) -> Self {
        let (setup, first_breakpoints) = (run.setup().clone(), run.breakpoints().to_vec());
        let logged = run.logged().clone();
        let (sender, reports) = crossbeam_channel::bounded(WAITING_REPORTS);
        let wakes = waker.clone();
        let remote = run.spawn(true, move |report| {
            echo(&report);
            if !matches!(report, Report::News) {
                let _ = sender.try_send(report);
            }
            wakes.now();
        });
        let (snapshot, watched, complaints, found, presses) = Default::default();
        let machine = setup.plan.devices.iter().position(|device| device.model.moves());
        let selection = Selection { node: NodeId(machine.unwrap_or(0) as u16), tag: None };
        Self {
            scoped: setup.scope.clone(),
            picture: None,
            setup,
            snapshot,
            selection,
            watched,
            first_breakpoints,
            logged,
            waker,
            complaints,
            remote,
            reports,
            found,
            presses,
            is_lively: true,
        }
    }

    /// Takes the snapshot that waits. Returns whether there was one.
    pub fn refresh(&mut self) -> bool {
        let Some(snapshot) = self.remote.snapshot() else { return false };
        if snapshot.revision != self.snapshot.revision {
            self.found.take();
        }
        if snapshot.resets != self.snapshot.resets {
            self.presses.clear();
        }
        if self.selection.node.index() >= snapshot.nodes.len() {
            self.select(NodeId(0));
        }
        self.snapshot = snapshot;
        true
    }

    /// Keeps a lab that starts again from flashing an empty window.
    pub fn wait_for_snapshot(&mut self) {
        let began = Instant::now();
        while !self.refresh() && began.elapsed() < CALM_PERIOD {
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    pub fn reports(&self) -> Vec<Report> {
        self.reports.try_iter().collect()
    }

    pub fn close(self) -> Outcome {
        self.remote.quit()
    }

    pub fn send(&self, control: Control) {
        self.remote.send(control);
    }

    /// Says whether anything moves, and so how often the window wants to look.
    pub fn set_lively(&mut self, is_lively: bool) {
        if std::mem::replace(&mut self.is_lively, is_lively) != is_lively {
            self.send(Control::Watch(if is_lively { Duration::ZERO } else { CALM_PERIOD }));
        }
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.snapshot.nodes[id.index()]
    }

    /// Every node but the links that have been closed.
    pub fn nodes(&self) -> impl Iterator<Item = (NodeId, &Node)> {
        let planned = self.setup.plan.devices.len() + self.setup.plan.buses.len();
        let is_shown = move |id: &NodeId| {
            id.index() < planned || self.snapshot.links.iter().any(|link| link.node == *id)
        };
        (0..).map(NodeId).zip(&self.snapshot.nodes).filter(move |(id, _)| is_shown(id))
    }

    pub fn find_node(&self, name: &str) -> Option<NodeId> {
        self.nodes().find(|(_, node)| node.name().eq_ignore_ascii_case(name)).map(|(id, _)| id)
    }

    /// The selected node if it fits, or else the scene's first that does.
    pub fn selected_or_first(&self, fits: impl Fn(&Node) -> bool) -> Option<NodeId> {
        let selected = self.nodes().filter(|(id, _)| *id == self.selection.node);
        selected.chain(self.nodes()).find(|(_, node)| fits(node)).map(|(id, _)| id)
    }

    /// The PLC that the editor and the steps are about: the selected one, the student's, or the first.
    pub fn plc(&self) -> Option<NodeId> {
        let is_selected = |id: NodeId| id == self.selection.node;
        let students = self.setup.handed_in().map(|(name, _)| name);
        self.nodes()
            .filter(|(_, node)| Toolchain::of(node).is_some())
            .min_by_key(|(id, node)| (!is_selected(*id), Some(&**node.name()) != students))
            .map(|(id, _)| id)
    }

    pub fn watch(&mut self, tag: &Tag) {
        let name = self.full_name(tag.node, &tag.info.name);
        if !self.watched.contains(&name) {
            self.watched.push(name);
        }
    }

    pub fn add_to_scope(&mut self, name: String) {
        match self.scoped.iter().any(|known| known.eq_ignore_ascii_case(&name)) {
            true => {}
            false if self.scoped.len() < MAX_CHANNELS => self.scoped.push(name),
            false => self.complaints.push(labtwin_text::text!("ui-scope-full", limit = MAX_CHANNELS).into()),
        }
        self.waker.now();
    }

    pub fn set_logged(&mut self, device: NodeId, is_logged: bool) {
        self.logged.retain(|other| *other != device);
        self.logged.extend(is_logged.then_some(device));
        self.send(Control::Log(self.logged.clone()));
    }

    pub fn select(&mut self, node: NodeId) {
        self.selection = Selection { node, tag: None };
    }

    pub fn tags(&self, node: NodeId) -> Rc<[TagInfo]> {
        Rc::clone(self.found.borrow_mut().lists.entry(node).or_insert_with(|| self.node(node).tags().into()))
    }

    /// Finds a tag by its name without the node's.
    pub fn tag(&self, node: NodeId, name: &str) -> Option<Tag> {
        let mut found = self.found.borrow_mut();
        let info =
            found.named.entry((node, name.to_owned())).or_insert_with(|| self.node(node).find_tag(name).ok());
        info.clone().map(|info| Tag { node, info })
    }

    /// Finds a tag by its full name.
    pub fn full_tag(&self, name: &str) -> Option<Tag> {
        name.match_indices('.').find_map(|(dot, _)| self.tag(self.find_node(&name[..dot])?, &name[dot + 1..]))
    }

    pub fn read(&self, tag: &Tag) -> Value {
        self.node(tag.node).read(tag.info.key)
    }

    pub fn is_forced(&self, tag: &Tag) -> bool {
        self.node(tag.node).is_forced(tag.info.key)
    }

    pub fn full_name(&self, node: NodeId, tag: &str) -> String {
        format!("{}.{tag}", self.node(node).name())
    }

    pub fn set(&self, node: NodeId, tag: &str, value: impl Into<Value>) {
        self.send(Control::Command(Command::Set(self.full_name(node, tag), value.into())));
    }

    /// Writes a tag once, or changes the value that it is forced to.
    pub fn write(&self, tag: &Tag, value: Value) {
        if self.is_forced(tag) {
            self.force(tag, Some(value))
        } else {
            self.set(tag.node, &tag.info.name, value)
        }
    }

    /// `None` lets go.
    pub fn force(&self, tag: &Tag, value: Option<Value>) {
        let name = self.full_name(tag.node, &tag.info.name);
        self.send(Control::Command(match value {
            Some(value) => Command::Force(name, value),
            None => Command::Release(name),
        }));
    }

    /// Keeps a momentary button down. It comes up once a frame passes without this call.
    pub fn hold(&mut self, node: NodeId, tag: &'static str) {
        match self.presses.iter_mut().find(|press| (press.node, press.tag) == (node, tag)) {
            Some(press) => press.is_held = true,
            None => {
                self.set(node, tag, true);
                self.presses.push(Press { node, tag, since: self.snapshot.now, is_held: true });
            }
        }
    }

    /// Ends a frame.
    pub fn let_go(&mut self) {
        for mut press in std::mem::take(&mut self.presses) {
            // The snapshot at the press may have been old, so time counts from when the press shows.
            let is_seen = self.tag(press.node, press.tag).is_some_and(|tag| self.read(&tag).is_true());
            let patience = SHORTEST_PRESS + if is_seen { SimDuration::ZERO } else { CALM_PERIOD.into() };
            let is_too_soon = self.snapshot.is_running && self.snapshot.now - press.since < patience;
            if std::mem::take(&mut press.is_held) || is_too_soon {
                self.presses.push(press);
            } else {
                self.set(press.node, press.tag, false);
            }
        }
    }
}
