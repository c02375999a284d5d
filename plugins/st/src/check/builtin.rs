//! The table of the standard functions, which take many types.

use labtwin_text::text;

use super::{Checker, Typed};
use crate::Dialect;
use crate::dialect::Rules;
use crate::model::Type;
use crate::report::Span;
use crate::runtime::{Math, Service};
use crate::scalar::Scalar;
use crate::syntax::ast::{self, Argument, Name, Operator};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Builtin {
    Operator(Operator),
    Move,
    Absolute,
    SquareRoot,
    Math(Math),
    Shift {
        left: bool,
        rotates: bool,
    },
    Select,
    Extreme {
        greatest: bool,
    },
    Limit,
    Multiplex,
    String(Service),
    Memory(Service),
    Address,
    Reference,
    Size,
    Bound {
        upper: bool,
    },
    Edge(Option<bool>),
    Now,
    /// `from` is left out in `TO_INT`.
    Convert {
        from: Option<Kind>,
        to: Kind,
    },
    Truncate {
        from: Option<Kind>,
        to: Option<Scalar>,
    },
    Bcd {
        to: Option<Scalar>,
        packs: bool,
    },
}

/// One side of a conversion.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Scalar(Scalar),
    String { wide: bool },
}

/// A list of parameters that ends in `…` goes on with further numbered ones.
type Row = (&'static str, &'static str, Builtin);

const STANDARD: &[Row] = &[
    ("ADD", "IN1, IN2, …", Builtin::Operator(Operator::Add)),
    ("MUL", "IN1, IN2, …", Builtin::Operator(Operator::Multiply)),
    ("SUB", "IN1, IN2", Builtin::Operator(Operator::Subtract)),
    ("DIV", "IN1, IN2", Builtin::Operator(Operator::Divide)),
    ("MOD", "IN1, IN2", Builtin::Operator(Operator::Modulo)),
    ("EXPT", "IN1, IN2", Builtin::Operator(Operator::Power)),
    ("AND", "IN1, IN2, …", Builtin::Operator(Operator::And)),
    ("OR", "IN1, IN2, …", Builtin::Operator(Operator::Or)),
    ("XOR", "IN1, IN2, …", Builtin::Operator(Operator::Xor)),
    ("GT", "IN1, IN2, …", Builtin::Operator(Operator::Greater)),
    ("GE", "IN1, IN2, …", Builtin::Operator(Operator::GreaterOrEqual)),
    ("EQ", "IN1, IN2, …", Builtin::Operator(Operator::Equal)),
    ("LE", "IN1, IN2, …", Builtin::Operator(Operator::LessOrEqual)),
    ("LT", "IN1, IN2, …", Builtin::Operator(Operator::Less)),
    ("NE", "IN1, IN2", Builtin::Operator(Operator::Unequal)),
    ("MOVE", "IN", Builtin::Move),
    ("ABS", "IN", Builtin::Absolute),
    ("SQRT", "IN", Builtin::SquareRoot),
    ("LN", "IN", Builtin::Math(Math::Ln)),
    ("LOG", "IN", Builtin::Math(Math::Log)),
    ("EXP", "IN", Builtin::Math(Math::Exp)),
    ("SIN", "IN", Builtin::Math(Math::Sin)),
    ("COS", "IN", Builtin::Math(Math::Cos)),
    ("TAN", "IN", Builtin::Math(Math::Tan)),
    ("ASIN", "IN", Builtin::Math(Math::Asin)),
    ("ACOS", "IN", Builtin::Math(Math::Acos)),
    ("ATAN", "IN", Builtin::Math(Math::Atan)),
    ("ATAN2", "Y, X", Builtin::Math(Math::Atan2)),
    ("TRUNC", "IN", Builtin::Truncate { from: None, to: None }),
    ("SHL", "IN, N", Builtin::Shift { left: true, rotates: false }),
    ("SHR", "IN, N", Builtin::Shift { left: false, rotates: false }),
    ("ROL", "IN, N", Builtin::Shift { left: true, rotates: true }),
    ("ROR", "IN, N", Builtin::Shift { left: false, rotates: true }),
    ("SEL", "G, IN0, IN1", Builtin::Select),
    ("MAX", "IN1, IN2, …", Builtin::Extreme { greatest: true }),
    ("MIN", "IN1, IN2, …", Builtin::Extreme { greatest: false }),
    ("LIMIT", "MN, IN, MX", Builtin::Limit),
    ("MUX", "K, IN0, IN1, …", Builtin::Multiplex),
    ("LEN", "IN", Builtin::String(Service::Length)),
    ("LEFT", "IN, L", Builtin::String(Service::Left)),
    ("RIGHT", "IN, L", Builtin::String(Service::Right)),
    ("MID", "IN, L, P", Builtin::String(Service::Middle)),
    ("CONCAT", "IN1, IN2, …", Builtin::String(Service::Concatenate)),
    ("INSERT", "IN1, IN2, P", Builtin::String(Service::Insert)),
    ("DELETE", "IN, L, P", Builtin::String(Service::Delete)),
    ("REPLACE", "IN1, IN2, L, P", Builtin::String(Service::Replace)),
    ("FIND", "IN1, IN2", Builtin::String(Service::Find)),
    ("ADR", "IN", Builtin::Address),
    ("REF", "IN", Builtin::Reference),
    ("SIZEOF", "IN", Builtin::Size),
    ("LOWER_BOUND", "ARR, DIM", Builtin::Bound { upper: false }),
    ("UPPER_BOUND", "ARR, DIM", Builtin::Bound { upper: true }),
    ("TIME", "", Builtin::Now),
];

