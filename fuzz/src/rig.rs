//! A lab that is fed through a link's station. Nothing is opened: the bytes come as commands.

use labtwin_core::decode::Decoder;
use labtwin_core::{Command, FrameRecord, Lab, LinkEvent, Node, NodeId, Peer, SimDuration, SimTime};
use labtwin_fdl::{Frame, Header, MAX_DATA};
use labtwin_lab::Setup;
use labtwin_runner::Link;

use crate::{check_explanation, folder, report};

/// A scene that names no file.
pub fn scene(text: &str) -> Setup {
    Setup::load_text(&folder([]).join("scene.ron"), text, &[]).unwrap_or_else(|problems| panic!("{problems}"))
}

/// Runs a scene whose parts name `file`, unless it is refused, and looks at every node.
pub fn run_with_file(file: &[u8], millis: u64, parts: &str) -> Option<()> {
    let location = folder([("file", file)]).join("scene.ron");
    let mut lab =
        Setup::load_text(&location, &format!("(version: 1, {parts})"), &[]).map_err(report).ok()?.start();
    lab.run_for(SimDuration::from_millis(millis));
    lab.nodes().for_each(look_at);
    Some(())
}

/// Asks for all that the monitor and a capture show of some bytes.
pub fn explain(decoder: &dyn Decoder, bytes: &[u8], previous: Option<&[u8]>) {
    let record = |bytes: &[u8]| FrameRecord {
        bus: NodeId(0),
        from: NodeId(1),
        start: SimTime::ZERO,
        end: SimTime(1000),
        bytes: bytes.into(),
        problem: None,
    };
    let frame = record(bytes);
    check_explanation(decoder.decode(&frame, previous.map(record).as_ref()), bytes.len());
    std::hint::black_box((decoder.packet(&frame), decoder.log_line("bus", &frame), decoder.waveform(&frame)));
}

/// Asks for what the window shows of a node.
pub fn look_at(node: &Node) {
    std::hint::black_box(node.status());
    for tag in node.tags() {
        std::hint::black_box(node.read(tag.key));
    }
    if let Some(device) = node.device() {
        std::hint::black_box((device.state_machines(), device.bit_fields(), device.tables()));
    }
}

/// A lab with one link.
pub struct Rig {
    pub lab: Lab,
    link: NodeId,
    peer: Peer,
}

impl Rig {
    /// With someone connected at the other end.
    pub fn new(setup: &Setup, bus: &str, url: &str) -> Self {
        let (mut lab, plan) = (setup.start(), Link::plan(setup, bus, &url.parse().unwrap(), "link").unwrap());
        lab.apply(Command::Add(plan.into())).unwrap();
        lab.apply(Command::AllowMotion(true)).unwrap();
        let link = lab.find_node("link").unwrap();
        let peer =
            if url.contains("-listen") { Peer::Client(1, ([127, 0, 0, 1], 1).into()) } else { Peer::Remote };
        lab.apply(Command::Link(link, LinkEvent::Connected(peer))).unwrap();
        Self { lab, link, peer }
    }

    /// Takes bytes from the outside.
    pub fn hear(&mut self, bytes: &[u8]) {
        self.lab.apply(Command::Link(self.link, LinkEvent::Bytes(self.peer, bytes.to_vec()))).unwrap();
    }

    /// Runs on, and gives what has gone to the outside.
    pub fn wait(&mut self, millis: u64) -> Vec<Vec<u8>> {
        self.lab.run_for(SimDuration::from_millis(millis));
        self.lab.outputs().datagrams.drain(..).map(|datagram| datagram.bytes).collect()
    }

    /// Writes a tag as a user would.
    pub fn set(&mut self, tag: &str, written: &str) {
        let value = self.lab.parse_value(tag, written).unwrap();
        self.lab.apply(Command::Set(tag.to_owned(), value)).unwrap();
    }

    /// DA, SA, FC and data, with the checksum that a fuzzer would seldom hit. Anything shorter is `E5`.
    pub fn framed(piece: &[u8]) -> Vec<u8> {
        match *piece {
            [to, from, control, ref data @ ..] => {
                Frame::Addressed(Header { to, from, control }, &data[..data.len().min(MAX_DATA)])
            }
            _ => Frame::ShortAck,
        }
        .encode()
        .to_vec()
    }

    /// Looks at every node, and at the last frames.
    pub fn finish(mut self) {
        self.lab.nodes().for_each(look_at);
        let frames = Vec::from(std::mem::take(&mut self.lab.outputs().frames));
        for pair in frames.windows(2).rev().take(4) {
            let decoder = self.lab.node(pair[1].bus).decoder().unwrap();
            explain(&*decoder, &pair[1].bytes, (pair[0].bus == pair[1].bus).then_some(&pair[0].bytes[..]));
        }
    }
}
