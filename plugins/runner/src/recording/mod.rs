//! Recordings: all that is needed to repeat a run, and what it showed.
//!
//! After its first line a file is deflated chunks, each behind its length, so one that was cut short reads as far as it
//! goes. Together the chunks are a row of [`records`].

mod deeds;
mod files;
mod records;
mod writer;

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use labtwin_core::{Entry, FrameRecord, Sample, SimDuration, SimTime, Value};
use labtwin_lab::Setup;
use labtwin_text::{Archive, Diagnostic, Diagnostics, Text, io_cause, text};

pub(crate) use deeds::Recipe;
pub use files::ProgramFiles;
use records::{Header, Record};
pub(crate) use writer::Recorder;

/// The ending of a recording's file.
pub const RECORDING_ENDING: &str = "ltrec";
const FIRST_WORDS: &str = "labtwin recording ";
const FIRST_LINE: &[u8] = b"labtwin recording 1\n";
const MAX_CHUNK: u64 = 48 << 20;
const MAX_COMMANDS: usize = 1 << 21;

/// A run that can be repeated.
#[derive(Clone)]
pub struct Replay {
    /// The scene, with its seed.
    pub setup: Setup,
    /// Every command, oldest first.
    pub journal: Vec<Entry>,
    /// The state's hash at whole seconds, as far as it is known.
    pub hashes: Vec<(SimTime, u64)>,
    /// How far it ran.
    pub end: SimTime,
}

/// A recording's file.
pub struct Recording {
    path: PathBuf,
    header: Header,
    files: Vec<u8>,
    deeds: Vec<deeds::Done>,
    hashes: Vec<(SimTime, u64)>,
    /// How far it goes.
    pub end: SimTime,
    /// Whether its run was ended in good order.
    pub is_whole: bool,
}

/// What a recording says that its run showed.
#[derive(Default)]
pub struct Shown {
    /// The tags that were sampled.
    pub tags: Vec<String>,
    /// For each of them, the times at which it changed.
    pub changes: Vec<Vec<(SimTime, Value)>>,
    /// All traffic.
    pub frames: Vec<FrameRecord>,
}

impl Shown {
    /// How often tags are sampled.
    pub const PERIOD: SimDuration = SimDuration::from_millis(100);
    const MOST_ROWS: usize = 1 << 24;

    /// The values of some tags at a time. One that was not sampled has none.
    pub fn sample(&self, names: &[String], time: SimTime) -> Sample {
        let value = |name: &String| {
            let changes = &self.changes[self.tags.iter().position(|tag| tag.eq_ignore_ascii_case(name))?];
            Some(changes[changes.partition_point(|(changed, _)| *changed <= time).checked_sub(1)?].1.clone())
        };
        (time, names.iter().map(value).collect())
    }
}

/// Gives each record, until the file ends or is damaged, or `take` has had enough.
fn read_records(path: &Path, mut take: impl FnMut(Record) -> bool) -> Result<(), Text> {
    let name = path.display().to_string();
    let unreadable = |error: std::io::Error| text!("file-unreadable", path = &name, cause = io_cause(&error));
    // Opening a pipe could wait for ever.
    path.metadata()
        .map_err(unreadable)?
        .is_file()
        .then_some(())
        .ok_or_else(|| text!("recording-not-one", path = &name))?;
    let (mut file, mut line) = (BufReader::new(File::open(path).map_err(unreadable)?), [0; FIRST_LINE.len()]);
    match file.read_exact(&mut line) {
        Ok(()) if line == FIRST_LINE => {}
        _ if line.starts_with(FIRST_WORDS.as_bytes()) => return Err(text!("recording-newer", path = &name)),
        _ => return Err(text!("recording-not-one", path = &name)),
    }
    let mut length = [0; 4];
    while file.read_exact(&mut length).is_ok() {
        let (mut packed, mut chunk) = (Vec::new(), Vec::new());
        let read =
            file.by_ref().take(u64::from(u32::from_le_bytes(length)).min(MAX_CHUNK)).read_to_end(&mut packed);
        let unpacked = read.and_then(|_| {
            flate2::read::ZlibDecoder::new(&packed[..]).take(MAX_CHUNK).read_to_end(&mut chunk)
        });
        if unpacked.is_err() || !records::read(&chunk).all(&mut take) {
            break;
        }
    }
    Ok(())
}

impl Recording {
    /// Reads a file as far as it is whole.
    pub fn open(path: &Path) -> Result<Self, Text> {
        let (mut start, mut deeds, mut hashes, mut end, mut is_whole) =
            (None, Vec::new(), Vec::new(), SimTime::ZERO, false);
        read_records(path, |record| {
            match record {
                Record::Start(header, files) => start = Some((header, files)),
                Record::Deed(done) => deeds.push(done),
                Record::Hash(time, hash) => hashes.push((time, hash)),
                Record::Reached(time, is_last) => {
                    (end, is_whole) = (time.min(SimTime::ZERO + SimDuration::LONGEST), is_last)
                }
                Record::Frame(_) | Record::Change(..) => {}
            }
            deeds.len().max(hashes.len()) < MAX_COMMANDS
        })?;
        let (header, files) =
            start.ok_or_else(|| text!("recording-empty", path = path.display().to_string()))?;
        Ok(Self { path: path.to_owned(), header, files, deeds, hashes, end, is_whole })
    }

    /// The release of labtwin that has made it.
    pub fn release(&self) -> &str {
        &self.header.labtwin
    }

    /// Builds its scene and its programs. That opens no link and starts no compiler.
    pub fn replay(&self) -> Result<Replay, Diagnostics> {
        let Header { scene, programs, seed, off, real, .. } = &self.header;
        let root = files::unpack(&self.files)?;
        let programs: Vec<_> =
            programs.iter().map(|(device, path)| (device.clone(), root.join(path))).collect();
        // A student who asks for help may have a program that does not compile.
        let scene = root.join(scene);
        let mut setup = Setup::load_to_edit(&scene, scene.read_source()?, &programs)?;
        setup.plan.seed = *seed;
        for device in &mut setup.plan.devices {
            (device.powered, device.real) = (!off.contains(&device.name), real.contains(&device.name));
        }
        let lab = setup.start();
        let journal = self.deeds.iter().map(|done| done.entry(&setup, &lab)).collect::<Result<_, _>>()?;
        Ok(Replay { setup, journal, hashes: self.hashes.clone(), end: self.end })
    }

    /// The samples and the frames that it holds.
    pub fn shown(&self) -> Result<Shown, Text> {
        let tags = self.header.tags.clone();
        let (mut shown, mut rows) =
            (Shown { changes: vec![Vec::new(); tags.len()], tags, frames: Vec::new() }, 0);
        read_records(&self.path, |record| {
            match record {
                Record::Frame(frame) => shown.frames.push(frame),
                Record::Change(time, tag, value) => shown
                    .changes
                    .get_mut(tag)
                    .into_iter()
                    .for_each(|changes| changes.push((time, value.clone()))),
                _ => {}
            }
            rows += 1;
            rows < Shown::MOST_ROWS
        })?;
        Ok(shown)
    }
}

impl Replay {
    /// Runs it again, into a recording. The file takes its name only once it is complete.
    pub fn save(&self, path: &Path) -> Result<(), Text> {
        writer::save(self, path)
    }
}

/// What to say when a replay has left the path of its recording.
pub fn divergence(time: SimTime) -> Diagnostic {
    Diagnostic::error(text!("recording-diverged", time = time.to_string()))
        .hint(text!("recording-diverged-hint"))
}

fn no_compiler(mut archive: Archive) -> Archive {
    archive.may_be_compiled = false;
    archive
}
