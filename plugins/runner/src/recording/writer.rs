//! Writing a recording while its lab runs.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;
use labtwin_core::{Entry, FrameRecord, Lab, SimTime, Stop, Tag, Value};
use labtwin_lab::Setup;
use labtwin_text::{PendingFile, Text};

use super::deeds::Done;
use super::records::{Chunk, Header, Record};
use super::{FIRST_LINE, Replay, Shown, files};

/// A crash loses at most this much.
const LONGEST_WAIT: Duration = Duration::from_secs(1);
const FULL_CHUNK: usize = 128 << 10;
/// So many of each node's tags are sampled, beside those that the scene shows.
const TAGS_OF_A_NODE: usize = 40;

pub struct Recorder {
    path: PathBuf,
    chunk: Chunk,
    chunk_began: Instant,
    names: Vec<String>,
    /// As of this revision of the lab.
    tags: (Option<u64>, Vec<Option<Tag>>),
    values: Vec<Option<Value>>,
    next_sample: SimTime,
    hashed_until: SimTime,
    chunks: Sender<Vec<u8>>,
    writer: JoinHandle<io::Result<()>>,
}

fn header(setup: &Setup, lab: &Lab) -> Result<(Header, Vec<u8>), Text> {
    let named: Vec<_> = [&setup.location]
        .into_iter()
        .chain(setup.replacements.iter().map(|(_, location)| location))
        .collect();
    let (zip, mut paths) = files::pack(&setup.files, &named)?;
    let scene = paths.remove(0);
    let mut tags: Vec<String> =
        setup.scope.iter().chain(setup.panels.iter().flat_map(|panel| &panel.tags)).cloned().collect();
    for node in lab.nodes() {
        tags.extend(
            node.tags().into_iter().take(TAGS_OF_A_NODE).map(|tag| format!("{}.{}", node.name(), tag.name)),
        );
    }
    tags.sort();
    tags.dedup();
    let devices = |fits: fn(&labtwin_core::DevicePlan) -> bool| {
        setup.plan.devices.iter().filter(|device| fits(device)).map(|device| device.name.clone()).collect()
    };
    let programs = setup.replacements.iter().map(|(device, _)| device.clone()).zip(paths).collect();
    let (off, real) = (devices(|device| !device.powered), devices(|device| device.real));
    Ok((
        Header {
            labtwin: env!("CARGO_PKG_VERSION").to_owned(),
            scene,
            programs,
            seed: setup.plan.seed,
            off,
            real,
            tags,
        },
        zip,
    ))
}

fn write_chunks(file: &mut impl Write, chunks: impl Iterator<Item = Vec<u8>>) -> io::Result<()> {
    for chunk in chunks {
        let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::new(4));
        packer.write_all(&chunk)?;
        let packed = packer.finish()?;
        file.write_all(&[&(packed.len() as u32).to_le_bytes(), &packed[..]].concat())?;
    }
    Ok(())
}

impl Recorder {
    /// Replaces an old file once the new one holds its scene, and then writes straight into it, so that a crash leaves
    /// what there was. The lab must keep its history.
    pub fn start(path: &Path, setup: &Setup, lab: &Lab) -> Result<Self, Text> {
        let mut file = PendingFile::create(path)?;
        Self::with(path, setup, lab, move |chunks| {
            file.write_all(FIRST_LINE)?;
            write_chunks(&mut file, chunks.take(1))?;
            write_chunks(&mut file.put_in_place()?, chunks)
        })
    }

