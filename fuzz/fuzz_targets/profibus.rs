//! The telegrams of DP, DP-V1 and PA, and slaves and masters that hear them.

#![no_main]

use std::sync::LazyLock;

use labtwin_fdl::{Frame, Telegram};
use labtwin_fuzz::{Rig, check_explanation, explain, hex, joined, pieces, say, scene, seed};
use labtwin_lab::Setup;
use labtwin_profibus::dp::{Diagnosis, Parameters, clear_outputs};
use labtwin_profibus::dpv1::{self, Alarm, Im0, Pdu};
use labtwin_profibus::pa::DataType;

labtwin_fuzz::target!(seeds, try_input);

const SLAVES: &str = r#""io": DpSlave(address: 8, ident: 0x4C54, configuration: "11 21", loop_back: true),
    "coupler": Coupler(), "level": PaDevice(kind: Level, address: 10), "valve": PaDevice(kind: Valve, address: 11),"#;
const MASTERS: &str = r#""tool": DpTool(address: 1), "master": DpMaster(address: 2, slaves: [
    (address: 8, ident: 0x4C54, configuration: "11 21", inputs: "%X0", outputs: "%Y0")]),"#;
const ORDERS: [(&str, &str); 4] =
    [("tool.connect", "10"), ("tool.walk", "1"), ("tool.read", "IM0"), ("tool.write", "1/18=41")];

/// DA, SA, FC and data: what the masters above never send.
const WORKED: [&str; 6] = [
    "FF 82 46 3A 3E 28 00",
    "88 82 6D 37 3E 09 4C 54 00",
    "88 82 6D 38 3E",
    "88 82 6D 33 33 5E 00 01 04",
    "88 82 6D 32 33 5C 00 01 01",
    "82 88 08 3E 3C 08 0C 00 02 4C 54 05 01 00 01 AA 43 01 00 80 41 21",
];

static WITH_SLAVES: LazyLock<Setup> = LazyLock::new(|| line(SLAVES));
static WITH_MASTERS: LazyLock<Setup> = LazyLock::new(|| line(MASTERS));

fn line(devices: &str) -> Setup {
    scene(&format!(
        r#"(version: 1, devices: {{{devices}}}, buses: {{"pa": ProfibusPa(),
            "dp": Profibus(baud: 93750, slot_time: 4095, min_tsdr: 22, max_tsdr: 1000, highest_address: 2)}})"#
    ))
}

/// The traffic of masters and slaves that start each other, without the token.
fn traffic() -> Vec<Vec<u8>> {
    let masters = MASTERS.replace(
        "]),",
        r#", (address: 10, inputs: "%X10"), (address: 11, configuration: "96 A4", inputs: "%X20", outputs: "%Y10")]),"#,
    );
    let mut rig = Rig::new(&line(&format!("{SLAVES}{masters}")), "dp", "serial:none?latency_ms=1");
    let (dp, mut seen) = (rig.lab.find_node("dp").unwrap(), Vec::new());
    for (tag, order) in ORDERS {
        rig.set(tag, order);
        rig.wait(4000);
        for frame in rig.lab.outputs().frames.drain(..).filter(|frame| frame.bus == dp) {
            if let Ok(Frame::Addressed(header, data)) = Frame::decode(&frame.bytes) {
                let piece = [&[header.to, header.from, header.control], data].concat();
                seen.extend((!seen.contains(&piece)).then_some(piece));
            }
        }
    }
    seen
}

fn seeds() -> Vec<Vec<u8>> {
    let all = [traffic(), WORKED.map(hex).to_vec()].concat();
    let mut seeds: Vec<Vec<u8>> = all.windows(2).map(|pair| seed(0, joined(pair.to_vec()))).collect();
    for slave in [8, 10, 11] {
        let requests = all.iter().filter(|piece| piece[0] & 0x7F == slave).cloned();
        let replies = all.iter().filter(|piece| piece[1] & 0x7F == slave).cloned();
        let is_class_2 = |piece: &Vec<u8>| piece[1] & 0x7F == 1;
        // Each request to a SAP of class 2 is followed by a poll for its answer.
        let polled = requests.clone().filter(|piece| is_class_2(piece) && piece.len() > 5);
        seeds.push(seed(1, joined(polled.flat_map(|piece| [piece.clone(), piece[..5].to_vec()]))));
        seeds.push(seed(1, joined(requests.filter(|piece| !is_class_2(piece)))));
        // A master's Set_Prm and Chk_Cfg are only acknowledged.
        seeds.push(seed(2, joined(replies.clone())));
        seeds.push(seed(2, joined(replies.flat_map(|piece| [piece, Vec::new(), Vec::new()]))));
    }
    seeds
}

