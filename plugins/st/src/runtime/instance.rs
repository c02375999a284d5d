//! The only code that knows wasmtime.

use std::sync::{Arc, LazyLock};

use labtwin_text::{Diagnostic, Text, text};
use wasmtime::{Caller, Config, Engine, Error, Global, Linker, Memory, Module, Store, TypedFunc, Val};

use super::native::{Host, NativeCall};
use super::service::{self, Math, Service};
use super::{Compiled, Cycle, Session, Stop};
use crate::ir::Request;

/// What the imports work with.
struct Context {
    compiled: Arc<Compiled>,
    exports: Option<(Memory, Global)>,
    host: Box<dyn Host>,
    now_ns: u64,
    session: Option<Session>,
    stop: Option<Stop>,
}

impl Context {
    /// The error unwinds the run. The reason stays here.
    fn stop(&mut self, stop: Stop) -> Error {
        self.stop = Some(stop);
        Error::msg("stopped")
    }
}

static LINKER: LazyLock<Result<Linker<Context>, String>> =
    LazyLock::new(|| linker().map_err(|error| error.to_string()));

fn linker() -> wasmtime::Result<Linker<Context>> {
    let mut config = Config::new();
    config.wasm_branch_hinting(true).wasm_backtrace_max_frames(None).generate_address_map(false);
    let mut linker = Linker::new(&Engine::new(&config)?);
    linker.func_wrap(
        "plc",
        "fault",
        |mut caller: Caller<'_, Context>, site: u32, value: i64| -> wasmtime::Result<()> {
            let stop = caller.data().compiled.stop(site, value);
            Err(caller.data_mut().stop(stop))
        },
    )?;
    linker.func_wrap("plc", "math", |function: u32, first: f64, second: f64| {
        Math::ALL[function as usize].apply(first, second)
    })?;
    linker.func_wrap(
        "plc",
        "service",
        |caller: Caller<'_, Context>, request: u64, a: i64, b: i64, c: i64, d: i64, e: i64| {
            serve(caller, Request::from_bits(request), [a, b, c, d, e])
        },
    )?;
    linker.func_wrap("plc", "step", |mut caller: Caller<'_, Context>, site: u32| {
        step(caller.data_mut(), site)
    })?;
    linker.func_wrap("plc", "enter", |mut caller: Caller<'_, Context>, routine: u32, instance: u32| {
        caller
            .data_mut()
            .session
            .iter_mut()
            .for_each(|session| session.stack.push((routine as usize, instance)));
    })?;
    linker.func_wrap("plc", "leave", |mut caller: Caller<'_, Context>| {
        caller.data_mut().session.as_mut().and_then(|session| session.stack.pop());
    })?;
    Ok(linker)
}

fn step(context: &mut Context, site: u32) -> wasmtime::Result<()> {
    let Some(session) = &mut context.session else { return Ok(()) };
    let line = context.compiled.index().site_lines[site as usize];
    if session.until.accepts(session.steps, line, session.stack.len()) {
        session.paused_at = Some(line);
        return Err(context.stop(Stop::Paused));
    }
    session.steps += 1;
    Ok(())
}

fn serve(mut caller: Caller<'_, Context>, request: Request, arguments: [i64; 5]) -> wasmtime::Result<i64> {
    let Some((memory, fuel)) = caller.data().exports else { return Ok(0) };
    let (memory, context) = memory.data_and_store_mut(&mut caller);
    let Context { compiled, host, now_ns, .. } = context;
    let memory = &mut memory[..compiled.model.memory.len()];
    let served = if request.service == Service::Native {
        let call =
            NativeCall::new(&compiled.model, arguments[1] as usize, arguments[0] as u32, memory, *now_ns);
        host.call(call)
            .map(|()| (0, 0))
            .map_err(|why| Stop::Fault(Diagnostic::error(why).at(compiled.place(request.site))))
    } else {
        service::serve(request, arguments, memory, compiled.model.dialect)
            .map_err(|address| compiled.stop(request.site, address))
    };
    let (result, cost) = served.map_err(|stop| context.stop(stop))?;
    let left = fuel.get(&mut caller).i64().unwrap_or(0) - cost as i64;
    fuel.set(&mut caller, Val::I64(left))?;
    if left < 0 && cost > 0 {
        let place = caller.data().compiled.place(request.site);
        return Err(caller.data_mut().stop(Stop::Watchdog(place)));
    }
    Ok(result)
}

fn failure(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(text!("st-engine-failed", cause = Text::verbatim(format!("{cause:#}"))))
}

pub fn compile(wasm: &[u8]) -> Result<Module, Diagnostic> {
    Module::from_binary(LINKER.as_ref().map_err(failure)?.engine(), wasm).map_err(failure)
}

/// A module with a memory of its own.
pub struct Instance {
    store: Store<Context>,
    memory: Memory,
    length: usize,
    run: TypedFunc<(u32, u64, i64), i64>,
}

impl Instance {
    pub fn new(compiled: &Arc<Compiled>, module: &Module, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let linker = LINKER.as_ref().map_err(failure)?;
        let context = Context {
            compiled: Arc::clone(compiled),
            exports: None,
            host: Box::new(()),
            now_ns: 0,
            session: None,
            stop: None,
        };
        let mut store = Store::new(linker.engine(), context);
        let instance = linker.instantiate(&mut store, module).map_err(failure)?;
        let run = instance.get_typed_func(&mut store, "run").map_err(failure)?;
        let exports = instance.get_memory(&mut store, "memory").zip(instance.get_global(&mut store, "fuel"));
        let (memory, _) = exports.expect("the code generator exports both");
        store.data_mut().exports = exports;
        memory.data_mut(&mut store)[..bytes.len()].copy_from_slice(bytes);
        Ok(Self { store, memory, length: bytes.len(), run })
    }

    pub fn memory(&self) -> &[u8] {
        &self.memory.data(&self.store)[..self.length]
    }

    pub fn memory_mut(&mut self) -> &mut [u8] {
        &mut self.memory.data_mut(&mut self.store)[..self.length]
    }

    pub fn run(
        &mut self,
        entry: u32,
        cycle: Cycle,
        host: Box<dyn Host>,
        session: &mut Option<Session>,
    ) -> (Result<u64, Stop>, Box<dyn Host>) {
        let context = self.store.data_mut();
        (context.host, context.now_ns, context.session) = (host, cycle.now_ns, session.take());
        let fuel = cycle.fuel.min(1 << 62) as i64;
        let left = self.run.call(&mut self.store, (entry, cycle.now_ns, fuel));
        let context = self.store.data_mut();
        *session = context.session.take();
        let stop = |trap| context.stop.take().unwrap_or_else(|| Stop::Fault(failure(trap)));
        (
            left.map(|left| (fuel - left) as u64).map_err(stop),
            std::mem::replace(&mut context.host, Box::new(())),
        )
    }
}
