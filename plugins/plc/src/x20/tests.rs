//! Programs on an X20 in a lab, with a CAN tool and a second X20 on its serial line.

use std::sync::Arc;

use labtwin_canopen::{BitRate, Frame, Segment, Tool};
use labtwin_core::{BusPlan, Command, DevicePlan, Lab, LabPlan, Presence};
use labtwin_mouse::{MouseDecoder, rs232};
use labtwin_st::Project;
use labtwin_text::Source;

use super::*;
use crate::{Line, ReloadProgram, as_plc};

const CAN: &str =
    "opener : CANopen; writer : CANwrite; reader : CANread; errors : UINT; data : ARRAY[0..7] OF USINT;";
const OPEN: &str =
    "opener(enable := TRUE, baud_rate := 2, cob_anz := 2, error_adr := ADR(errors), device := ADR('IF3'));";
const SERIAL: &str =
    "opener : FRM_xopen; reader : FRM_read; releaser : FRM_rbuf; getter : FRM_gbuf; writer : FRM_write;
    config : XOPENCONFIG; got : STRING[40]; piece : STRING[20];";
const OPEN_SERIAL: &str =
    "opener(enable := TRUE, device := ADR('IF1'), mode := ADR('RS232,9600,N,8,1'), config := ADR(config));";

fn compile(files: &[(&str, &str)]) -> Box<dyn Program> {
    let project =
        Project::of_sources(files.iter().map(|(name, text)| Arc::new(Source::new(*name, text))).collect());
    let compiled = labtwin_st::compile(&project, crate::structured_text::target(Dialect::Br));
    let (machine, _) = compiled.unwrap_or_else(|problems| panic!("{problems}"));
    Box::new(StructuredText::new(machine, [0, 0]))
}

fn program(variables: &str, init: &str, cyclic: &str) -> Box<dyn Program> {
    let body = format!("PROGRAM _INIT {init} END_PROGRAM\nPROGRAM _CYCLIC\n{cyclic}\nEND_PROGRAM");
    compile(&[("Main.st", &body), ("Main.var", &format!("VAR {variables} input1, input3 : BOOL; END_VAR"))])
}

struct Rig(Lab);

impl Rig {
    fn new(program: Box<dyn Program>) -> Self {
        Self::with_peer(program, None)
    }

    fn with_peer(program: Box<dyn Program>, peer: Option<Box<dyn Program>>) -> Self {
        let x20 = |name, program, can| {
            let plan = DevicePlan::new(name, X20::new(X20Settings::default(), program));
            plan.on(can, Presence::Listening).on("line", Presence::Listening)
        };
        let tool = DevicePlan::new("tool", Tool::new(None, true)).on("can", Presence::Listening);
        let buses = vec![
            BusPlan { name: "can".to_owned(), medium: Box::new(Segment::new(BitRate::new(20_000))) },
            BusPlan { name: "line".to_owned(), medium: Box::new(rs232::Line::new(Arc::new(MouseDecoder))) },
        ];
        Self(Lab::new(&LabPlan {
            devices: vec![x20("plc", Some(program), "can"), x20("peer", peer, ""), tool],
            buses,
            seed: 1,
        }))
    }

    /// Runs, and gives the CAN frames that got through.
    fn run(&mut self, millis: u64) -> Vec<String> {
        self.0.run_for(SimDuration::from_millis(millis));
        self.0
            .outputs()
            .frames
            .drain(..)
            .filter_map(|record| Some(Frame::decode(&record.bytes)?.to_string()))
            .collect()
    }

    fn set(&mut self, tag: &str, written: &str) {
        let value = self.0.find_tag(tag).unwrap().info.kind.parse(written).unwrap();
        self.0.apply(Command::Set(tag.to_owned(), value)).unwrap();
    }