    fn with(
        path: &Path,
        setup: &Setup,
        lab: &Lab,
        write: impl FnOnce(&mut dyn Iterator<Item = Vec<u8>>) -> io::Result<()> + Send + 'static,
    ) -> Result<Self, Text> {
        let ((header, zip), (chunks, waiting)) = (header(setup, lab)?, crossbeam_channel::bounded(16));
        let (names, mut chunk) = (header.tags.clone(), Chunk::default());
        chunk.add(&Record::Start(header, zip));
        let (tags, next_sample, hashed_until) = Default::default();
        let (values, writer) =
            (vec![None; names.len()], std::thread::spawn(move || write(&mut waiting.iter())));
        let mut recorder = Self {
            path: path.to_owned(),
            chunk,
            chunk_began: Instant::now(),
            names,
            tags,
            values,
            next_sample,
            hashed_until,
            chunks,
            writer,
        };
        recorder.hand_over(SimTime::ZERO, false);
        Ok(recorder)
    }

    pub fn next_sample(&self) -> SimTime {
        self.next_sample
    }

    pub fn keep_command(&mut self, entry: &Entry) {
        self.chunk.add(&Record::Deed(Done::of(entry)));
    }

    pub fn keep_frame(&mut self, frame: &FrameRecord) {
        self.chunk.add_frame(frame);
    }

    fn sample(&mut self, lab: &Lab) {
        if self.tags.0.replace(lab.revision()) != Some(lab.revision()) {
            self.tags.1 = self.names.iter().map(|name| lab.find_tag(name).ok()).collect();
        }
        for (place, (tag, old)) in self.tags.1.iter().zip(&mut self.values).enumerate() {
            let value = tag
                .as_ref()
                .map(|tag| lab.read(tag))
                .map(|value| if let Value::Real(real) = value { (real as f32).into() } else { value });
            if let Some(value) = value.filter(|value| old.as_ref() != Some(value)) {
                self.chunk.add(&Record::Change(lab.now(), place, old.insert(value).clone()));
            }
        }
        let hashes = lab.history().map_or(&[][..], |history| history.hashes());
        for (time, hash) in hashes[hashes.partition_point(|(time, _)| *time <= self.hashed_until)..]
            .iter()
            .take_while(|(time, _)| *time <= lab.now())
        {
            self.chunk.add(&Record::Hash(*time, *hash));
            self.hashed_until = *time;
        }
    }

    /// Call it once the lab's commands and frames have been kept.
    pub fn attend(&mut self, lab: &Lab) {
        if lab.now() >= self.next_sample {
            self.next_sample = SimTime((lab.now().0 + 1).next_multiple_of(Shown::PERIOD.0));
            self.sample(lab);
            if self.chunk.bytes.len() > FULL_CHUNK || self.chunk_began.elapsed() > LONGEST_WAIT {
                self.hand_over(lab.stamp().tick, false);
            }
        }
    }

    fn hand_over(&mut self, time: SimTime, is_last: bool) {
        self.chunk.add(&Record::Reached(time, is_last));
        let _ = self.chunks.send(std::mem::take(&mut self.chunk).bytes);
        self.chunk_began = Instant::now();
    }

    pub fn finish(mut self, lab: &Lab) -> Result<(), Text> {
        self.sample(lab);
        self.hand_over(lab.stamp().tick, true);
        drop(self.chunks);
        let written = self.writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        written.map_err(|error| PendingFile::failure(&self.path, &error))
    }
}

pub fn save(replay: &Replay, path: &Path) -> Result<(), Text> {
    let (mut file, mut lab) = (PendingFile::create(path)?, replay.setup.start());
    let write = move |chunks: &mut dyn Iterator<Item = Vec<u8>>| {
        file.write_all(FIRST_LINE)?;
        write_chunks(&mut file, chunks)?;
        file.put_in_place().map(drop)
    };
    let mut recorder = Recorder::with(path, &replay.setup, &lab, write)?;
    replay.journal.iter().for_each(|entry| recorder.keep_command(entry));
    lab.expect_history(replay.journal.clone(), Vec::new(), replay.end);
    loop {
        lab.outputs().frames.drain(..).for_each(|frame| recorder.keep_frame(&frame));
        recorder.attend(&lab);
        if lab.now() + labtwin_core::TICK > replay.end {
            return recorder.finish(&lab);
        }
        lab.run_until(recorder.next_sample().min(replay.end), Stop::Never);
    }
}
