//! What stands for the outside in the lab.

use labtwin_core::describe::{Health, Status};
use labtwin_core::{
    Device, DevicePlan, Lab, LinkEvent, Model, Presence, SimDuration, StateHasher, TagDef, tags_from_table,
};
use labtwin_lab::Setup;
use labtwin_links::{LineSettings, LinkUrl, Transport};
use labtwin_text::{Text, text};

/// What a link is asked for.
pub struct Site<'a> {
    pub setup: &'a Setup,
    /// The bus or the device, as the scene spells it.
    pub target: &'a str,
    pub url: &'a LinkUrl,
}

impl Site<'_> {
    /// The devices on the link's bus.
    pub fn devices(&self) -> impl Iterator<Item = &DevicePlan> {
        self.setup
            .plan
            .devices
            .iter()
            .filter(|device| device.attachments.iter().any(|cable| cable.bus == self.target))
    }

    pub fn latency(&self) -> SimDuration {
        SimDuration(self.url.latency().as_nanos() as u64)
    }
}

/// Serves a link to a device, which has no bus to carry it.
///
/// It runs on the lab's thread, outside the lab's state. It changes the lab by commands, so a run still replays.
pub trait Service: Send {
    /// Something has happened on the link.
    fn hear(&mut self, lab: &mut Lab, link: &Transport, event: LinkEvent);

    /// A tick has ended, or a command has been carried out.
    fn tick(&mut self, _lab: &mut Lab, _link: &Transport) {}

    /// The link is about to close. What it sends now still leaves.
    fn close(&mut self, _lab: &mut Lab, _link: &Transport) {}

    /// The link has closed, and the lab goes on without it.
    fn leave(&mut self, _lab: &mut Lab) {}
}

/// A link's own device, and what its transport needs to know.
pub struct Station {
    /// It has no name and no cable yet.
    plan: DevicePlan,
    /// One for each of its cables to the bus.
    presences: Vec<Presence>,
    pub service: Option<Box<dyn Service>>,
    pub line: LineSettings,
    pub expects_replies: bool,
    pub can_move: bool,
}

impl Station {
    /// A model on the link's bus, which gets the link's events.
    pub fn on_bus(model: impl Device, presence: Presence) -> Self {
        Self {
            plan: DevicePlan::new("", model),
            presences: vec![presence],
            service: None,
            line: LineSettings::default(),
            expects_replies: false,
            can_move: false,
        }
    }

    /// A service that gets the link's events. `kind` names it in the lab's tree.
    pub fn service(kind: Text, service: impl Service + 'static) -> Self {
        Self {
            presences: Vec::new(),
            service: Some(Box::new(service)),
            ..Self::on_bus(Plug(kind), Presence::Visitor)
        }
    }

    /// Plugs its next port into the same bus.
    pub fn and_as(mut self, presence: Presence) -> Self {
        self.presences.push(presence);
        self
    }

    /// How a serial port is set where the URL does not say.
    pub fn line(self, line: LineSettings) -> Self {
        Self { line, ..self }
    }

    /// The link has failed if what it sends gets no answer.
    pub fn expects_replies(self) -> Self {
        Self { expects_replies: true, ..self }
    }

    /// The window offers the permit to move, and the stop.
    pub fn moving(self, can_move: bool) -> Self {
        Self { can_move, ..self }
    }

    pub fn plan(&self, name: &str, target: &str) -> DevicePlan {
        let plan = DevicePlan { name: name.to_owned(), ..self.plan.clone() };
        self.presences.iter().fold(plan, |plan, presence| plan.on(target, *presence))
    }
}

/// A service's place in the lab.
#[derive(Clone)]
struct Plug(Text);

static NO_TAGS: &[TagDef<Plug>] = &[];

impl Model for Plug {
    fn kind(&self) -> Text {
        self.0.clone()
    }

    fn status(&self) -> Status {
        Status::new(Health::Real, text!("link-status-open"))
    }

    tags_from_table!(NO_TAGS);

    fn hash_state(&self, _: &mut StateHasher) {}
}

impl Device for Plug {}
