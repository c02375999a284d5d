//! Runs compiled programs under wasmtime.

mod instance;
mod native;
mod service;

use std::any::Any;
use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use labtwin_text::{Diagnostic, Place, Source, text};
use wasmtime::Module;

use instance::Instance;
pub use native::{Host, NativeCall};
pub(crate) use service::{Math, Service, encoded};

use crate::codegen::{self, REAL_DIVISION_NOTE};
use crate::inspect::{Index, Line};
use crate::memory::Spot;
use crate::model::{Check, Model};
use crate::scalar::{Num, Number};
use crate::{Dialect, Task, limits};

/// What can be run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    /// Every `_INIT`.
    Start,
    /// Every `_EXIT`.
    Exit,
    /// The task with this index in [`Machine::tasks`].
    Task(usize),
}

/// The circumstances of one run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cycle {
    /// What the timers take for the time.
    pub now_ns: u64,
    /// How many operations it may take. One is about one instruction of a PLC's processor.
    pub fuel: u64,
}

/// Why a run did not reach its end.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Stop {
    /// The fuel ran out in this loop or call.
    Watchdog(Place),
    /// A zero divisor, a bad index or a bad address.
    Fault(Diagnostic),
    /// It stands before a statement that [`Machine::stop_at`] asked for.
    Paused,
}

/// Where a debugger wants to stop.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Until {
    /// Statements up to and including the one with this step number are passed over.
    pub after_step: Option<u64>,
    /// Lines to stop at.
    pub breakpoints: Vec<Line>,
    /// Also stop at any statement whose stack is no longer than this.
    pub max_depth: Option<usize>,
}

impl Until {
    /// Whether to stop before a statement.
    pub fn accepts(&self, step: u64, line: Line, depth: usize) -> bool {
        self.after_step.is_none_or(|after| step > after)
            && (self.max_depth.is_some_and(|most| depth <= most) || self.breakpoints.contains(&line))
    }
}

/// Where a program stands in the middle of a scan.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Position {
    /// How many statements have run before this one.
    pub step: u64,
    /// The statement that would run next.
    pub line: Line,
    /// The calls that lead there, outermost first.
    pub stack: Vec<String>,
}

/// A debugger's view of a run.
#[derive(Clone, Default)]
pub(crate) struct Session {
    until: Until,
    pub steps: u64,
    /// The routines that have been entered, each with its instance's address.
    pub stack: Vec<(usize, u32)>,
    pub paused_at: Option<Line>,
}

/// What all copies of a machine share.
pub(crate) struct Compiled {
    pub model: Model,
    release: Module,
    debug: OnceLock<Result<Module, Diagnostic>>,
    pub index: OnceLock<Index>,
}

impl Compiled {
    fn place(&self, site: u32) -> Place {
        let span = self.model.sites[site as usize].span;
        Place::new(&self.model.sources[span.file as usize], span.range())
    }

    /// What it means that a site has failed with this value.
    fn stop(&self, site: u32, value: i64) -> Stop {
        let problem = match self.model.sites[site as usize].check {
            Check::Watchdog | Check::Statement => return Stop::Watchdog(self.place(site)),
            Check::Division => Diagnostic::error(text!("st-division-by-zero")),
            Check::Index(low, high) => {
                text!("st-index-outside", value = value, low = low, high = high).into()
            }
            Check::Range(low, high) => text!("st-out-of-range", value = value, low = low, high = high).into(),
            Check::Address if value == 0 => {
                Diagnostic::error(text!("st-fault-null")).hint(text!("st-null-hint"))
            }
            Check::Address => text!("st-fault-address", address = format!("16#{value:X}")).into(),
        };
        Stop::Fault(problem.at(self.place(site)))
    }
}

/// A copy is plain bytes until it first runs, so that copies are cheap and a scan copies nothing.
enum State {
    Plain(Vec<u8>),
    Live(Box<Instance>),
}

/// A compiled program with its memory, which is all the state that it has.
pub struct Machine {
    pub(crate) compiled: Arc<Compiled>,
    state: State,
    /// The real divisions by zero that have been warned of.
    warned: BTreeSet<u32>,
    pub(crate) session: Option<Session>,
}

impl Clone for Machine {
    fn clone(&self) -> Self {
        let (compiled, state) = (Arc::clone(&self.compiled), State::Plain(self.memory().to_vec()));
        Self { compiled, state, warned: self.warned.clone(), session: self.session.clone() }
    }
}