fn try_input(bytes: &[u8]) {
    match *bytes {
        [0, ref rest @ ..] => telegrams(rest),
        [1, ref rest @ ..] => slaves(rest),
        [2, ref rest @ ..] => masters(rest),
        _ => {}
    }
}

fn telegrams(bytes: &[u8]) {
    let (decoder, mut previous) = (WITH_SLAVES.plan.buses[1].medium.decoder(), None::<Vec<u8>>);
    for frame in pieces(bytes).take(3).map(Rig::framed) {
        explain(&*decoder, &frame, previous.as_deref());
        if let Some(cleared) = clear_outputs(&frame) {
            assert!(Telegram::decode(&cleared).unwrap().data.iter().all(|byte| *byte == 0));
        }
        if let Some(telegram) = Telegram::decode(&frame) {
            assert_eq!(Telegram::decode(&telegram.encode(true)), Some(telegram));
            data_unit(telegram.data, telegram.is_request());
        }
        previous = Some(frame);
    }
}

fn data_unit(data: &[u8], is_request: bool) {
    if let Some(diagnosis) = Diagnosis::decode(data) {
        assert_eq!(Diagnosis::decode(&diagnosis.encode()), Some(diagnosis));
        assert_eq!(diagnosis.blocks().collect::<Vec<_>>().concat(), diagnosis.extension);
        diagnosis.blocks().map(Diagnosis::describe_block).take(3).for_each(say);
    }
    if let Some(parameters) = Parameters::decode(data) {
        assert_eq!(&parameters.encode()[..], data);
    }
    let decode = |bytes| if is_request { Pdu::decode_request(bytes) } else { Pdu::decode_response(bytes) };
    let again = decode(data).map(|pdu| pdu.encode());
    if let Ok(again) = &again {
        assert_eq!(decode(again), decode(data));
    }
    check_explanation(dpv1::explain(data, 0, is_request), data.len());
    Alarm::from_block(data).into_iter().for_each(|(alarm, _)| say(alarm));
    Im0::decode(data).into_iter().for_each(say);
    for kind in DataType::ALL {
        let bytes = &data[..kind.size().min(data.len())];
        std::hint::black_box((kind.show(bytes), kind.number(bytes)));
    }
}

fn slaves(bytes: &[u8]) {
    let mut rig = Rig::new(&WITH_SLAVES, "dp", "serial:none");
    for piece in pieces(bytes) {
        rig.hear(&Rig::framed(piece));
        // A PA segment is slow.
        for sent in rig.wait(if piece.first().is_some_and(|to| to & 0x7F == 8) { 40 } else { 120 }) {
            assert!(Frame::decode(&sent).is_ok(), "{sent:02X?}");
        }
    }
    rig.finish();
}

/// Each piece answers the next request of the master that it is for.
fn masters(bytes: &[u8]) {
    let (mut rig, mut asker) = (Rig::new(&WITH_MASTERS, "dp", "serial:none?latency_ms=1"), 2);
    ORDERS[..2].iter().for_each(|(tag, order)| rig.set(tag, order));
    for piece in pieces(bytes).take(20) {
        asker = piece.first().map_or(asker, |to| to & 0x7F);
        let asks =
            |sent: &Vec<u8>| Telegram::decode(sent).is_some_and(|sent| sent.from == asker && sent.to > 2);
        if !(0..500).any(|_| rig.wait(2).iter().any(asks)) {
            break;
        }
        rig.hear(&Rig::framed(piece));
    }
    rig.wait(50);
    rig.finish();
}
