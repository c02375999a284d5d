//! Nodes on a real segment in a real lab, driven with literal frames.

mod drive;
mod eds;
mod legacy;
mod monitor;
mod segment;
mod services;

use labtwin_core::{BusPlan, Command, DevicePlan, FrameRecord, Lab, LabPlan, Presence, SimDuration};

use crate::{BitRate, CanopenNode, DriveSettings, Frame, NodeNumber, Personality, Segment, Tool};

struct Rig {
    lab: Lab,
    /// Why frames were lost or ignored during the last run.
    problems: Vec<String>,
    records: Vec<FrameRecord>,
}

fn icla(node_id: u32, personality: Personality) -> CanopenNode {
    CanopenNode::icla(DriveSettings { node_id: NodeNumber::new(node_id), personality, ..Default::default() })
}

impl Rig {
    /// The nodes and a tool that acknowledges, at time 0.
    fn of(bit_rate: u32, nodes: Vec<(&str, CanopenNode)>) -> Self {
        let nodes = nodes.into_iter().map(|(name, node)| DevicePlan::new(name, node));
        let devices = nodes.chain([DevicePlan::new("tool", Tool::new(None, true))]);
        let plan = LabPlan {
            devices: devices.map(|device| device.on("can", Presence::Listening)).collect(),
            buses: vec![BusPlan {
                name: "can".to_owned(),
                medium: Box::new(Segment::new(BitRate::new(bit_rate))),
            }],
            seed: 1,
        };
        Self { lab: Lab::new(&plan), problems: Vec::new(), records: Vec::new() }
    }

    /// One node on a fast bus, past its boot-up.
    fn started(node: CanopenNode) -> Self {
        let mut rig = Self::of(1_000_000, vec![("drive", node)]);
        rig.run(4010);
        rig
    }

    /// Node 2 in Pre-operational.
    fn standard() -> Self {
        Self::started(icla(2, Personality::Standard))
    }

    /// Node 2 in Operational and Operation enabled, with no event timer.
    fn enabled() -> Self {
        let mut rig = Self::standard();
        rig.write("1800:05=0");
        ["000#0102", "202#0600", "202#0F00"].into_iter().for_each(|frame| drop(rig.send(frame)));
        rig
    }

    /// The frames that the nodes get through in so many milliseconds.
    fn run(&mut self, millis: u64) -> Vec<String> {
        self.lab.run_for(SimDuration::from_millis(millis));
        let tool = self.lab.find_node("tool").unwrap();
        self.records = self.lab.outputs().frames.drain(..).collect();
        self.problems =
            self.records.iter().filter_map(|record| Some(record.problem.as_ref()?.to_string())).collect();
        let from_nodes = self.records.iter().filter(|record| record.from != tool);
        from_nodes.filter_map(|record| Some(Frame::decode(&record.bytes)?.to_string())).collect()
    }

    fn set(&mut self, tag: &str, written: &str) {
        let value = self.lab.find_tag(tag).unwrap().info.kind.parse(written).unwrap();
        self.lab.apply(Command::Set(tag.to_owned(), value)).unwrap();
    }

    fn get(&self, tag: &str) -> String {
        self.lab.value(tag).unwrap().to_string()
    }

    fn number(&self, tag: &str) -> i128 {
        self.lab.value(tag).unwrap().int()
    }

    /// Sends a frame, and gives what comes back within 2 ms.
    fn send(&mut self, frame: &str) -> Vec<String> {
        self.set("tool.send", frame);
        self.run(2)
    }

    /// Each line is a frame, then `>` and the frames that must come back.
    #[track_caller]
    fn talk(&mut self, script: &str) {
        for line in script.lines().filter(|line| !line.trim().is_empty()) {
            let (frame, replies) = line.split_once('>').unwrap_or((line, ""));
            assert_eq!(self.send(frame).join(" "), replies.trim(), "after {}", frame.trim());
        }
    }

    /// Sends a frame that must be ignored, for a reason with these words in it.
    #[track_caller]
    fn ignores(&mut self, frame: &str, why: &str) {
        self.send(frame);
        assert!(self.problems.iter().any(|problem| problem.contains(why)), "{frame}: {:?}", self.problems);
    }

    /// Writes an entry of node 2, which must take it.
    #[track_caller]
    fn write(&mut self, entry_and_value: &str) {
        self.set("tool.write", &format!("2:{entry_and_value}"));
        self.run(2);
        assert_eq!(self.get("tool.result"), "OK", "{entry_and_value}");
    }

    fn notices(&mut self) -> Vec<String> {
        self.lab.outputs().notices.drain(..).map(|notice| notice.message.message.to_string()).collect()
    }

    fn status(&self, name: &str) -> String {
        self.lab.node(self.lab.find_node(name).unwrap()).status().text.to_string()
    }
}