/// The operators on times, under the names that the standard also gives them.
const ON_TIMES: [(&str, Operator); 4] = [
    ("ADD_TIME ADD_LTIME ADD_TOD_TIME ADD_LTOD_LTIME ADD_DT_TIME ADD_LDT_LTIME", Operator::Add),
    (
        "SUB_TIME SUB_LTIME SUB_DATE_DATE SUB_LDATE_LDATE SUB_TOD_TIME SUB_LTOD_LTIME SUB_TOD_TOD SUB_LTOD_LTOD \
         SUB_DT_TIME SUB_LDT_LTIME SUB_DT_DT SUB_LDT_LDT",
        Operator::Subtract,
    ),
    ("MUL_TIME MUL_LTIME MULTIME", Operator::Multiply),
    ("DIV_TIME DIV_LTIME DIVTIME", Operator::Divide),
];

/// Those that start with `brs` are also known without it.
const BR: &[Row] = &[
    ("EDGEPOS", "IN", Builtin::Edge(Some(true))),
    ("EDGENEG", "IN", Builtin::Edge(Some(false))),
    ("EDGE", "IN", Builtin::Edge(None)),
    ("brsmemcpy", "pDest, pSrc, length", Builtin::Memory(Service::MemoryMove)),
    ("brsmemmove", "pDest, pSrc, length", Builtin::Memory(Service::MemoryMove)),
    ("brsmemset", "pDest, value, length", Builtin::Memory(Service::MemorySet)),
    ("brsmemcmp", "pMem1, pMem2, length", Builtin::Memory(Service::MemoryCompare)),
    ("brsstrcpy", "pDest, pSrc", Builtin::Memory(Service::Assign)),
    ("brsstrcat", "pDest, pSrc", Builtin::Memory(Service::Append)),
    ("brsstrlen", "pString", Builtin::Memory(Service::Length)),
    ("brsstrcmp", "pString1, pString2", Builtin::Memory(Service::Compare)),
];

fn rows(rules: &Rules) -> impl Iterator<Item = Row> {
    let on_times = ON_TIMES.into_iter().flat_map(|(names, operator)| {
        names.split_whitespace().map(move |name| (name, "IN1, IN2", Builtin::Operator(operator)))
    });
    STANDARD.iter().chain(if rules.br_functions { BR } else { &[] }).copied().chain(on_times)
}

/// A function of this name in any letter case, and its parameters.
pub fn find(name: &str, rules: &Rules) -> Option<(Builtin, &'static str)> {
    let is_meant = |known: &str| {
        known.eq_ignore_ascii_case(name) || known.trim_start_matches("brs").eq_ignore_ascii_case(name)
    };
    let listed = || rows(rules).find(|row| is_meant(row.0)).map(|row| (row.2, row.1));
    conversion(&name.to_ascii_uppercase(), rules).map(|builtin| (builtin, "IN")).or_else(listed)
}

fn conversion(name: &str, rules: &Rules) -> Option<Builtin> {
    let kind = |name: &str| match name {
        "STRING" | "WSTRING" => Some(Kind::String { wide: name == "WSTRING" }),
        _ => rules.scalar(name).map(Kind::Scalar),
    };
    let whole = |name: &str| rules.scalar(name).filter(|scalar| scalar.is_whole());
    let source =
        |prefix: &str| if prefix.is_empty() { Some(None) } else { kind(prefix.strip_suffix('_')?).map(Some) };
    if let Some((from, to)) = name.split_once("TRUNC_") {
        return Some(Builtin::Truncate { from: source(from)?, to: Some(whole(to)?) });
    }
    if let Some((from, to)) = name.split_once("BCD_TO_") {
        return source(from).and(whole(to)).map(|to| Builtin::Bcd { to: Some(to), packs: false });
    }
    if let Some((from, to)) = name.split_once("TO_BCD") {
        let to = if to.is_empty() { None } else { Some(whole(to.strip_prefix('_')?)?) };
        return source(from).map(|_| Builtin::Bcd { to, packs: true });
    }
    let (from, to) = name.split_once("TO_")?;
    Some(Builtin::Convert { from: source(from)?, to: kind(to)? })
}

