//! From routines to a WebAssembly module.
//!
//! The module has one memory and one function, `run(entry, now, fuel) -> fuel`. It counts its own
//! fuel, so that the cost of a scan does not depend on how the code was optimised or on whether it
//! is being debugged.

mod effects;
mod expression;
mod function;
mod place;

use std::collections::BTreeMap;

use wasm_encoder::ValType::{F64, I32, I64};
use wasm_encoder::{
    BlockType, BranchHints, CodeSection, ConstExpr, EntityType, ExportKind, ExportSection, Function,
    FunctionSection, GlobalSection, GlobalType, ImportSection, MemorySection, MemoryType, Module,
    TypeSection, ValType,
};

use crate::ir::{self, Expr, Node, Op};
use crate::model::{GLOBALS, Model, RecordKind, Type};
use crate::scalar::Num;

/// What the runtime gives the module, in the order of [`IMPORTS`].
#[derive(Clone, Copy)]
enum Import {
    Fault,
    Math,
    Service,
    Step,
    Enter,
    Leave,
}

pub const SERVICE_ARGUMENTS: usize = 5;
const IMPORTS: [(&str, &[ValType], &[ValType]); 6] = [
    ("fault", &[I32, I64], &[]),
    ("math", &[I32, F64, F64], &[F64]),
    ("service", &[I64; 1 + SERVICE_ARGUMENTS], &[I64]),
    ("step", &[I32], &[]),
    ("enter", &[I32, I32], &[]),
    ("leave", &[], &[]),
];
/// The module's globals.
const FUEL: u32 = 0;
const NOW: u32 = 1;
/// The code leaves here the site of a real division by zero, plus one.
pub const REAL_DIVISION_NOTE: u32 = 0;

fn value_type(num: Num) -> ValType {
    match num {
        Num::F32 => ValType::F32,
        Num::F64 => F64,
        Num::I64 | Num::U64 => I64,
        _ => I32,
    }
}

/// What the code of every routine needs to know of the others.
struct Plan<'a> {
    model: &'a Model,
    is_debug: bool,
    /// The function of each routine that can be reached.
    functions: BTreeMap<usize, u32>,
    summaries: Vec<effects::Summary>,
    /// The address of each program that has one instance.
    only_instances: BTreeMap<usize, Option<u32>>,
}

/// Lists the routines that can be reached, each after those that it calls.
fn reach(model: &Model, routine: usize, is_seen: &mut [bool], order: &mut Vec<usize>) {
    if !std::mem::replace(&mut is_seen[routine], true) {
        let mut callees = Vec::new();
        ir::visit(&model.routines[routine].body, &mut |node| {
            if let Node::Expr(Expr { op: Op::Call(callee, _), .. }) = node {
                callees.push(*callee);
            }
        });
        callees.into_iter().for_each(|callee| reach(model, callee, is_seen, order));
        order.push(routine);
    }
}

/// A debug build keeps every variable in memory, and reports each statement and call.
pub fn generate(model: &Model, is_debug: bool) -> Vec<u8> {
    let (mut is_seen, mut order) = (vec![false; model.routines.len()], Vec::new());
    model.entries.iter().for_each(|entry| reach(model, *entry, &mut is_seen, &mut order));
    let functions = order.iter().copied().zip(IMPORTS.len() as u32..).collect();
    let mut plan = Plan {
        model,
        is_debug,
        functions,
        summaries: vec![effects::Summary::default(); is_seen.len()],
        only_instances: BTreeMap::new(),
    };
    for &routine in &order {
        plan.summaries[routine] =
            effects::summarise(model, &model.routines[routine], &plan.summaries, !is_debug);
    }
    for global in &model.records[GLOBALS].variables {
        if let Type::Record(record) = global.ty
            && model.records[record].kind == RecordKind::Program
        {
            plan.only_instances
                .entry(record)
                .and_modify(|only| *only = None)
                .or_insert(Some(global.spot.address));
        }
    }

    let mut types = Signatures::default();
    let mut imports = ImportSection::new();
    for (name, parameters, results) in IMPORTS {
        imports.import("plc", name, EntityType::Function(types.index(parameters, results)));
    }
    let (mut signatures, mut code, mut hints) =
        (FunctionSection::new(), CodeSection::new(), BranchHints::new());
    for &index in &order {
        let routine = &model.routines[index];
        let parameters: Vec<ValType> =
            routine.locals[..routine.parameters].iter().copied().map(value_type).collect();
        let result = routine.result.as_ref().map(|result| value_type(result.num));
        signatures.function(types.index(&parameters, result.as_slice()));
        let (function, unlikely) = function::emit(&plan, index);
        code.function(&function);
        hints.function_hints(plan.functions[&index], unlikely);
    }
    signatures.function(types.index(&[I32, I64, I64], &[I64]));
    code.function(&dispatcher(&plan));

    let (mut memories, mut globals, mut exports) =
        (MemorySection::new(), GlobalSection::new(), ExportSection::new());
    let pages = (model.memory.len() as u64).div_ceil(1 << 16);
    memories.memory(MemoryType {
        minimum: pages,
        maximum: Some(pages),
        memory64: false,
        shared: false,
        page_size_log2: None,
    });
    for _ in [FUEL, NOW] {
        globals.global(GlobalType { val_type: I64, mutable: true, shared: false }, &ConstExpr::i64_const(0));
    }
    exports.export("memory", ExportKind::Memory, 0).export("fuel", ExportKind::Global, FUEL);
    exports.export("run", ExportKind::Func, (IMPORTS.len() + order.len()) as u32);
    let mut module = Module::new();
    module
        .section(&types.section)
        .section(&imports)
        .section(&signatures)
        .section(&memories)
        .section(&globals);
    module.section(&exports).section(&hints).section(&code);
    module.finish()
}

fn dispatcher(plan: &Plan<'_>) -> Function {
    let mut function = Function::new([]);
    let mut code = function.instructions();
    code.local_get(1).global_set(NOW).local_get(2).global_set(FUEL);
    for (number, routine) in (0..).zip(&plan.model.entries) {
        code.local_get(0)
            .i32_const(number)
            .i32_eq()
            .if_(BlockType::Empty)
            .call(plan.functions[routine])
            .end();
    }
    code.global_get(FUEL).end();
    function
}

/// Each signature once, since the runtime compiles a trampoline for each.
#[derive(Default)]
struct Signatures {
    section: TypeSection,
    known: BTreeMap<(Vec<ValType>, Vec<ValType>), u32>,
}

impl Signatures {
    fn index(&mut self, parameters: &[ValType], results: &[ValType]) -> u32 {
        *self.known.entry((parameters.to_vec(), results.to_vec())).or_insert_with(|| {
            self.section.ty().function(parameters.iter().copied(), results.iter().copied());
            self.section.len() - 1
        })
    }
}
