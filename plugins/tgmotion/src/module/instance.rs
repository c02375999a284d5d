//! The only code that knows wasmtime.

use std::sync::LazyLock;

use labtwin_text::{Text, text};
use wasmtime::{
    AsContextMut, Caller, Config, Engine, Error, Global, InstancePre, Linker, Memory, Store, Trap, TypedFunc,
    Val, WasmBacktrace,
};

use super::code::{ENDLESS, STACK_OVERFLOW, Variable};
use super::rewriting::CONSTRUCTORS;
use super::{Module, PROGRAMS, math, printing};
use crate::layout::{self, NULL_GUARD, PLC_DATA_SIZE};
use crate::memory::Bytes;

/// Formatting costs this much fuel, and a unit for each byte.
const PRINTING: i64 = 200;
const MAX_WAITING_PRINTS: usize = 256;

/// Where a call stands between two slices. Its locals are in the memory.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Suspended {
    stack: i32,
    saved: i32,
}

/// How a slice has ended.
pub enum Stop {
    Returned(i32),
    OutOfFuel(Suspended),
    /// For so many nanoseconds.
    Sleeping(Suspended, u64),
    /// In this function, if that is known.
    Trapped(Option<u32>, Text),
}

pub struct Progress {
    /// It can be a little more than was granted.
    pub fuel: u64,
    pub stop: Stop,
}

#[derive(Clone, Copy)]
struct Exports {
    memory: Memory,
    stack: Global,
    variables: [Global; Variable::ALL.len()],
}

impl Exports {
    fn get(&self, mut store: impl AsContextMut, variable: Variable) -> i64 {
        let value = self.variables[variable as usize].get(&mut store);
        value.i64().or(value.i32().map(i64::from)).unwrap_or(0)
    }

    fn set(&self, store: impl AsContextMut, variable: Variable, value: impl Into<Val>) {
        self.variables[variable as usize].set(store, value.into()).expect("the rewriting gave it this type");
    }
}

#[derive(Default)]
pub struct Host {
    exports: Option<Exports>,
    sleep: Option<u64>,
    /// Severity and text.
    prints: Vec<(i32, String)>,
}

pub type Linked = InstancePre<Host>;

fn wild_pointer() -> Error {
    Trap::MemoryOutOfBounds.into()
}

fn formatted(
    caller: &mut Caller<'_, Host>,
    width: i32,
    format: u32,
    arguments: u32,
) -> wasmtime::Result<(Exports, String)> {
    let exports = caller.data().exports.ok_or_else(wild_pointer)?;
    let memory = &mut Bytes(exports.memory.data_mut(&mut *caller));
    let text = printing::format(memory, format, arguments, width == 2).ok_or_else(wild_pointer)?;
    let left = exports.get(&mut *caller, Variable::Fuel) - PRINTING - text.len() as i64;
    exports.set(caller, Variable::Fuel, left);
    Ok((exports, text))
}

fn print(
    mut caller: Caller<'_, Host>,
    severity: i32,
    width: i32,
    format: u32,
    arguments: u32,
) -> wasmtime::Result<i32> {
    let (_, text) = formatted(&mut caller, width, format, arguments)?;
    let (length, prints) = (text.len() as i32, &mut caller.data_mut().prints);
    if prints.len() < MAX_WAITING_PRINTS {
        prints.push((severity, text));
    }
    Ok(length)
}

