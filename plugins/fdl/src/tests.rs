//! Masters and slaves on a line, each test for one rule of the bus.

use std::hash::Hash;
use std::sync::Arc;

use labtwin_core::decode::{Decoded, Decoder, hex};
use labtwin_core::describe::{Health, Status};
use labtwin_core::{
    BusPlan, Command, Context, Device, DevicePlan, FrameRecord, Lab, LabPlan, Model, Port, Presence,
    SimDuration, SimTime, StateHasher, TagDef, ValueType, tags_from_table,
};
use labtwin_text::Text;

use crate::{
    ActiveStation, Answer, BusParameters, Initiator, Line, Reply, Request, Responder, Turn, control,
};

struct Silent;

impl Decoder for Silent {
    fn decode(&self, _: &FrameRecord, _: Option<&FrameRecord>) -> Decoded {
        Decoded { service: "", summary: Text::verbatim(""), fields: Vec::new() }
    }

    fn link_type(&self) -> u32 {
        0
    }
}

/// Asks station 8 once with each token, and counts the replies.
#[derive(Clone, Default, Hash)]
struct Poller(u64);

impl Initiator for Poller {
    fn next_request(&mut self, _: &mut Context<'_>, turn: Turn) -> Option<Request<'_>> {
        turn.is_first
            .then_some(Request { is_literal: false, ..Request::literal(8, control::SRD_HIGH, &[0x12, 0x34]) })
    }

    fn confirm(&mut self, _: &mut Context<'_>, _: u8, reply: Option<Reply<'_>>) {
        self.0 += u64::from(reply.is_some());
    }
}

/// A master that counts replies, or a slave that counts the requests which it carries out.
#[derive(Clone, Hash)]
struct Station {
    master: Option<ActiveStation>,
    responder: Responder,
    count: Poller,
}

static TAGS: &[TagDef<Station>] = &[
    TagDef::<Station>::new(
        "count",
        ValueType::ULINT,
        || Text::verbatim(""),
        |station| station.count.0.into(),
    ),
    TagDef::<Station>::new("drop", ValueType::BOOL, || Text::verbatim(""), |_| false.into())
        .write(|station, _, _| station.master.iter_mut().for_each(ActiveStation::lose_token)),
];

impl Model for Station {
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

impl Device for Station {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        self.master.iter_mut().for_each(|master| master.power_on(cx));
    }

    fn deadline(&self) -> Option<SimTime> {
        self.master.as_ref()?.deadline()
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        self.master.iter_mut().for_each(|master| master.wake(cx));
    }

    fn receive(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        if let Some(master) = &mut self.master {
            master.receive(cx, frame, &mut self.count);
        } else if let Some(request) = self.responder.receive(cx, frame) {
            self.count.0 += 1;
            self.responder.answer(cx, &request, Answer::Data(&[0xED, 0xCB]));
        }
    }
}

/// Stations `s0`, `s1` and so on. Those at address 8 are slaves.
fn lab(baud: u32, addresses: &[u8]) -> Lab {
    let device = |(place, &address): (usize, &u8)| {
        let master = (address != 8).then(|| ActiveStation::new(Port(0), address));
        let station = Station { master, responder: Responder::new(Port(0), address), count: Poller(0) };
        DevicePlan::new(format!("s{place}"), station).on("bus", Presence::Addressed(address))
    };
    let parameters = BusParameters { highest_address: 9, gap_factor: 1, ..BusParameters::standard(baud) };
    let medium = Box::new(Line::new("test", baud, Arc::new(Silent)).with_parameters(parameters));
    let devices = addresses.iter().enumerate().map(device).collect();
    Lab::new(&LabPlan { devices, buses: vec![BusPlan { name: "bus".into(), medium }], seed: 1 })
}

fn run(lab: &mut Lab, millis: u64) -> Vec<FrameRecord> {
    lab.run_for(SimDuration::from_millis(millis));
    lab.outputs().frames.drain(..).collect()
}

fn tokens(frames: &[FrameRecord]) -> Vec<String> {
    frames.iter().filter(|frame| frame.bytes[0] == 0xDC).map(|frame| hex(&frame.bytes)).collect()
}

fn set(lab: &mut Lab, tag: &str, value: bool) {
    lab.apply(Command::Set(tag.into(), value.into())).unwrap();
}

fn count(lab: &Lab, station: &str) -> i128 {
    lab.value(&format!("{station}.count")).unwrap().int()
}

fn notices(lab: &mut Lab) -> Vec<&'static str> {
    lab.outputs().notices.drain(..).filter_map(|notice| notice.message.message.key()).collect()
}

#[test]
fn a_lone_master_claims_the_token_after_its_time_out_and_toggles_the_frame_count() {
    let frames = run(&mut lab(500_000, &[2, 8]), 20);
    assert_eq!(frames[0].start, SimTime(10 * 200 * 2000));
    let first: Vec<String> = frames[..6].iter().map(|frame| hex(&frame.bytes)).collect();
    let exchange = ["68 05 05 68 08 02 6D 12 34 BD 16", "68 05 05 68 02 08 08 ED CB CA 16"];
    assert_eq!(first, ["DC 02 02", "DC 02 02", exchange[0], exchange[1], "10 03 02 49 4E 16", "DC 02 02"]);
    let requests = frames.iter().filter(|frame| frame.bytes.len() == 11 && frame.bytes[4] == 8);
    assert_eq!(requests.map(|frame| frame.bytes[6]).take(4).collect::<Vec<u8>>(), [0x6D, 0x5D, 0x7D, 0x5D]);
}

