//! Whole stations on a line. The test plays the other side with literal bytes.

mod class2;
mod cyclic;
mod profile;
mod profirust;

use std::hash::Hash;

use labtwin_core::decode::{hex, parse_hex};
use labtwin_core::describe::{Health, Status};
use labtwin_core::{
    BusPlan, Command, Context, Device, DevicePlan, FrameRecord, Lab, LabPlan, LinkEvent, Model, Peer, Port,
    Presence, SimDuration, SimTime, StateHasher, TagDef, ValueType, tags_from_table,
};
use labtwin_fdl::{BusParameters, SerialBridge, Telegram};
use labtwin_text::Text;

use crate::dp::{DpSlave, Image, Io, Master, SlaveSetup};
use crate::pa::{Blocks, DeviceKind, PaDevice};

/// The least PLC around a master. It always puts out `12 34`.
#[derive(Clone, Hash)]
struct Host {
    master: Master,
    inputs: [u8; 2],
}

static TAGS: &[TagDef<Host>] = &[TagDef::<Host>::new(
    "inputs",
    ValueType::UINT,
    || Text::verbatim(""),
    |host| u16::from_be_bytes(host.inputs).into(),
)];

impl Model for Host {
    fn kind(&self) -> Text {
        Text::verbatim("")
    }

    fn status(&self) -> Status {
        Status::new(Health::On, Text::verbatim(""))
    }

    tags_from_table!(TAGS);

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for Host {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        self.master.power_on(cx);
    }

    fn deadline(&self) -> Option<SimTime> {
        self.master.deadline()
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        self.master.wake(cx);
    }

    fn receive(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        self.master.receive(
            cx,
            frame,
            Image { inputs: &mut self.inputs, outputs: &[0x12, 0x34], is_running: true },
        );
    }
}

fn at(name: &str, address: u8, model: impl Device) -> DevicePlan {
    DevicePlan::new(name, model).on("dp", Presence::Addressed(address))
}

fn master(slave: u8, bus: &BusParameters) -> DevicePlan {
    let setup = SlaveSetup {
        address: slave,
        ident: 0x4224,
        configuration: vec![0x11, 0x21],
        watchdog: Some(SimDuration::from_secs(2)),
        input_bytes: 2,
        output_bytes: 2,
        ..SlaveSetup::default()
    };
    let mut master = Master::new(2, false);
    master.set_up(vec![setup], None, bus);
    at("master", 2, Host { master, inputs: [0; 2] })
}

fn io(name: &str, address: u8, loops_back: bool) -> DevicePlan {
    at(name, address, DpSlave::new(address, Io::own(0x4224, &[0x11, 0x21], loops_back).unwrap(), false))
}

fn pa(kind: DeviceKind) -> DevicePlan {
    at("pa", 8, PaDevice::new(8, Blocks::new(kind.directory()), false))
}

struct Rig(Lab);

impl Rig {
    fn on(bus: BusParameters, devices: Vec<DevicePlan>) -> Self {
        let buses = vec![
            BusPlan { name: "dp".into(), medium: Box::new(crate::line(bus)) },
            BusPlan { name: "segment".into(), medium: Box::new(crate::pa::segment()) },
        ];
        let traced = (0..devices.len() as u16).map(labtwin_core::NodeId).collect();
        Self(Lab::new_traced(&LabPlan { devices, buses, seed: 1 }, traced))
    }

    /// A slave, and a link through which the test is its master.
    fn by_hand(slave: DevicePlan) -> Self {
        let link = DevicePlan::new("link", SerialBridge::new(String::new(), SimDuration::ZERO))
            .on("dp", Presence::Bridge);
        Self::on(BusParameters::standard(1_500_000), vec![link, slave])
    }

    /// Gives the reply, which is empty if none comes in 15 ms.
    fn ask(&mut self, frame: &str) -> String {
        let link = self.0.find_node("link").unwrap();
        self.0.apply(Command::Link(link, LinkEvent::Bytes(Peer::Remote, parse_hex(frame).unwrap()))).unwrap();
        self.run(15);
        hex(&self.0.outputs().datagrams.drain(..).flat_map(|datagram| datagram.bytes).collect::<Vec<u8>>())
    }

    /// Asks station 8 in a new message cycle, and gives the reply's data, or else its frame.
    fn service(&mut self, from: u8, saps: Option<(u8, u8)>, data: &str) -> String {
        let (data, (to_sap, from_sap)) = (parse_hex(data).unwrap(), saps.unzip());
        let reply = self
            .ask(&hex(&Telegram { to: 8, from, control: 0x6D, to_sap, from_sap, data: &data }.encode(false)));
        let bytes = parse_hex(&reply).unwrap();
        Telegram::decode(&bytes)
            .filter(|telegram| !telegram.data.is_empty())
            .map_or(reply, |telegram| hex(telegram.data))
    }

    fn manage(&mut self, sap: u8, data: &str) -> String {
        self.service(2, Some((sap, 62)), data)
    }

    #[track_caller]
    fn play(&mut self, dialogue: &[(&str, &str)]) {
        dialogue.iter().for_each(|(request, reply)| assert_eq!(self.ask(request), *reply, "after {request}"));
    }

    fn run(&mut self, millis: u64) {
        self.0.run_for(SimDuration::from_millis(millis));
    }

    fn set(&mut self, tag: &str, value: &str) {
        self.0.apply(Command::Set(tag.into(), self.0.parse_value(tag, value).unwrap())).unwrap();
    }

    fn get(&self, tag: &str) -> String {
        self.0.value(tag).unwrap().to_string()
    }

    fn frames(&mut self) -> Vec<FrameRecord> {
        self.0.outputs().frames.drain(..).collect()
    }

    /// What the monitor has remarked on since the last call.
    fn remarks(&mut self) -> String {
        self.frames()
            .iter()
            .filter_map(|frame| Some(frame.problem.as_ref()?.to_string()))
            .collect::<Vec<String>>()
            .join("\n")
    }
}