fn format_into(
    mut caller: Caller<'_, Host>,
    buffer: u32,
    size: u32,
    width: i32,
    format: u32,
    arguments: u32,
) -> wasmtime::Result<i32> {
    let (exports, text) = formatted(&mut caller, width, format, arguments)?;
    let (unit, mut bytes) = match width {
        2 => (2, text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        _ => (1, text.into_bytes()),
    };
    let length = bytes.len() / unit;
    if let Some(room) = size.checked_sub(1) {
        bytes.truncate(length.min(room as usize) * unit);
        bytes.extend(&[0, 0][..unit]);
        Bytes(exports.memory.data_mut(&mut caller))
            .checked(buffer, bytes.len())
            .ok_or_else(wild_pointer)?
            .copy_from_slice(&bytes);
    }
    Ok(length as i32)
}

/// It is called twice: to unwind the callers, and again when they have been rewound.
fn sleep(mut caller: Caller<'_, Host>, time: i64) -> wasmtime::Result<()> {
    let exports = caller.data().exports.ok_or_else(wild_pointer)?;
    let is_waking = exports.get(&mut caller, Variable::Resume) != 0;
    exports.set(&mut caller, Variable::Resume, i32::from(!is_waking));
    if is_waking {
        let granted = exports.get(&mut caller, Variable::Granted);
        exports.set(&mut caller, Variable::Fuel, granted);
    } else {
        // Windows writes a wait from now as a negative number.
        caller.data_mut().sleep = Some(time.unsigned_abs().saturating_mul(100));
    }
    Ok(())
}

static LINKER: LazyLock<Result<Linker<Host>, String>> = LazyLock::new(|| {
    let make = || -> wasmtime::Result<Linker<Host>> {
        let mut config = Config::new();
        config.wasm_branch_hinting(true).wasm_backtrace_max_frames(Some(std::num::NonZero::<usize>::MIN));
        let mut linker = Linker::new(&Engine::new(&config)?);
        math::link(&mut linker)?;
        linker.func_wrap("labtwin", "print", print)?.func_wrap("labtwin", "format", format_into)?;
        linker.func_wrap("labtwin", "sleep", sleep)?;
        Ok(linker)
    };
    make().map_err(|error| error.to_string())
});

pub fn link(rewritten: &[u8]) -> Result<Linked, String> {
    let linker = LINKER.as_ref().map_err(String::clone)?;
    let module = wasmtime::Module::from_binary(linker.engine(), rewritten);
    module.and_then(|module| linker.instantiate_pre(&module)).map_err(|error| format!("{error:#}"))
}

/// A module with a memory of its own, which is empty at first.
pub struct Instance {
    store: Store<Host>,
    exports: Exports,
    programs: Vec<TypedFunc<u32, i32>>,
    constructors: TypedFunc<(), ()>,
}

impl Instance {
    pub fn new(module: &Module) -> Result<Self, Text> {
        let make = || -> wasmtime::Result<Self> {
            let mut store = Store::new(module.0.linked.module().engine(), Host::default());
            let instance = module.0.linked.instantiate(&mut store)?;
            let mut global = |name| instance.get_global(&mut store, name).expect("the rewriting exports it");
            let (stack, variables) = (global("stack"), Variable::ALL.map(|variable| global(variable.name())));
            let memory = instance.get_memory(&mut store, "memory").expect("the rewriting exports it");
            let exports = *store.data_mut().exports.insert(Exports { memory, stack, variables });
            let programs = PROGRAMS
                .iter()
                .map(|name| instance.get_typed_func(&mut store, name))
                .collect::<Result<_, _>>()?;
            Ok(Self {
                constructors: instance.get_typed_func(&mut store, CONSTRUCTORS)?,
                store,
                exports,
                programs,
            })
        };
        make().map_err(|error| text!("tg-no-instance", cause = format!("{error:#}")))
    }

    pub fn bytes(&self) -> &[u8] {
        self.exports.memory.data(&self.store)
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        self.exports.memory.data_mut(&mut self.store)
    }

    pub fn take_prints(&mut self) -> Vec<(i32, String)> {
        std::mem::take(&mut self.store.data_mut().prints)
    }

    /// Begins or resumes one of [`PROGRAMS`]. `None` stands for the constructors of C++.
    pub fn run(&mut self, program: Option<usize>, from: Option<Suspended>, fuel: u64) -> Progress {
        let Self { store, exports, .. } = self;
        // Those that nothing interrupts share the first stack.
        let stack = layout::stack(program.filter(|program| *program <= 3).unwrap_or(0) as u32);
        let state =
            from.unwrap_or(Suspended { stack: stack.top as i32, saved: (stack.saved - NULL_GUARD) as i32 });
        exports.stack.set(&mut *store, state.stack.into()).expect("the stack pointer is an address");
        exports.set(&mut *store, Variable::Saved, state.saved);
        exports.set(&mut *store, Variable::Floor, stack.floor as i32);
        exports.set(&mut *store, Variable::Fuel, if from.is_some() { 0 } else { fuel as i64 });
        if from.is_some() {
            exports.set(&mut *store, Variable::Resume, 1);
            exports.set(&mut *store, Variable::Granted, fuel as i64);
        }
        let outcome = match program {
            Some(program) => {
                self.programs[program].call(&mut *store, layout::PLC_DATA + program as u32 * PLC_DATA_SIZE)
            }
            None => self.constructors.call(&mut *store, ()).map(|()| 1),
        };
        let used = (fuel as i64).saturating_sub(exports.get(&mut *store, Variable::Fuel)).max(0) as u64;
        let stop = match outcome {
            Ok(result) if exports.get(&mut *store, Variable::Resume) == 0 => {
                return Progress { fuel: used, stop: Stop::Returned(result) };
            }
            Ok(_) => {
                let stack = exports.stack.get(&mut *store).i32().unwrap_or(0);
                let suspended = Suspended { stack, saved: exports.get(&mut *store, Variable::Saved) as i32 };
                store
                    .data_mut()
                    .sleep
                    .take()
                    .map_or(Stop::OutOfFuel(suspended), |time| Stop::Sleeping(suspended, time))
            }
            Err(error) => {
                let function = error
                    .downcast_ref::<WasmBacktrace>()
                    .and_then(|trace| Some(trace.frames().first()?.func_index()));
                Stop::Trapped(
                    function,
                    cause(exports.get(&mut *store, Variable::Fault) as i32, error.downcast_ref()),
                )
            }
        };
        exports.set(store, Variable::Resume, 0);
        Progress { fuel: used, stop }
    }
}

fn cause(fault: i32, trap: Option<&Trap>) -> Text {
    match (fault, trap) {
        (STACK_OVERFLOW, _) | (_, Some(Trap::StackOverflow)) => {
            text!("tg-cause-stack", limit = layout::STACK_SIZE >> 10)
        }
        (ENDLESS, _) => text!("tg-cause-endless"),
        (_, Some(Trap::MemoryOutOfBounds)) => text!("tg-cause-pointer"),
        (_, Some(Trap::IntegerDivisionByZero | Trap::IntegerOverflow)) => text!("tg-cause-division"),
        (_, Some(Trap::IndirectCallToNull | Trap::TableOutOfBounds | Trap::BadSignature)) => {
            text!("tg-cause-call")
        }
        _ => text!("tg-cause-undefined"),
    }
}