#[test]
fn a_message_cycle_takes_the_bits_of_the_formula_at_every_speed() {
    let idle = [37, 37, 37, 37, 37, 37, 37, 46, 57, 76];
    for (baud, idle) in BusParameters::RATES.into_iter().zip(idle) {
        let frames = run(&mut lab(baud, &[2, 8]), 2_000_000 / u64::from(baud) + 2);
        let expected = SimDuration::of_bits(121 + 11 + 121 + idle, baud);
        assert!((frames[4].start - frames[2].start).0.abs_diff(expected.0) <= 2, "{baud}");
    }
}

#[test]
fn the_line_rests_after_a_masters_token_to_itself() {
    let frames = run(&mut lab(500_000, &[2, 8]), 20);
    let rests = [frames[1].start - frames[0].end, frames[2].start - frames[1].end];
    assert_eq!(rests, [SimDuration::of_bits(37, 500_000); 2]);
}

#[test]
fn a_silent_station_is_asked_again_after_the_slot_time_and_then_counted_anew() {
    let mut lab = lab(500_000, &[2, 8]);
    run(&mut lab, 20);
    set(&mut lab, "s1.power", false);
    let frames = run(&mut lab, 10);
    let requests: Vec<_> =
        frames.iter().filter(|frame| frame.bytes.len() == 11 && frame.bytes[4] == 8).collect();
    assert_eq!(requests[0].bytes, requests[1].bytes);
    assert_eq!(requests[1].start - requests[0].end, SimDuration::of_bits(200, 500_000));
    assert_eq!([requests[2].bytes[6], requests[3].bytes[6]], [0x6D, 0x6D]);
}

#[test]
fn a_repeated_request_is_not_carried_out_twice() {
    let mut lab = lab(500_000, &[2, 8]);
    lab.apply(Command::Set("bus.noise".into(), 0.001.into())).unwrap();
    let replies =
        run(&mut lab, 300).iter().filter(|frame| frame.from.0 == 1 && frame.bytes.len() == 11).count();
    assert!(replies as i128 > count(&lab, "s1") + 5, "{replies}");
}

#[test]
fn masters_form_a_ring_close_it_when_one_goes_and_let_it_back_in() {
    let mut lab = lab(500_000, &[5, 1, 2, 8]);
    run(&mut lab, 100);
    let ring = |lab: &mut Lab| {
        let mut tokens = tokens(&run(lab, 10));
        tokens.sort();
        tokens.dedup();
        tokens
    };
    assert_eq!(ring(&mut lab), ["DC 01 05", "DC 02 01", "DC 05 02"]);
    assert_eq!(lab.value("bus.errors").unwrap().int(), 0);
    set(&mut lab, "s2.power", false);
    run(&mut lab, 20);
    assert_eq!(ring(&mut lab), ["DC 01 05", "DC 05 01"]);
    set(&mut lab, "s2.power", true);
    run(&mut lab, 100);
    assert_eq!(ring(&mut lab), ["DC 01 05", "DC 02 01", "DC 05 02"]);
}

#[test]
fn the_lowest_master_replaces_a_lost_token() {
    let mut lab = lab(500_000, &[1, 2, 8]);
    run(&mut lab, 50);
    set(&mut lab, "s0.drop", true);
    let tokens = tokens(&run(&mut lab, 20));
    let claim = tokens.iter().position(|token| token == "DC 01 01").unwrap();
    assert_eq!(tokens[claim..][..4], ["DC 01 01", "DC 01 01", "DC 02 01", "DC 01 02"]);
    assert_eq!(notices(&mut lab), ["fdl-token-lost"]);
}

#[test]
fn the_ring_heals_after_a_cut_of_any_length() {
    for millis in [1, 3, 7, 20, 33, 50] {
        let mut lab = lab(500_000, &[1, 2, 8]);
        run(&mut lab, 50);
        set(&mut lab, "bus.cut", true);
        run(&mut lab, millis);
        set(&mut lab, "bus.cut", false);
        run(&mut lab, 120);
        let frames = run(&mut lab, 10);
        assert!(frames.iter().all(|frame| frame.problem.is_none()), "{millis}");
        assert!(
            ["DC 01 02", "DC 02 01"].iter().all(|token| tokens(&frames).contains(&token.to_string())),
            "{millis}"
        );
    }
}

#[test]
fn of_two_masters_with_one_address_one_falls_silent() {
    let mut lab = lab(500_000, &[2, 2, 8]);
    run(&mut lab, 50);
    assert_eq!(notices(&mut lab), ["fdl-duplicate-master"]);
    assert!((count(&lab, "s0") == 0) != (count(&lab, "s1") == 0));
}

#[test]
fn two_slaves_with_one_address_collide() {
    let mut lab = lab(500_000, &[2, 8, 8]);
    let frames = run(&mut lab, 20);
    assert_eq!(frames[3].problem.as_ref().and_then(|problem| problem.key()), Some("line-collision"));
    assert_eq!(count(&lab, "s0"), 0);
}
