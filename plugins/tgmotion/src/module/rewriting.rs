//! Checks a module, and rewrites it into one that the lab can stop, copy and resume.

use std::collections::BTreeMap;
use std::sync::Arc;

use labtwin_text::{Diagnostic, Source, text};
use wasm_encoder::reencode::{self, Reencode, RoundtripReencoder};
use wasm_encoder::{
    BranchHints, CodeSection, ConstExpr, ExportKind, ExportSection, GlobalSection, GlobalType, MemorySection,
    MemoryType, RawSection,
};
use wasmparser::{
    DataKind, ExternalKind, FuncType, KnownCustom, Name, Operator, Parser, Payload, TypeRef, ValType,
    ValidPayload, Validator, WasmFeatures,
};

use super::code::{Callee, Code, Variable, World};
use super::suspending;
use super::{MAX_MODULE_BYTES, PROGRAMS, math, mentions};
use crate::layout::{MAX_MODULE_DATA, MODULE_START, NULL_GUARD};

/// The export that `runtime.c` gives every module. Its last word is the format's version.
const MARK: &str = "labtwin_module_1";
pub const CONSTRUCTORS: &str = "__wasm_call_ctors";
pub const FUNCTION_TABLE_SIZE: u32 = 28;
const WASM_PAGE: u64 = 1 << 16;
const MAX_TABLE: u64 = 10_000;
const MAX_REWRITTEN_BYTES: usize = 8 << 20;

const FEATURES: WasmFeatures = WasmFeatures::WASM1
    .union(WasmFeatures::SIGN_EXTENSION)
    .union(WasmFeatures::SATURATING_FLOAT_TO_INT)
    .union(WasmFeatures::BULK_MEMORY_OPT)
    .union(WasmFeatures::CALL_INDIRECT_OVERLONG);

/// The exports that `labtwin plc build` asks the linker for.
pub fn wanted_exports() -> impl Iterator<Item = &'static str> {
    PROGRAMS.into_iter().chain([MARK, CONSTRUCTORS])
}

/// What the host must know of a module.
#[derive(Default)]
pub struct Facts {
    pub data: Vec<(u32, Vec<u8>)>,
    pub function_table: u32,
    pub names: BTreeMap<u32, String>,
}

#[derive(Debug)]
pub enum Refusal {
    Native,
    TooLarge,
    TooMuchData,
    Newer,
    Forbidden(String),
    Missing(&'static str),
    /// No module that `labtwin plc build` makes is like this.
    Foreign(String),
}

impl From<wasmparser::BinaryReaderError> for Refusal {
    fn from(error: wasmparser::BinaryReaderError) -> Self {
        Self::Foreign(error.message().lines().next().unwrap_or_default().to_owned())
    }
}

impl From<reencode::Error> for Refusal {
    fn from(error: reencode::Error) -> Self {
        Self::Foreign(error.to_string())
    }
}

pub fn require(is_so: bool, otherwise: &str) -> Result<(), Refusal> {
    is_so.then_some(()).ok_or_else(|| Refusal::Foreign(otherwise.to_owned()))
}

impl Refusal {
    pub fn explain(self, path: &str, sources: &[Arc<Source>]) -> Diagnostic {
        let rebuild = text!("tg-rebuild-hint");
        match self {
            Self::Native => Diagnostic::error(text!("tg-native", path = path)).hint(rebuild),
            Self::Newer => Diagnostic::error(text!("tg-newer", path = path)).hint(rebuild),
            Self::Foreign(cause) => {
                Diagnostic::error(text!("tg-foreign", path = path, cause = cause)).hint(rebuild)
            }
            Self::TooLarge => text!("tg-too-large", path = path, limit = MAX_MODULE_BYTES >> 20).into(),
            Self::TooMuchData => text!("tg-too-much-data", path = path, limit = MAX_MODULE_DATA >> 20).into(),
            Self::Missing(name) => Diagnostic::error(text!("tg-missing-export", path = path, name = name))
                .hint(text!("tg-missing-export-hint", name = name)),
            Self::Forbidden(symbol) => {
                let name = match symbol.get(..4) {
                    Some("_Znw" | "_Zna") => "operator new",
                    Some("_Zdl" | "_Zda") => "operator delete",
                    _ => &symbol,
                };
                let problem = Diagnostic::error(text!("tg-forbidden", path = path, name = name));
                let place = mentions(sources, name).last().map(|(place, _)| place);
                Diagnostic { place, ..problem.hint(text!("tg-forbidden-hint")) }
            }
        }
    }
}

fn constant(expression: &wasmparser::ConstExpr<'_>) -> Result<u32, Refusal> {
    match expression.get_operators_reader().read()? {
        Operator::I32Const { value } => Ok(value as u32),
        _ => Err(Refusal::Foreign("a constant is no address".to_owned())),
    }
}

/// A module, taken apart.
#[derive(Default)]
struct Parts<'a> {
    /// Sections that stay as they are, by their number.
    kept: BTreeMap<u8, &'a [u8]>,
    globals: GlobalSection,
    addresses: Vec<u32>,
    exports: BTreeMap<&'a str, (ExternalKind, u32)>,
    pages: u64,
    bodies: Vec<Code<'a>>,
    world: World,
    facts: Facts,
}

