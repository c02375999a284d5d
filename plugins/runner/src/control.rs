//! The messages between the lab's thread and whoever watches it.

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender};
use labtwin_core::{Command, Fault, FrameRecord, Node, NodeId, Notice, Sample, SimTime, Stamp, Value};
use labtwin_lab::Runnable;
use labtwin_links::LinkUrl;
use labtwin_plc::Line;
use labtwin_text::{Diagnostic, Diagnostics, Text};

use crate::{Focus, Link, LinkView, ProgramFiles, Speed, Traced};

/// How far a paused lab goes on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// To the end of the millisecond.
    Tick,
    /// To the end of the next frame on any bus.
    Frame,
    /// To the next of these primitives. Those of one instant come one at a time too.
    Primitive(Focus),
    /// Through this PLC's next scan.
    Scan(NodeId),
    /// To this PLC's next statement.
    Into(NodeId),
    /// To its next statement that is not within a call of the present one.
    Over(NodeId),
    /// To its next statement after the return from the present call.
    Out(NodeId),
}

/// What the lab's thread can be asked. Pause, speed, steps, reset and breakpoints are ignored while a link is up.
pub enum Control {
    /// Changes the lab.
    Command(Command),
    /// Gives a PLC another program, which it keeps over a reset, and clears its breakpoints.
    LoadProgram {
        /// The PLC.
        plc: NodeId,
        /// The program.
        program: Runnable,
        /// What it was made from, for a recording.
        files: ProgramFiles,
        /// It takes over from the old one, in place of a cold restart.
        keeps_values: bool,
    },
    /// Replaces a PLC's breakpoints.
    Breakpoints(NodeId, Vec<Line>),
    /// Lets time run.
    Run,
    /// Stops time.
    Pause,
    /// Goes on a little, and pauses.
    Step(Step),
    /// Changes the pace.
    Speed(Speed),
    /// Starts again from time 0.
    Reset,
    /// Pauses, and goes to an instant between the timeline's start and its end.
    Seek(SimTime),
    /// Saves the run so far as a recording, and says when that is done.
    SaveRecording(PathBuf, Sender<Result<PathBuf, Text>>),
    /// Opens a link, and lets the outside play these devices.
    Connect(Box<Link>, Vec<NodeId>),
    /// Closes the link that is this node.
    Disconnect(NodeId),
    /// Gives the permit to move real equipment, or withdraws it. A lost link, a swap or a reload withdraws it too.
    AllowMotion(bool),
    /// Withdraws that permit, stops real drives and clears real outputs.
    StopReal,
    /// Asks for these tags, by their full names, to be sampled in every cycle.
    Scope(Vec<String>),
    /// Asks for the primitives of these devices.
    Log(Vec<NodeId>),
    /// Asks for snapshots, this far apart at the least.
    Watch(Duration),
    /// Ends the run, and writes its outputs.
    Quit,
}

/// What the lab's thread says as it happens.
#[derive(Debug, Clone)]
pub enum Report {
    /// A device has something to say.
    Notice(Arc<str>, Notice),
    /// A command or a link was refused.
    Refusal(Diagnostic),
    /// The run ends at a breakpoint, and this says where.
    Halted(Text),
    /// A link of this bus is up.
    LinkReady(String, LinkUrl),
    /// A snapshot waits, or the run is over.
    News,
}

/// Where a PLC is stopped within its scan.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Halt {
    /// The PLC.
    pub plc: NodeId,
    /// The statement that would run next.
    pub line: Line,
    /// The calls that lead there, outermost first.
    pub stack: Vec<String>,
    /// The scan and the count of its statements, which tell two stops at one line apart.
    pub place: (Stamp, u64),
}

/// Something that has happened, for the timeline.
#[derive(Debug, Clone, PartialEq)]
pub struct Mark {
    /// When.
    pub time: SimTime,
    /// Whether something went wrong, or else was commanded.
    pub is_fault: bool,
    /// What.
    pub words: Text,
}

/// The times that the lab can go to.
#[derive(Debug, Clone, Default)]
pub struct Timeline {
    /// The earliest.
    pub start: SimTime,
    /// The latest.
    pub end: SimTime,
    /// How many jumps there have been.
    pub jumps: u64,
    /// By time.
    pub marks: Arc<Vec<Mark>>,
    /// Where a replay has left its recording.
    pub diverged_at: Option<SimTime>,
    /// The frames and samples are a recording's own.
    pub shows_recorded: bool,
}

/// A copy of the lab for the window, which describes it on its own thread.
#[derive(Clone, Default)]
pub struct Snapshot {
    /// The time.
    pub now: SimTime,
    /// Every device and bus, by its [`NodeId`].
    pub nodes: Vec<Node>,
    /// Changes whenever tags must be found again.
    pub revision: u64,
    /// How many resets there have been.
    pub resets: u64,
    /// The traffic since the last snapshot, or the newest of it.
    pub frames: Vec<FrameRecord>,
    /// The primitives since the last snapshot, or the newest of them.
    pub primitives: Vec<Traced>,
    /// The scope's tags.
    pub channels: Vec<String>,
    /// Their values since the last snapshot, or the newest of them.
    pub samples: Vec<Sample>,
    /// Whether time runs.
    pub is_running: bool,
    /// The pace that was asked for.
    pub speed: Speed,
    /// Simulated seconds in each real one, of late.
    pub achieved_speed: Option<f64>,
    /// A PLC that is stopped within its scan. Its node shows it as it is there.
    pub halt: Option<Halt>,
    /// Its past.
    pub timeline: Timeline,
    /// The faults that are not hidden, each with whether it is at work now.
    pub faults: Vec<(Fault, bool)>,
    /// The open links.
    pub links: Vec<LinkView>,
    /// Whether real drives may be enabled and real outputs set.
    pub allows_motion: bool,
    /// The run has reached the time that it was given, and this is its last snapshot.
    pub is_over: bool,
}

/// How a run has ended.
#[derive(Debug, Clone, Default)]
pub struct Outcome {
    /// The tags of `--print`, as they were spelled.
    pub printed: Vec<(String, Value)>,
    /// Whether a program faulted on the way.
    pub has_faulted: bool,
    /// Links that have failed, and outputs that could not be written.
    pub problems: Diagnostics,
}

/// The other end of a lab's thread.
pub struct Remote {
    pub(crate) controls: Sender<Control>,
    pub(crate) snapshots: Receiver<Snapshot>,
    pub(crate) thread: JoinHandle<Outcome>,
}

impl Remote {
    /// Asks for something. A run that is over hears nothing.
    pub fn send(&self, control: Control) {
        let _ = self.controls.send(control);
    }

    /// A way to end the run from any thread, such as that of Ctrl-C.
    pub fn stopper(&self) -> impl Fn() + Send + use<> {
        let controls = self.controls.clone();
        move || drop(controls.send(Control::Quit))
    }

    /// The snapshot that waits, if one does.
    pub fn snapshot(&self) -> Option<Snapshot> {
        self.snapshots.try_recv().ok()
    }

    /// Waits for the run to end by itself.
    pub fn wait(self) -> Outcome {
        let Self { controls: _alive, snapshots, thread } = self;
        drop(snapshots);
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    /// Ends the run now.
    pub fn quit(self) -> Outcome {
        self.send(Control::Quit);
        self.wait()
    }
}
