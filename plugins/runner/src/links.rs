//! The open links of a run, each of them a station on its bus.

use std::time::Instant;

use crossbeam_channel::Sender;
use labtwin_core::{Command, DevicePlan, Lab, NodeId, Presence};
use labtwin_epsnet::{UdpBridge, UdpListener};
use labtwin_lab::{Protocol, Setup};
use labtwin_links::{Endpoint, LinkUrl, Network, Role, Socket};
use labtwin_text::{Diagnostic, io_cause, text};

use crate::LinkView;
use crate::control::Arrival;

const MAX_LINKS: usize = 16;

/// A link that is bound, and ready to join its bus.
#[derive(Debug)]
pub struct Link {
    bus: String,
    endpoint: Endpoint,
}

impl Link {
    /// Says why a link cannot be on this bus, if it cannot.
    pub fn check(setup: &Setup, bus: &str) -> Result<(), Diagnostic> {
        match setup.protocol_of(bus)? == Protocol::Epsnet {
            true => Ok(()),
            false => Err(text!("link-wrong-bus", bus = bus).into()),
        }
    }

    /// Binds a link for a bus that has passed [`Link::check`]. Looking up a name can take seconds.
    pub fn bind(bus: &str, url: &LinkUrl) -> Result<Self, Diagnostic> {
        Ok(Self { bus: bus.to_owned(), endpoint: Endpoint::bind(url)? })
    }
}

struct Open {
    node: NodeId,
    bus: String,
    socket: Socket,
}

pub struct Links {
    network: Option<Network>,
    open: Vec<Open>,
    /// The nodes of closed links, which the next links take over.
    closed: Vec<NodeId>,
    arrivals: Sender<Arrival>,
}

impl Links {
    pub fn new(arrivals: Sender<Arrival>) -> Self {
        Self { network: None, open: Vec::new(), closed: Vec::new(), arrivals }
    }

    pub fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    pub fn is_open(&self, node: NodeId) -> bool {
        self.open.iter().any(|link| link.node == node)
    }

    pub fn views(&self) -> Vec<LinkView> {
        let view =
            |link: &Open| LinkView { node: link.node, bus: link.bus.clone(), url: link.socket.url().clone() };
        self.open.iter().map(view).collect()
    }

    pub fn open(&mut self, lab: &mut Lab, Link { bus, endpoint }: Link) -> Result<LinkView, Diagnostic> {
        let bus = lab.node(lab.find_node(&bus)?).name().to_string();
        let (url, address) = (endpoint.url.clone(), endpoint.address);
        let is_second_bridge = |link: &Open| link.bus == bus && link.socket.url().role == Role::Connect;
        if url.role == Role::Connect && self.open.iter().any(is_second_bridge) {
            return Err(text!("link-second-bridge", bus = bus).into());
        }
        if self.open.len() == MAX_LINKS {
            return Err(text!("link-too-many", limit = MAX_LINKS).into());
        }
        let network = match &mut self.network {
            Some(network) => network,
            none => none.insert(Network::start().map_err(|error| io_cause(&error))?),
        };
        let name = free_name(lab, &bus, &self.closed);
        let plan = match url.role {
            Role::Connect => DevicePlan::new(&name, UdpBridge::new(address)).on(&bus, Presence::Bridge),
            Role::Listen => {
                DevicePlan::new(&name, UdpListener::new(address, url.pad_replies)).on(&bus, Presence::Visitor)
            }
        };
        lab.apply(Command::Add(Box::new(plan)))?;
        let (node, arrivals) = (lab.find_node(&name)?, self.arrivals.clone());
        // In a flood the queue is full and datagrams are dropped, as a PLC's network card would drop them.
        let socket = network.open(endpoint, move |peer, bytes| {
            let _ =
                arrivals.try_send(Arrival { link: node, peer, bytes: bytes.to_vec(), time: Instant::now() });
        })?;
        self.closed.retain(|closed| *closed != node);
        self.open.push(Open { node, bus: bus.clone(), socket });
        Ok(LinkView { node, bus, url })
    }

    /// With a bus's last link gone, the lab plays its real devices again.
    pub fn close(&mut self, lab: &mut Lab, node: NodeId) -> Result<(), Diagnostic> {
        let Some(index) = self.open.iter().position(|link| link.node == node) else { return Ok(()) };
        let Open { bus, .. } = self.open.remove(index);
        self.closed.push(node);
        lab.apply(Command::Set(format!("{}.power", lab.node(node).name()), false.into()))?;
        if self.open.iter().all(|link| link.bus != bus) {
            let bus = lab.find_node(&bus)?;
            for device in lab.node_ids() {
                if lab.node(device).is_real() && lab.node(device).buses().contains(&bus) {
                    lab.apply(Command::SetReal(device, false))?;
                }
            }
        }
        Ok(())
    }

    /// The lab has been built anew, with no link in it.
    pub fn forget_closed(&mut self) {
        self.closed.clear();
    }

    pub fn send_waiting(&self, lab: &mut Lab) {
        for datagram in lab.outputs().datagrams.drain(..) {
            if let Some(link) = self.open.iter().find(|link| link.node == datagram.link) {
                link.socket.send(datagram.peer, &datagram.bytes);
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
