//! The open links of a run. Each is a device in the lab, and [`table`] says which.

mod can;
mod epsnet;
mod link;
mod modbus;
mod observer;
mod profibus;
mod rs232;
mod station;
mod table;
mod view;

use crossbeam_channel::Sender;
use labtwin_core::{Command, Lab, Level, LinkEvent, NodeId, Notice, Peer};
use labtwin_lab::Setup;
use labtwin_links::{Arrival, Carrier, LineSettings, Transport};
use labtwin_text::{Diagnostic, text};
pub use link::{Link, is_sole_bridge};
use station::{Service, Site, Station};
pub use view::LinkView;

use crate::Report;
use crate::recording::Recipe;

pub const MAX_LINKS: usize = 16;

/// Tells one link from all others, even from a later one that takes its node over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LinkId(u64);

struct Open {
    id: LinkId,
    node: NodeId,
    target: String,
    transport: Transport,
    service: Option<Box<dyn Service>>,
    line: Option<LineSettings>,
    expects_replies: bool,
    can_move: bool,
    /// Its "ready" line has been given.
    is_announced: bool,
}

impl Open {
    fn view(&self) -> LinkView {
        LinkView {
            node: self.node,
            bus: self.target.clone(),
            url: self.transport.url().clone(),
            line: self.line,
            state: self.transport.state(),
            expects_replies: self.expects_replies,
            can_move: self.can_move,
        }
    }

    fn announce(&mut self) -> Report {
        self.is_announced = true;
        Report::LinkReady(self.target.clone(), self.transport.url().clone())
    }

    fn notice(&self, lab: &mut Lab, level: Level, message: Diagnostic) {
        let notice = Notice { time: lab.now(), from: self.node, level, message };
        lab.outputs().notices.push_back(notice);
    }
}

pub struct Links {
    open: Vec<Open>,
    /// The nodes of closed links, which the next links take over.
    closed: Vec<NodeId>,
    opened: u64,
    arrivals: Sender<(LinkId, Arrival)>,
}

impl Links {
    pub fn new(arrivals: Sender<(LinkId, Arrival)>) -> Self {
        Self { open: Vec::new(), closed: Vec::new(), opened: 0, arrivals }
    }

    pub fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    pub fn is_open(&self, id: LinkId) -> bool {
        self.open.iter().any(|link| link.id == id)
    }

    pub fn views(&self) -> Vec<LinkView> {
        self.open.iter().map(Open::view).collect()
    }

    /// Gives the "ready" line, unless that must wait for a connection.
    pub fn open(&mut self, lab: &mut Lab, setup: &Setup, link: Link) -> Result<Option<Report>, Diagnostic> {
        let Link { target, endpoint, station } = link;
        let is_bridge = |url| is_sole_bridge(setup, &target, url);
        let mut neighbours = self.open.iter().filter(|link| link.target == target);
        if is_bridge(&endpoint.url) && neighbours.any(|link| is_bridge(link.transport.url())) {
            return Err(text!("link-second-bridge", bus = target).into());
        }
        if self.open.len() == MAX_LINKS {
            return Err(text!("link-too-many", limit = MAX_LINKS).into());
        }
        let name = free_name(lab, &target, &self.closed);
        let recipe =
            Recipe::Station { name: name.clone(), target: target.clone(), url: endpoint.url.to_string() };
        lab.apply(recipe.describe(Command::Add(Box::new(station.plan(&name, &target)))))?;
        let node = lab.find_node(&name)?;
        self.closed.retain(|closed| *closed != node);
        self.opened += 1;
        let (id, arrivals, carrier) =
            (LinkId(self.opened), self.arrivals.clone(), endpoint.url.scheme.carrier());
        let mut link = Open {
            id,
            node,
            target,
            line: (carrier == Carrier::Serial).then(|| endpoint.url.line(station.line)),
            transport: endpoint.open(move |arrival| drop(arrivals.send((id, arrival)))),
            service: station.service,
            expects_replies: station.expects_replies,
            can_move: station.can_move,
            is_announced: false,
        };
        let ready =
            (link.transport.url().scheme.listens() || carrier == Carrier::Udp).then(|| link.announce());
        self.open.push(link);
        Ok(ready)
    }