/// The name and parameters of each standard function, with the conversions between the common types.
pub fn builtin_signatures(dialect: Dialect) -> Vec<(String, &'static str)> {
    const COMMON: &str =
        "BOOL SINT USINT INT UINT DINT UDINT LINT ULINT REAL LREAL BYTE WORD DWORD TIME STRING";
    let pairs = COMMON.split(' ').flat_map(|from| COMMON.split(' ').map(move |to| (from, to)));
    let conversions =
        pairs.filter(|(from, to)| from != to).map(|(from, to)| (format!("{from}_TO_{to}"), "IN"));
    rows(dialect.rules()).map(|row| (row.0.to_owned(), row.1)).chain(conversions).collect()
}

impl Checker<'_> {
    /// The arguments in the order of the parameters.
    fn ordered<'e>(
        &mut self,
        name: &Name,
        parameters: &str,
        arguments: &[&'e Argument],
        span: Span,
    ) -> Option<Vec<&'e ast::Expr>> {
        let mut names: Vec<String> = parameters.split_terminator(", ").map(str::to_owned).collect();
        if names.pop_if(|last| last == "…").is_some() {
            let further = if names.len() == 2 { 3.. } else { 2.. };
            let count = arguments.len().min(crate::limits::PARAMETERS).saturating_sub(names.len());
            names.extend(further.take(count).map(|number| format!("IN{number}")));
        }
        self.refuse_equals_signs(arguments, |_, name| {
            names.iter().any(|known| known.eq_ignore_ascii_case(name)).then_some(":=")
        })?;
        let usage = text!("st-use-hint", right = format!("{}({parameters})", name.text));
        if arguments.len() != names.len() {
            let message =
                text!("st-argument-count", name = &name.text, wanted = names.len(), found = arguments.len());
            return self.report.error(span, message).hint(usage).fail();
        }
        let mut ordered = vec![None; names.len()];
        for (position, argument) in arguments.iter().enumerate() {
            let mut index = position;
            if let Some(given) = &argument.name {
                let Some(found) = names
                    .iter()
                    .position(|known| known.eq_ignore_ascii_case(&given.text) && !argument.is_output)
                else {
                    let message = text!("st-member-unknown", owner = &name.text, name = &given.text);
                    return self.report.error(given.span, message).hint(usage).fail();
                };
                index = found;
            }
            if ordered[index].replace(&argument.value).is_some() {
                return self
                    .report
                    .error(argument.value.span, text!("st-argument-twice", name = &names[index]))
                    .fail();
            }
        }
        ordered.into_iter().collect()
    }

    pub(super) fn call_builtin(
        &mut self,
        (builtin, parameters): (Builtin, &str),
        name: &Name,
        arguments: &[&Argument],
        hint: Option<&Type>,
        span: Span,
    ) -> Option<Typed> {
        let arguments = self.ordered(name, parameters, arguments, span)?;
        match builtin {
            Builtin::Operator(operator) => self.chained(operator, &arguments, hint, span),
            Builtin::Move => self.expression(arguments[0], hint),
            Builtin::Absolute => self.absolute(arguments[0], hint),
            Builtin::SquareRoot => self.real_function(None, &arguments, hint),
            Builtin::Math(function) => self.real_function(Some(function), &arguments, hint),
            Builtin::Shift { left, rotates } => self.shift(name, left, rotates, &arguments, hint),
            Builtin::Select | Builtin::Multiplex => {
                self.selection(builtin == Builtin::Select, &arguments, hint, span)
            }
            Builtin::Extreme { greatest } => self.extremes(&arguments, |_| greatest, hint, span),
            Builtin::Limit => self.extremes(&arguments, |position| position == 1, hint, span),
            Builtin::String(service) => self.string_function(service, &arguments, hint, span),
            Builtin::Memory(service) => self.memory_function(service, &arguments, span),
            Builtin::Address | Builtin::Reference => {
                self.address_of(arguments[0], builtin == Builtin::Reference)
            }
            Builtin::Size => self.size_function(arguments[0]),
            Builtin::Bound { upper } => self.bound(upper, arguments[0], arguments[1]),
            Builtin::Edge(rising) => {
                let input = self.condition(arguments[0])?;
                Some(Typed::scalar(Scalar::Bool, self.edge(input, rising, span)?, span))
            }
            Builtin::Now => {
                let now = crate::ir::Expr { num: Scalar::Ltime.num(), op: crate::ir::Op::Now };
                Some(Typed::scalar(Scalar::Time, self.convert(now, Scalar::Ltime, Scalar::Time), span))
            }
            Builtin::Convert { from, to } => self.conversion_function(from, to, arguments[0], span),
            Builtin::Truncate { from, to } => self.truncate(from, to, arguments[0], hint),
            Builtin::Bcd { to, packs } => self.bcd(to, packs, arguments[0], hint),
        }
    }
}