impl Hash for Machine {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write(self.memory());
    }
}

impl Machine {
    pub(crate) fn new(model: Model) -> Result<Self, Diagnostic> {
        let release = instance::compile(&codegen::generate(&model, false))?;
        let state = State::Plain(model.memory.clone());
        let compiled = Arc::new(Compiled { model, release, debug: OnceLock::new(), index: OnceLock::new() });
        Ok(Self { compiled, state, warned: BTreeSet::new(), session: None })
    }

    pub(crate) fn model(&self) -> &Model {
        &self.compiled.model
    }

    /// The dialect that it was compiled in.
    pub fn dialect(&self) -> Dialect {
        self.model().dialect
    }

    /// The user's files.
    pub fn sources(&self) -> &[Arc<Source>] {
        &self.model().sources[..self.model().user_files]
    }

    /// Its tasks, the most urgent first.
    pub fn tasks(&self) -> &[Task] {
        &self.model().tasks
    }

    /// Whether no task has a program to run.
    pub fn is_idle(&self) -> bool {
        self.model().entries.iter().all(|entry| self.model().routines[*entry].body.is_empty())
    }

    /// All its memory. An index in it is what ADR gives, and [`image`](crate::image) says where the image lies.
    pub fn memory(&self) -> &[u8] {
        match &self.state {
            State::Plain(bytes) => bytes,
            State::Live(instance) => instance.memory(),
        }
    }

    /// All its memory, to change.
    pub fn memory_mut(&mut self) -> &mut [u8] {
        match &mut self.state {
            State::Plain(bytes) => bytes,
            State::Live(instance) => instance.memory_mut(),
        }
    }

    /// Runs to the end, and gives the fuel that was used. A native block faults.
    pub fn run(&mut self, entry: Entry, cycle: Cycle) -> Result<u64, Stop> {
        self.run_with(entry, cycle, &mut ())
    }

    /// Like [`Machine::run`], with a host for the native blocks. The host is moved out for the run, and then back.
    pub fn run_with<H: Host + Default>(
        &mut self,
        entry: Entry,
        cycle: Cycle,
        host: &mut H,
    ) -> Result<u64, Stop> {
        if self.session.as_ref().is_some_and(|session| session.paused_at.is_some()) {
            return Err(Stop::Paused);
        }
        let mut instance = match std::mem::replace(&mut self.state, State::Plain(Vec::new())) {
            State::Live(instance) => instance,
            State::Plain(bytes) => {
                let instance = self.instantiate(&bytes);
                self.state = State::Plain(bytes);
                instance.map_err(Stop::Fault)?
            }
        };
        let number = match entry {
            Entry::Start => 0,
            Entry::Exit => 1,
            Entry::Task(task) => 2 + task as u32,
        };
        let (result, returned) =
            instance.run(number, cycle, Box::new(std::mem::take(host)), &mut self.session);
        if let Ok(returned) = (returned as Box<dyn Any>).downcast() {
            *host = *returned;
        }
        self.state = State::Live(instance);
        result
    }

    fn instantiate(&self, memory: &[u8]) -> Result<Box<Instance>, Diagnostic> {
        let compile_debug =
            || limits::on_deep_stack(|| instance::compile(&codegen::generate(self.model(), true)));
        let module = match self.session {
            Some(_) => self.compiled.debug.get_or_init(compile_debug).as_ref().map_err(Diagnostic::clone)?,
            None => &self.compiled.release,
        };
        Instance::new(&self.compiled, module, memory).map(Box::new)
    }

    /// From now on, runs count their statements and pause before the first that `until` accepts.
    /// A paused machine can be looked at but not resumed, so do this on a copy.
    pub fn stop_at(&mut self, until: &Until) {
        if let State::Live(instance) = &self.state {
            self.state = State::Plain(instance.memory().to_vec());
        }
        self.session = Some(Session { until: until.clone(), ..Session::default() });
    }

    /// Tells of a real division by zero since the last call, once for each place.
    pub fn take_warning(&mut self) -> Option<Diagnostic> {
        let note = Spot::byte(REAL_DIVISION_NOTE);
        let site = (note.read(self.memory(), Num::U32).int() as u32).checked_sub(1)?;
        note.write(self.memory_mut(), Num::U32, Number::Int(0));
        let is_new = (site as usize) < self.model().sites.len() && self.warned.insert(site);
        is_new.then(|| Diagnostic::warning(text!("st-real-division-by-zero")).at(self.compiled.place(site)))
    }
}
