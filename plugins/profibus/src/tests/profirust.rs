//! Another project's master on our line, in virtual time.

use std::sync::{Arc, Mutex};

use ::profirust::Baudrate;
use ::profirust::dp::{DpMaster, Peripheral, PeripheralOptions};
use ::profirust::fdl::{FdlActiveStation, ParametersBuilder};
use ::profirust::phy::ProfibusPhy;
use ::profirust::time::Instant;
use labtwin_core::Bytes;

use super::*;
use crate::pa::Coupler;

const BAUD: u32 = 93_750;
const POLL_PERIOD: SimDuration = SimDuration(20_000);

#[derive(Default)]
struct Transceiver {
    received: Vec<u8>,
    to_send: Option<Bytes>,
    busy_until: i64,
}

impl ProfibusPhy for Transceiver {
    fn poll_transmission(&mut self, now: Instant) -> bool {
        now.total_micros() < self.busy_until
    }

    fn transmit_data<F: FnOnce(&mut [u8]) -> (usize, R), R>(&mut self, now: Instant, fill: F) -> R {
        let mut buffer = [0; 256];
        let (length, outcome) = fill(&mut buffer);
        if length > 0 {
            self.to_send = Some(Bytes::from_slice(&buffer[..length]));
            self.busy_until =
                now.total_micros() + (SimDuration::of_bits(11 * length as u64, BAUD).0 / 1000) as i64;
        }
        outcome
    }

    fn receive_data<F: FnOnce(&[u8]) -> (usize, R), R>(&mut self, _: Instant, read: F) -> R {
        let (used, outcome) = read(&self.received);
        self.received.drain(..used);
        outcome
    }
}

#[derive(Clone)]
struct Guest {
    stack: Arc<Mutex<(FdlActiveStation, DpMaster<'static>, Transceiver)>>,
    next_poll: SimTime,
}

static NO_TAGS: &[TagDef<Guest>] = &[];

impl Model for Guest {
    fn kind(&self) -> Text {
        Text::verbatim("")
    }

    fn status(&self) -> Status {
        Status::new(Health::On, Text::verbatim(""))
    }

    tags_from_table!(NO_TAGS);

    fn hash_state(&self, _: &mut StateHasher) {}
}

impl Device for Guest {
    fn deadline(&self) -> Option<SimTime> {
        Some(self.next_poll)
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        let (station, master, transceiver) = &mut *self.stack.lock().unwrap();
        station.poll(Instant::from_micros((cx.now.0 / 1000) as i64), transceiver, master);
        transceiver.to_send.take().into_iter().for_each(|frame| cx.send(Port(0), frame));
        self.next_poll = cx.now + POLL_PERIOD;
    }

    fn receive(&mut self, _: &mut Context<'_>, _: Port, frame: &[u8]) {
        self.stack.lock().unwrap().2.received.extend_from_slice(frame);
    }
}

/// It has an I/O slave at 9, and a transmitter at 10 behind a coupler. Our master has the slave at 8.
fn shared_line(address: u8, with_ours: bool) -> (Rig, Guest) {
    let mut master = DpMaster::new(Vec::new());
    for (slave, ident_number, config, inputs, outputs) in
        [(9, 0x4224, &[0x11, 0x21][..], 2, vec![0xAB, 0xCD]), (10, 0x9700, &[0x94], 5, vec![])]
    {
        let options = PeripheralOptions {
            ident_number,
            user_parameters: Some(&[]),
            config: Some(config),
            ..Default::default()
        };
        master.add(Peripheral::new(slave, options, vec![0; inputs], outputs));
    }
    let mut station = FdlActiveStation::new(
        ParametersBuilder::new(address, Baudrate::B93750).slot_bits(4095).highest_station_address(5).build(),
    );
    station.set_online();
    master.enter_operate();
    let guest = Guest {
        stack: Arc::new(Mutex::new((station, master, Transceiver::default()))),
        next_poll: SimTime::ZERO,
    };
    let bus = BusParameters { slot_time: 4095, highest_address: 4, ..BusParameters::standard(BAUD) };
    let transmitter = PaDevice::new(10, Blocks::new(DeviceKind::Temperature.directory()), false);
    let mut devices = vec![
        DevicePlan::new("guest", guest.clone()).on("dp", Presence::Listening),
        io("theirs", 9, true),
        DevicePlan::new("coupler", Coupler::default())
            .on("dp", Presence::Listening)
            .on("segment", Presence::Listening),
        DevicePlan::new("pa", transmitter).on("segment", Presence::Addressed(10)),
    ];
    devices.extend(with_ours.then(|| [super::master(8, &bus), io("ours", 8, true)]).into_iter().flatten());
    let mut rig = Rig::on(bus, devices);
    rig.set("pa.input", "21.5");
    rig.run(8000);
    (rig, guest)
}

#[track_caller]
fn assert_it_runs_its_slaves(guest: &Guest) {
    let (_, master, _) = &*guest.stack.lock().unwrap();
    let seen: Vec<(bool, String)> =
        master.iter().map(|(_, slave)| (slave.is_running(), hex(slave.pi_i()))).collect();
    assert_eq!(seen, [(true, "AB CD".to_owned()), (true, "41 AC 00 00 80".to_owned())]);
}

#[test]
fn profirust_runs_our_slaves() {
    let (rig, guest) = shared_line(2, false);
    assert_it_runs_its_slaves(&guest);
    assert_eq!(rig.get("dp.errors"), "0");
}

#[test]
fn profirust_shares_a_ring_with_our_master_from_above_and_below() {
    for (address, tokens) in [(1, ["DC 01 02", "DC 02 01"]), (3, ["DC 02 03", "DC 03 02"])] {
        let (mut rig, guest) = shared_line(address, true);
        rig.frames();
        rig.run(2000);
        assert_it_runs_its_slaves(&guest);
        assert_eq!([rig.get("master.inputs"), rig.get("dp.errors")], [0x1234.to_string(), "0".to_owned()]);
        let passed =
            rig.frames().into_iter().filter(|frame| frame.bytes[0] == 0xDC).map(|frame| hex(&frame.bytes));
        assert_eq!(Vec::from_iter(passed.collect::<std::collections::BTreeSet<String>>()), tokens);
    }
}