impl<'a> Parts<'a> {
    fn read(binary: &'a [u8]) -> Result<Self, Refusal> {
        let (mut parts, mut validator) = (Self::default(), Validator::new_with_features(FEATURES));
        for payload in Parser::new(0).parse_all(binary) {
            let payload = payload?;
            if let ValidPayload::Func(function, body) = validator.payload(&payload)? {
                parts.bodies.push(Code::read(function.into_validator(Default::default()), &body)?);
            }
            if let Some((number @ (1..=4 | 9), range)) = payload.as_section() {
                parts.kept.insert(number, &binary[range.start as usize..range.end as usize]);
            }
            parts.take(payload)?;
        }
        Ok(parts)
    }

    fn take(&mut self, payload: Payload<'a>) -> Result<(), Refusal> {
        let world = &mut self.world;
        match payload {
            Payload::TypeSection(types) => {
                world.types = types.into_iter_err_on_gc_types().collect::<Result<_, _>>()?
            }
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    let import = import?;
                    let callee = match (import.module, import.name) {
                        ("labtwin", "sleep") => Some(Callee::Suspending),
                        ("labtwin", "print" | "format") => Some(Callee::Host),
                        ("env", name) => math::is_known(name).then_some(Callee::Host),
                        _ => None,
                    };
                    match (import.ty, callee) {
                        (TypeRef::Func(signature), Some(callee)) => world.functions.push((signature, callee)),
                        _ => {
                            return Err(Refusal::Forbidden(
                                import.name.chars().take(80).collect::<String>().escape_debug().to_string(),
                            ));
                        }
                    }
                }
            }
            Payload::FunctionSection(functions) => {
                for signature in functions {
                    world.functions.push((signature?, Callee::Leaf));
                }
            }
            Payload::TableSection(tables) => {
                for table in tables {
                    require(table?.ty.initial <= MAX_TABLE, "its table is too large")?;
                }
            }
            Payload::MemorySection(memories) => {
                for memory in memories {
                    self.pages = memory?.initial;
                }
            }
            Payload::GlobalSection(globals) => {
                for global in globals.clone() {
                    let global = global?;
                    // Any other would be state outside the memory.
                    require(
                        global.ty.mutable == self.addresses.is_empty(),
                        "its first variable is not the stack pointer",
                    )?;
                    self.addresses.push(constant(&global.init_expr)?);
                }
                RoundtripReencoder.parse_global_section(&mut self.globals, globals)?;
            }
            Payload::ExportSection(exports) => {
                for export in exports {
                    let export = export?;
                    self.exports.insert(export.name, (export.kind, export.index));
                }
            }
            Payload::DataSection(segments) => {
                for segment in segments {
                    let segment = segment?;
                    let DataKind::Active { offset_expr, .. } = segment.kind else {
                        return require(false, "it has passive data");
                    };
                    self.facts.data.push((constant(&offset_expr)?, segment.data.to_vec()));
                }
            }
            Payload::StartSection { .. } => require(false, "it starts by itself")?,
            Payload::CustomSection(section) => {
                if let KnownCustom::Name(names) = section.as_known()
                    && let Some(Name::Function(names)) =
                        names.into_iter().map_while(Result::ok).find(|name| matches!(name, Name::Function(_)))
                {
                    let plain = |name: &str| {
                        name.chars()
                            .take_while(|letter| letter.is_alphanumeric() || "_:".contains(*letter))
                            .take(80)
                            .collect()
                    };
                    self.facts.names = names
                        .into_iter()
                        .map_while(Result::ok)
                        .map(|naming| (naming.index, plain(naming.name)))
                        .collect();
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn check_memory(&mut self) -> Result<(), Refusal> {
        let Some((ExternalKind::Global, mark)) = self.exports.get(MARK) else {
            return match self.exports.keys().any(|name| name.starts_with("labtwin_module_")) {
                true => Err(Refusal::Newer),
                false => require(false, "it lacks labtwin's part"),
            };
        };
        self.facts.function_table = self.addresses[*mark as usize];
        let end = self.pages * WASM_PAGE;
        if end > u64::from(MODULE_START + MAX_MODULE_DATA) + WASM_PAGE {
            return Err(Refusal::TooMuchData);
        }
        let mut spans = self.facts.data.iter().map(|(address, bytes)| (*address, bytes.len() as u64));
        let is_own = |(start, length): (u32, u64)| start >= MODULE_START && u64::from(start) + length <= end;
        require(
            spans.all(is_own) && is_own((self.facts.function_table, FUNCTION_TABLE_SIZE.into())),
            "its data lie outside its memory",
        )
    }

    fn new_exports(&self) -> Result<ExportSection, Refusal> {
        let mut exports = ExportSection::new();
        for name in PROGRAMS.into_iter().chain([CONSTRUCTORS]) {
            let words = &[ValType::I32][..usize::from(name != CONSTRUCTORS)];
            let wanted = FuncType::new(words.iter().copied(), words.iter().copied());
            match self.exports.get(name) {
                Some((ExternalKind::Func, index)) if *self.world.signature(*index) == wanted => {
                    exports.export(name, ExportKind::Func, *index)
                }
                _ => return Err(Refusal::Missing(name)),
            };
        }
        exports.export("memory", ExportKind::Memory, 0).export("stack", ExportKind::Global, 0);
        for variable in Variable::ALL {
            exports.export(variable.name(), ExportKind::Global, self.world.global(variable));
        }
        Ok(exports)
    }
}

pub fn rewrite(binary: &[u8]) -> Result<(Vec<u8>, Facts), Refusal> {
    if binary.starts_with(b"MZ") || binary.starts_with(b"\x7FELF") {
        return Err(Refusal::Native);
    }
    if binary.len() > MAX_MODULE_BYTES {
        return Err(Refusal::TooLarge);
    }
    require(binary.starts_with(b"\0asm"), "it is not WebAssembly")?;
    let mut parts = Parts::read(binary)?;
    parts.check_memory()?;
    parts.world.first_global = parts.globals.len();
    let exports = parts.new_exports()?;
    let Parts { kept, mut globals, pages, bodies, mut world, facts, .. } = parts;

    let imported = world.functions.len() - bodies.len();
    let suspending: Vec<bool> = bodies.iter().map(|body| body.needs_checks(&world)).collect();
    for (function, _) in
        world.functions[imported..].iter_mut().zip(suspending).filter(|(_, suspends)| *suspends)
    {
        function.1 = Callee::Suspending;
    }
    let (mut code, mut hints) = (CodeSection::new(), BranchHints::new());
    for (index, body) in (imported as u32..).zip(&bodies) {
        let (function, unlikely) = suspending::emit(&world, index, body)?;
        code.function(&function);
        hints.function_hints(index, unlikely);
        if code.byte_len() > MAX_REWRITTEN_BYTES {
            return Err(Refusal::TooLarge);
        }
    }
    for variable in Variable::ALL {
        let (val_type, zero) = match variable {
            Variable::Fuel | Variable::Granted => (wasm_encoder::ValType::I64, ConstExpr::i64_const(0)),
            _ => (wasm_encoder::ValType::I32, ConstExpr::i32_const(0)),
        };
        globals.global(GlobalType { val_type, mutable: true, shared: false }, &zero);
    }
    let (mut memories, minimum) = (MemorySection::new(), pages - u64::from(NULL_GUARD) / WASM_PAGE);
    memories.memory(MemoryType {
        minimum,
        maximum: Some(minimum),
        memory64: false,
        shared: false,
        page_size_log2: None,
    });

    let mut module = wasm_encoder::Module::new();
    let keep = |module: &mut wasm_encoder::Module, numbers: std::ops::Range<u8>| {
        kept.range(numbers).for_each(|(id, data)| _ = module.section(&RawSection { id: *id, data }));
    };
    keep(&mut module, 1..5);
    module.section(&memories).section(&globals).section(&exports);
    keep(&mut module, 9..10);
    module.section(&hints).section(&code);
    Ok((module.finish(), facts))
}