    /// Hands an event to the link's station or service. Gives the "ready" line at the first connection.
    pub fn hear(&mut self, lab: &mut Lab, id: LinkId, event: LinkEvent) -> Option<Report> {
        let link = self.open.iter_mut().find(|link| link.id == id)?;
        let mut ready = None;
        match event {
            LinkEvent::Connected(Peer::Remote) if !link.is_announced => ready = Some(link.announce()),
            LinkEvent::Connected(Peer::Remote) => {
                link.notice(
                    lab,
                    Level::Info,
                    text!("link-back", url = link.transport.url().to_string()).into(),
                );
            }
            LinkEvent::Disconnected(Peer::Remote) => {
                let lost = link.transport.state().problem.map(|problem| Diagnostic::warning(problem.message));
                lost.into_iter().for_each(|lost| link.notice(lab, Level::Warning, lost));
            }
            _ => {}
        }
        match &mut link.service {
            Some(service) => service.hear(lab, &link.transport, event),
            None => lab.apply(Command::Link(link.node, event)).expect("a link's event is never refused"),
        }
        ready
    }

    /// With a bus's last link gone, the lab plays its real devices again.
    pub fn close(&mut self, lab: &mut Lab, node: NodeId) -> Result<(), Diagnostic> {
        let Some(Open { target, service, .. }) = self.take_out(lab, node) else { return Ok(()) };
        service.into_iter().for_each(|mut service| service.leave(lab));
        self.closed.push(node);
        if self.open.iter().all(|link| link.target != target) {
            let target = lab.find_node(&target)?;
            for id in lab.node_ids() {
                let device = lab.node(id);
                if device.is_real() && (id == target || device.buses().contains(&target)) {
                    lab.apply(Command::SetReal(id, false))?;
                }
            }
        }
        Ok(())
    }

    /// Switches a link's station off, and sends its last words.
    fn take_out(&mut self, lab: &mut Lab, node: NodeId) -> Option<Open> {
        let index = self.open.iter().position(|link| link.node == node)?;
        let Open { service, transport, .. } = &mut self.open[index];
        service.iter_mut().for_each(|service| service.close(lab, transport));
        let power = format!("{}.power", lab.node(node).name());
        lab.apply(Command::Set(power, false.into())).expect("every device has power");
        self.send_datagrams(lab);
        Some(self.open.remove(index))
    }

    /// Closes every link, waits for their last bytes to leave, and says which of them have failed.
    pub fn finish(&mut self, lab: &mut Lab) -> Vec<Diagnostic> {
        let views = self.views();
        let links: Vec<Open> = views.iter().filter_map(|view| self.take_out(lab, view.node)).collect();
        links.into_iter().for_each(|link| link.transport.close());
        views.iter().filter_map(LinkView::failure).collect()
    }

    /// The lab has been built anew, with no link in it.
    pub fn forget_closed(&mut self) {
        self.closed.clear();
    }

    pub fn send_waiting(&mut self, lab: &mut Lab) {
        for Open { service, transport, .. } in &mut self.open {
            service.iter_mut().for_each(|service| service.tick(lab, transport));
        }
        self.send_datagrams(lab);
    }

    fn send_datagrams(&self, lab: &mut Lab) {
        for datagram in lab.outputs().datagrams.drain(..) {
            match self.open.iter().find(|link| link.node == datagram.link) {
                Some(link) if datagram.hangs_up => link.transport.hang_up(datagram.peer),
                Some(link) => link.transport.send(datagram.peer, &datagram.bytes),
                None => {}
            }
        }
    }
}

/// `BUS_link`, then `BUS_link2` and so on.
pub fn free_name(lab: &Lab, bus: &str, closed: &[NodeId]) -> String {
    let names =
        (1..).map(|number| if number == 1 { format!("{bus}_link") } else { format!("{bus}_link{number}") });
    let mut free = names.filter(|name| lab.find_node(name).ok().is_none_or(|node| closed.contains(&node)));
    free.next().expect("a lab has a last node")
}
