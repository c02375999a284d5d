//! The files of a run, written on a thread of their own.

mod capture;
mod layers;
mod table;

use std::path::Path;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use crossbeam_channel::Sender;
use labtwin_core::{
    FrameRecord, Lab, Node, NodeId, PrimitiveRecord, Sample, SimDuration, SimTime, TICK, Tag, Value,
};
use labtwin_text::{Diagnostics, text};

use crate::Options;
use crate::sampler::Sampler;
use capture::Capture;
pub use capture::save_frames;
use layers::LayerLog;
use table::Table;
pub use table::save_samples;

/// So many rows or frames go to the thread together, and so many such batches may wait.
const BATCH: usize = 512;
const WAITING_BATCHES: usize = 16;

#[derive(Default)]
struct Batch {
    rows: Vec<Sample>,
    frames: Vec<FrameRecord>,
    primitives: Vec<PrimitiveRecord>,
    /// Every node's name, since a link may have joined.
    names: Vec<Arc<str>>,
}

/// The files, created and still empty.
pub struct Files {
    table: Option<(Table, Option<SimDuration>)>,
    captures: Vec<(NodeId, Capture)>,
    logs: Vec<(NodeId, LayerLog)>,
}

impl Files {
    pub fn create(options: &Options, lab: &Lab, problems: &mut Diagnostics) -> Self {
        let paths: Vec<&Path> = options
            .captures
            .iter()
            .map(|(_, path)| path)
            .chain(options.csv.iter().map(|(path, _)| path))
            .chain(&options.record)
            .map(AsRef::as_ref)
            .collect();
        for (_, path) in paths.iter().enumerate().filter(|(index, path)| paths[..*index].contains(path)) {
            problems.push(text!("option-file-twice", path = path.display().to_string()).into());
        }
        let table = options.csv.as_ref().and_then(|(path, every)| {
            let table = match () {
                () if options.print.is_empty() => Err(text!("option-csv-needs-print")),
                () if every.is_some_and(|every| every.0 == 0 || !every.0.is_multiple_of(TICK.0)) => {
                    Err(text!("option-every"))
                }
                () => Table::create(path, &options.print),
            };
            Some((problems.keep(table)?, *every))
        });
        let mut files = Self { table, captures: Vec::new(), logs: Vec::new() };
        for (name, path) in &options.captures {
            let Some(id) = problems.keep(lab.find_node(name)) else { continue };
            match lab.node(id).device() {
                None => files
                    .captures
                    .extend(problems.keep(Capture::create(path, lab.node(id))).map(|file| (id, file))),
                Some(_) => files.logs.extend(problems.keep(LayerLog::create(path)).map(|file| (id, file))),
            }
        }
        files
    }

    fn write(&mut self, batch: Batch) {
        if let Some((table, _)) = &mut self.table {
            batch.rows.iter().for_each(|(time, values)| table.write(*time, values));
        }
        for (device, log) in &mut self.logs {
            batch
                .primitives
                .iter()
                .filter(|record| record.device == *device)
                .for_each(|record| log.write(record));
        }
        for (bus, capture) in &mut self.captures {
            for frame in batch.frames.iter().filter(|frame| frame.bus == *bus) {
                capture.write(frame, batch.names.get(frame.from.index()).map_or("", |name| name));
            }
        }
    }

    fn finish(self) -> Diagnostics {
        let mut problems = Diagnostics::default();
        let captures = self.captures.into_iter().map(|(_, capture)| capture.finish());
        let captures = captures.chain(self.logs.into_iter().map(|(_, log)| log.finish()));
        for outcome in self.table.map(|(table, _)| table.finish()).into_iter().chain(captures) {
            problems.keep(outcome);
        }
        problems
    }
}

/// The lab thread's side: it only collects.
pub struct Outputs {
    print: Vec<String>,
    sampler: Sampler,
    samples_each_cycle: bool,
    captured: Vec<NodeId>,
    logged: Vec<NodeId>,
    batch: Batch,
    batches: Sender<Batch>,
    writer: JoinHandle<Diagnostics>,
}

impl Outputs {
    pub fn start(mut files: Files, print: Vec<String>) -> Self {
        let period = files.table.as_ref().map(|(_, every)| *every);
        let (sampled, every) = period.flatten().map_or((Vec::new(), TICK), |every| (print.clone(), every));
        let (samples_each_cycle, logged) =
            (period == Some(None), files.logs.iter().map(|(device, _)| *device).collect());
        let sampler = Sampler::new(sampled, every, SimTime::ZERO);
        let captured = files.captures.iter().map(|(bus, _)| *bus).collect();
        let (batches, waiting) = crossbeam_channel::bounded(WAITING_BATCHES);
        let writer = thread::spawn(move || {
            waiting.iter().for_each(|batch| files.write(batch));
            files.finish()
        });
        Self {
            print,
            sampler,
            samples_each_cycle,
            captured,
            logged,
            batch: Batch::default(),
            batches,
            writer,
        }
    }

    /// The lab stands at time 0 again. Its rows follow those that are there.
    pub fn restart(&mut self) {
        self.sampler.start_at(SimTime::ZERO);
    }

    /// The lab goes on anew from an earlier time.
    pub fn go_on_after(&mut self, now: SimTime) {
        self.sampler.start_at(now + TICK);
    }

    pub fn stop_sampling(&mut self) {
        self.sampler = Sampler::new(Vec::new(), TICK, SimTime::ZERO);
    }

    pub fn next_sample(&self) -> SimTime {
        self.sampler.next_time()
    }

    pub fn sample_if_due(&mut self, lab: &Lab) {
        self.batch.rows.extend(self.sampler.take_if_due(lab));
        if self.batch.rows.len() + self.batch.frames.len() + self.batch.primitives.len() >= BATCH {
            self.hand_over(lab);
        }
    }

    pub fn tags_of_each_cycle(&self) -> &[String] {
        if self.samples_each_cycle { &self.print } else { &[] }
    }

    pub fn keep_row(&mut self, row: Sample) {
        self.batch.rows.push(row);
    }

    pub fn logged(&self) -> &[NodeId] {
        &self.logged
    }

    pub fn log(&mut self, record: &PrimitiveRecord) {
        if self.logged.contains(&record.device) {
            self.batch.primitives.push(record.clone());
        }
    }

    pub fn capture(&mut self, frame: &FrameRecord) {
        if self.captured.contains(&frame.bus) {
            self.batch.frames.push(frame.clone());
        }
    }

    fn hand_over(&mut self, lab: &Lab) {
        let names = lab.nodes().map(|node| Arc::clone(node.name())).collect();
        let _ = self.batches.send(Batch { names, ..std::mem::take(&mut self.batch) });
    }

    /// The values to print, as `nodes` have them, and what could not be written.
    pub fn finish(mut self, lab: &Lab, nodes: &[Node]) -> (Vec<(String, Value)>, Diagnostics) {
        self.hand_over(lab);
        drop(self.batches);
        let mut problems = self.writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        let printed = self.print.into_iter().filter_map(|name| {
            let Tag { node, info } = problems.keep(lab.find_tag(&name))?;
            Some((name, nodes[node.index()].read(info.key)))
        });
        (printed.collect(), problems)
    }
}