    /// The values of the PLC's tags, both parted by spaces.
    fn get(&self, tags: &str) -> String {
        let value = |tag| self.0.value(&format!("plc.{tag}")).unwrap().to_string();
        tags.split(' ').map(value).collect::<Vec<_>>().join(" ")
    }

    fn notices(&mut self) -> Vec<String> {
        self.0.outputs().notices.drain(..).map(|notice| notice.message.to_string()).collect()
    }
}

#[test]
fn frames_leave_in_order_and_the_latest_of_each_identifier_is_kept() {
    let init = format!(
        "{OPEN} data[0] := 16#1F;
        writer(enable := TRUE, us_ident := opener.us_ident, can_id := 16#302, data_adr := ADR(data), data_lng := 2);
        writer(can_id := 16#302, data_adr := 0, data_lng := 0);"
    );
    let cyclic =
        "reader(enable := input1, us_ident := opener.us_ident, can_id := 16#182, data_adr := ADR(data));";
    let mut rig = Rig::new(program(CAN, &init, cyclic));
    assert_eq!(rig.run(10), ["302#1F00", "302#"]);
    assert_eq!(rig.get("reader.status"), "65534");
    ["182#01", "183#09", "182#0203"].into_iter().for_each(|frame| rig.set("tool.send", frame));
    rig.run(20);
    rig.set("plc.input1", "1");
    let mut read = || {
        rig.run(10);
        rig.get("reader.status reader.data_lng data[0] data[1]")
    };
    assert_eq!([read(), read()], ["8872 2 2 3", "8877 2 2 3"]);
    rig.set("tool.send", "182#07");
    rig.run(20);
    assert_eq!(rig.get("reader.status reader.data_lng data[0]"), "0 1 7");
    assert!(rig.notices().is_empty());
}

#[test]
fn each_wrong_call_of_can_lib_gets_its_status_and_one_message() {
    let write = "writer(enable := TRUE, us_ident := opener.us_ident, can_id := 1, data_adr := ADR(data), data_lng := 8);";
    for (good, bad, statuses) in [
        ("'IF3'", "'if3 /BD=20000'", "0 0"),
        ("'IF3'", "'IF2'", "8817 8805"),
        ("baud_rate := 2", "baud_rate := 20", "8815 8805"),
        ("cob_anz := 2", "cob_anz := 0", "8816 8805"),
        ("ADR(errors)", "0", "8826 8805"),
        ("can_id := 1", "can_id := 2048", "0 8804"),
        ("can_id := 1", "can_id := writer.can_id + 1", "0 8800"),
        ("data_lng := 8", "data_lng := 9", "0 8814"),
        ("ADR(data)", "16#FFFFFFF0", "0 8826"),
        ("writer(", "FOR errors := 1 TO 40 DO writer(); END_FOR writer(", "0 8810"),
    ] {
        let mut rig = Rig::new(program(CAN, &OPEN.replace(good, bad), &write.replace(good, bad)));
        rig.run(100);
        assert_eq!(rig.get("opener.status writer.status"), statuses, "{bad}");
        assert_eq!(rig.notices().len(), statuses.split(' ').filter(|status| *status != "0").count(), "{bad}");
    }
}

#[test]
fn bus_off_shows_at_error_adr_even_after_a_reload_has_moved_it() {
    let write =
        "writer(enable := TRUE, us_ident := opener.us_ident, can_id := 1, data_adr := 0, data_lng := 0);";
    let mut rig = Rig::new(program(CAN, OPEN, write));
    rig.run(15);
    let moved = program(&format!("extra : ARRAY[0..99] OF UINT; {CAN}"), OPEN, write);
    rig.0.apply(Command::Request(rig.0.find_node("plc").unwrap(), Arc::new(ReloadProgram(moved)))).unwrap();
    assert_eq!(rig.run(15), ["001#", "001#"]);
    rig.set("can.terminators", "0");
    rig.run(90);
    assert_eq!(rig.get("errors writer.status"), "32768 8811");
}

/// A peer that writes each text in a cycle of its own, 20 ms apart.
fn talker(texts: &[&str], baud: u32) -> Option<Box<dyn Program>> {
    let cases: String =
        (1..).zip(texts).map(|(place, text)| format!("{}: piece := '{text}';", 2 * place)).collect();
    let cyclic = format!(
        "n := n + 1; piece := ''; CASE n OF {cases} END_CASE
        IF brsstrlen(ADR(piece)) > 0 THEN
            getter(enable := TRUE, ident := opener.ident);
            brsstrcpy(getter.buffer, ADR(piece));
            writer(enable := TRUE, ident := opener.ident, buffer := getter.buffer, buflng := UDINT_TO_UINT(brsstrlen(ADR(piece))));
        END_IF"
    );
    Some(program(&format!("{SERIAL} n : INT;"), &OPEN_SERIAL.replace("9600", &baud.to_string()), &cyclic))
}

const COLLECT: &str = "reader(enable := TRUE, ident := opener.ident);
    IF reader.status = 0 OR reader.status = frmERR_INPUTERROR THEN
        brsmemset(ADR(piece), 0, SIZEOF(piece));
        brsmemcpy(ADR(piece), reader.buffer, reader.buflng);
        brsstrcat(ADR(got), ADR(piece));
        brsstrcat(ADR(got), ADR('|'));
        releaser(enable := NOT input1, ident := opener.ident, buffer := reader.buffer, buflng := reader.buflng);
    END_IF";

#[test]
fn a_serial_frame_ends_at_silence_at_a_delimiter_or_when_its_buffer_is_full() {
    for (config, frames) in [
        ("", "ab;cd|ef|"),
        ("config.idle := 30;", "ab;cdef|"),
        ("config.delimc := 1; config.delim[0] := 59;", "ab;|cd|ef|"),
        ("config.rx_len := 4;", "ab;c|d|ef|"),
    ] {
        let mut rig = Rig::with_peer(
            program(SERIAL, &format!("{config} {OPEN_SERIAL}"), COLLECT),
            talker(&["ab;cd", "ef"], 9600),
        );
        rig.run(100);
        assert_eq!(rig.get("got reader.status"), format!("{frames} 60"), "{config}");
    }
}

#[test]
fn a_program_that_keeps_its_buffers_or_has_the_wrong_speed_is_told() {
    let mut rig = Rig::with_peer(program(SERIAL, OPEN_SERIAL, COLLECT), talker(&["a", "b", "c"], 9600));
    rig.set("plc.input1", "1");
    rig.run(100);
    assert_eq!(rig.get("got reader.status"), "a|b| 8071");
    assert!(rig.notices()[0].contains("FRM_rbuf"));

    let mut rig = Rig::with_peer(program(SERIAL, OPEN_SERIAL, COLLECT), talker(&["a"], 4800));
    rig.run(100);
    assert!(rig.notices().iter().any(|notice| notice.contains("FRM_read gives status 8079")));
}

#[test]
fn each_wrong_call_of_dvframe_gets_its_status() {
    let calls = format!(
        "{OPEN_SERIAL} getter(enable := TRUE, ident := opener.ident);
        writer(enable := TRUE, ident := opener.ident, buffer := getter.buffer, buflng := 3);"
    );
    for (good, bad, statuses) in [
        ("'IF1'", "'IF6.ST1.IF1'", "0 0 0"),
        ("'IF1'", "'IF3'", "8252 8251 8251"),
        ("RS232,", "RS232 ", "8253 8251 8251"),
        (",N,", ",X,", "8256 8251 8251"),
        ("opener(", "config.rx_cnt := 9; opener(", "8258 8251 8251"),
        ("getter(", "opener(); getter(", "8254 0 0"),
        ("writer(", "getter(); getter(); writer(", "0 8071 8072"),
        ("buflng := 3", "buflng := 257", "0 0 8078"),
    ] {
        let rig = Rig::new(program(SERIAL, &calls.replace(good, bad), ""));
        assert_eq!(rig.get("opener.status getter.status writer.status"), statuses, "{bad}");
    }
}

#[test]
fn an_endless_loop_is_a_cycle_time_violation_at_its_line_and_closes_the_ports() {
    let mut rig = Rig::new(program(CAN, OPEN, "WHILE input3 DO errors := 0; END_WHILE"));
    rig.run(100);
    assert_eq!(rig.get("scan_count scan_ms"), "10 10.0");
    rig.set("plc.input3", "1");
    rig.run(10);
    let fault = rig.notices().remove(0);
    assert!(fault.contains("Cyclic#1 needs more than 20 ms") && fault.contains("Main.st:3:"), "{fault}");
    rig.set("tool.send", "080#");
    assert!(rig.run(50).is_empty());
    rig.set("plc.input3", "0");
    rig.set("plc.running", "1");
    assert_eq!(rig.run(10), ["080#"]);
}

#[test]
fn each_task_class_runs_at_its_own_period() {
    let text = "PROGRAM Count VAR n : INT; END_VAR n := n + 1; END_PROGRAM
        CONFIGURATION c RESOURCE r ON X20
            TASK quick(INTERVAL := T#4ms, PRIORITY := 1); TASK slow(INTERVAL := T#50ms, PRIORITY := 2);
            PROGRAM a WITH quick : Count; PROGRAM b WITH slow : Count;
        END_RESOURCE END_CONFIGURATION";
    let mut rig = Rig::new(compile(&[("main.st", text)]));
    rig.run(1000);
    assert_eq!(rig.get("a.n b.n scan_count"), "250 20 250");
}

#[test]
fn the_mode_switch_counts_only_at_power_on() {
    let mut rig = Rig::new(program("n : INT;", "", "n := n + 1;"));
    rig.run(10);
    rig.set("plc.mode_switch", "16#FF");
    assert_eq!(rig.get("running"), "TRUE");
    assert_eq!(rig.notices(), ["warning: the mode switch is read only at power-on"]);
    for (tag, value) in [("power", "0"), ("power", "1"), ("running", "1"), ("cold_restart", "1")] {
        rig.set(&format!("plc.{tag}"), value);
    }
    rig.run(100);
    assert_eq!(rig.get("running n"), "FALSE 1");
}

#[test]
fn a_switch_reaches_a_global_of_its_name_and_the_logbook_cannot_flood() {
    let body = "PROGRAM _CYCLIC seen := input2; ERRxwarning(7, 3, ADR('late')); END_PROGRAM";
    let mut rig = Rig::new(compile(&[("Main.st", body), ("Global.var", "VAR input2, seen : BOOL; END_VAR")]));
    rig.set("plc.input2", "1");
    rig.run(1000);
    assert_eq!(rig.get("seen"), "TRUE");
    assert_eq!(rig.notices(), ["warning: logbook entry 7 (3): late"; 11]);
}

#[test]
fn a_preview_runs_the_blocks_on_a_copy_and_sends_nothing() {
    let cyclic = "writer(enable := TRUE, us_ident := opener.us_ident, can_id := 5000, data_adr := 0, data_lng := 0);\nerrors := 1;";
    let rig = Rig::new(program(CAN, OPEN, cyclic));
    let (before, plc) = (rig.0.state_hash(), as_plc(rig.0.node(rig.0.find_node("plc").unwrap())).unwrap());
    let until = Until { breakpoints: vec![Line { file: 0, line: 4 }], ..Until::default() };
    let pause = plc.preview(SimTime::ZERO, &until).unwrap();
    assert_eq!(pause.plc.read(rig.0.find_tag("plc.writer.status").unwrap().info.key), Value::Int(8804));
    assert_eq!((rig.get("writer.status").as_str(), rig.0.state_hash()), ("0", before));
}
