//! Conditions: expressions of Structured Text over tags, traffic and time.

use std::sync::Arc;

use labtwin_core::decode::Decoder;
use labtwin_core::{Domain, FrameRecord, Lab, NodeId, SimTime, Tag, Value, ValueType};
use labtwin_lab::exercise::{HandIn, Line};
use labtwin_lab::{Setup, Written};
use labtwin_st::Dialect;
use labtwin_st::syntax::ast::{Argument, Expr, ExprKind, Operator};
use labtwin_text::{Diagnostic, Place, Source, Text, did_you_mean, text};

/// The lab at the end of a tick, and the frames of that tick.
pub struct Moment<'a> {
    pub lab: &'a Lab,
    pub now: SimTime,
    pub frames: &'a [FrameRecord],
}

/// Each with how many arguments it takes. The last six remember the run so far.
const FUNCTIONS: [(&str, usize); 18] = [
    ("TAG", 1),
    ("ABS", 1),
    ("SQRT", 1),
    ("SIN", 1),
    ("COS", 1),
    ("ATAN2", 2),
    ("MIN", 2),
    ("MAX", 2),
    ("SEL", 3),
    ("NOW", 0),
    ("FRAMES", 1),
    ("SEEN", 1),
    ("HELD", 1),
    ("EDGES", 1),
    ("MOST", 1),
    ("LEAST", 1),
    ("LAST", 2),
    ("FIRST", 2),
];

struct Traffic {
    bus: NodeId,
    decoder: Arc<dyn Decoder>,
    from: Option<NodeId>,
    /// `None` fits any byte.
    bytes: Vec<Option<u8>>,
    /// Lower-case words of the service or of the meaning.
    says: Option<String>,
    previous: Option<FrameRecord>,
}

enum Kind {
    Constant,
    Tag(Tag),
    Bit(u32),
    Not,
    Negate,
    Binary(Operator),
    Function(&'static str),
    /// It counts, or else tells of this tick alone.
    Frames(Box<Traffic>, bool),
}

pub struct Term {
    kind: Kind,
    operands: Vec<Term>,
    /// Its latest value.
    pub value: Value,
    /// What a function remembers.
    memory: Option<f64>,
    /// As it is written.
    pub written: String,
}

impl Traffic {
    fn count(&mut self, frames: &[FrameRecord]) -> i128 {
        let mut count = 0;
        for frame in frames.iter().filter(|frame| frame.bus == self.bus) {
            let packet = || self.decoder.packet(frame);
            let has_bytes = || {
                packet().windows(self.bytes.len()).any(|bytes| {
                    bytes
                        .iter()
                        .zip(&self.bytes)
                        .all(|(byte, wanted)| wanted.is_none_or(|wanted| wanted == *byte))
                })
            };
            let has_words = |words: &String| {
                let decoded = self.decoder.decode(frame, self.previous.as_ref());
                format!("{} {}", decoded.service, decoded.summary.in_english()).to_lowercase().contains(words)
            };
            let fits = frame.problem.is_none()
                && self.from.is_none_or(|from| from == frame.from)
                && (self.bytes.is_empty() || has_bytes());
            count += i128::from(fits && self.says.as_ref().is_none_or(has_words));
            self.previous = self.says.is_some().then(|| frame.clone());
        }
        count
    }
}

fn combine(operator: Operator, left: &Value, right: &Value) -> Value {
    use Operator::{
        Add, And, Divide, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, Modulo, Multiply, Or, Power,
        Subtract, Unequal, Xor,
    };
    let (a, b) = (left.real(), right.real());
    match (operator, left, right) {
        (Equal | Unequal, Value::Text(_), _) | (Equal | Unequal, _, Value::Text(_)) => {
            let plain = |value: &Value| value.to_string().to_lowercase().replace(' ', "");
            ((plain(left) == plain(right)) == (operator == Equal)).into()
        }
        (And, Value::Int(a), Value::Int(b)) => Value::Int(a & b),
        (Or, Value::Int(a), Value::Int(b)) => Value::Int(a | b),
        (Xor, Value::Int(a), Value::Int(b)) => Value::Int(a ^ b),
        (Add, Value::Int(a), Value::Int(b)) => Value::Int(a.wrapping_add(*b)),
        (Subtract, Value::Int(a), Value::Int(b)) => Value::Int(a.wrapping_sub(*b)),
        (Multiply, Value::Int(a), Value::Int(b)) => Value::Int(a.wrapping_mul(*b)),
        (Divide, Value::Int(a), Value::Int(b)) => Value::Int(a.checked_div(*b).unwrap_or(0)),
        (Modulo, Value::Int(a), Value::Int(b)) => Value::Int(a.checked_rem(*b).unwrap_or(0)),
        (And, ..) => (left.is_true() && right.is_true()).into(),
        (Or, ..) => (left.is_true() || right.is_true()).into(),
        (Xor, ..) => (left.is_true() != right.is_true()).into(),
        (Equal, ..) => (a == b).into(),
        (Unequal, ..) => (a != b).into(),
        (Less, ..) => (a < b).into(),
        (Greater, ..) => (a > b).into(),
        (LessOrEqual, ..) => (a <= b).into(),
        (GreaterOrEqual, ..) => (a >= b).into(),
        (Add, ..) => (a + b).into(),
        (Subtract, ..) => (a - b).into(),
        (Multiply, ..) => (a * b).into(),
        (Divide, ..) => (a / b).into(),
        (Modulo, ..) => (a % b).into(),
        (Power, ..) => a.powf(b).into(),
    }
}

impl Term {
    /// Call it in every tick: some functions remember.
    pub fn evaluate(&mut self, moment: &Moment<'_>) -> &Value {
        self.operands.iter_mut().for_each(|operand| _ = operand.evaluate(moment));
        let (operand, now) = (|place: usize| &self.operands[place].value, moment.now.elapsed().as_secs_f64());
        self.value = match &mut self.kind {
            Kind::Constant => return &self.value,
            Kind::Tag(tag) => moment.lab.read(tag),
            Kind::Bit(bit) => (operand(0).int() >> *bit & 1 == 1).into(),
            Kind::Not => (!operand(0).is_true()).into(),
            Kind::Negate => combine(Operator::Subtract, &0.into(), operand(0)),
            Kind::Binary(operator) => combine(*operator, operand(0), operand(1)),
            Kind::Frames(traffic, true) => Value::Int(self.value.int() + traffic.count(moment.frames)),
            Kind::Frames(traffic, false) => (traffic.count(moment.frames) > 0).into(),
            Kind::Function("NOW") => now.into(),
            Kind::Function(name) => {
                let (a, is_on, memory) = (operand(0).real(), operand(0).is_true(), &mut self.memory);
                match *name {
                    "ABS" => a.abs().into(),
                    "SQRT" => a.sqrt().into(),
                    "SIN" => a.sin().into(),
                    "COS" => a.cos().into(),
                    "ATAN2" => a.atan2(operand(1).real()).into(),
                    "MIN" => a.min(operand(1).real()).into(),
                    "MAX" => a.max(operand(1).real()).into(),
                    "SEL" => operand(1 + usize::from(is_on)).clone(),
                    "HELD" => {
                        *memory = is_on.then(|| memory.unwrap_or(now));
                        // In whole microseconds, or 3.8 s less 3 s would fall short of 800 ms.
                        (((now - memory.unwrap_or(now)) * 1e6).round() / 1e6).into()
                    }
                    "EDGES" => Value::Int(
                        self.value.int()
                            + i128::from(memory.replace(u8::from(is_on).into()) == Some(0.0) && is_on),
                    ),
                    "MOST" => (*memory.insert(memory.map_or(a, |most| most.max(a)))).into(),
                    "LEAST" => (*memory.insert(memory.map_or(a, |least| least.min(a)))).into(),
                    _ if operand(1).is_true() && (*name == "LAST" || memory.is_none()) => {
                        (*memory.insert(a)).into()
                    }
                    _ => memory.unwrap_or(f64::NAN).into(),
                }
            }
        };
        &self.value
    }

    pub fn holds(&mut self, moment: &Moment<'_>) -> bool {
        self.evaluate(moment).is_true()
    }

    pub fn is_answer(&self) -> bool {
        matches!(self.kind, Kind::Constant) && self.written.to_lowercase().starts_with("answer.")
    }

    /// The parts whose values tell a student what happened.
    pub fn observed<'a>(&'a self, found: &mut Vec<&'a Term>) {
        let is_observed = match self.kind {
            Kind::Function(name) => FUNCTIONS[FUNCTIONS.len() - 6..].iter().any(|(known, _)| *known == name),
            Kind::Constant => self.is_answer(),
            Kind::Tag(_) | Kind::Frames(..) | Kind::Bit(_) => true,
            _ => false,
        };
        if is_observed && found.iter().all(|other| other.written != self.written) {
            found.push(self);
        }
        self.operands
            .iter()
            .filter(|_| !matches!(self.kind, Kind::Bit(_)))
            .for_each(|operand| operand.observed(found));
    }
}

pub struct Compiler<'a> {
    pub setup: &'a Setup,
    pub lab: &'a Lab,
}

fn is_bool(term: &Term) -> bool {
    matches!(term.value, Value::Bool(_))
}

impl Compiler<'_> {
    pub fn value(&self, written: &Written) -> Result<Term, Diagnostic> {
        let place = written.place(&self.setup.source);
        let within = |span: std::ops::Range<usize>| {
            Place::new(&self.setup.source, place.span.start + span.start..place.span.start + span.end)
        };
        let source = Arc::new(Source::new("", &written.text));
        let parsed = labtwin_st::syntax::parse_expression(&source, Dialect::Mosaic).map_err(|problems| {
            let first = problems.iter().next().cloned().unwrap_or_else(|| text!("check-not-allowed").into());
            Diagnostic {
                place: Some(first.place.as_ref().map_or(place.clone(), |own| within(own.span.clone()))),
                ..first
            }
        })?;
        self.term(&parsed, &source.text).map_err(|(span, problem)| problem.at(within(span)))
    }

    pub fn condition(&self, written: &Written) -> Result<Term, Diagnostic> {
        let not_one =
            || Diagnostic::error(text!("check-not-a-condition")).at(written.place(&self.setup.source));
        Some(self.value(written)?).filter(is_bool).ok_or_else(not_one)
    }

    /// Its `value` is of the kind that it will always have.
    fn term(&self, expr: &Expr, text: &str) -> Result<Term, (std::ops::Range<usize>, Diagnostic)> {
        let written = text[expr.span.range()].to_owned();
        let refuse = |problem: Diagnostic| (expr.span.range(), problem);
        let (kind, operands, value): (_, _, Value) = match &expr.kind {
            ExprKind::Brackets(inner) | ExprKind::Typed(_, inner) => return self.term(inner, text),
            ExprKind::Bool(bit) => (Kind::Constant, Vec::new(), (*bit).into()),
            ExprKind::Integer(number) => (Kind::Constant, Vec::new(), Value::Int(*number)),
            ExprKind::Real(number) => (Kind::Constant, Vec::new(), (*number).into()),
            ExprKind::Moment(_, nanos) => (Kind::Constant, Vec::new(), (*nanos as f64 / 1e9).into()),
            ExprKind::String(..) => (Kind::Constant, Vec::new(), written[1..written.len() - 1].into()),
            ExprKind::Not(inner) => (Kind::Not, vec![self.term(inner, text)?], false.into()),
            ExprKind::Negate(inner) => (Kind::Negate, vec![self.term(inner, text)?], 0.into()),
            ExprKind::Binary(operator, left, right) => {
                let operands = [self.term(left, text)?, self.term(right, text)?];
                check_operands(*operator, &operands).map_err(refuse)?;
                let value = combine(*operator, &operands[0].value, &operands[1].value);
                (Kind::Binary(*operator), operands.into(), value)
            }
            ExprKind::Call(name, arguments) => {
                let name = &text[name.span.range()];
                let unknown = || {
                    Diagnostic::error(text!("check-function", name = name))
                        .hint(text!("scene-known-names", names = FUNCTIONS.map(|(name, _)| name).join(", ")))
                };
                let &(name, count) = FUNCTIONS
                    .iter()
                    .find(|(known, _)| known.eq_ignore_ascii_case(name))
                    .ok_or_else(|| refuse(unknown()))?;
                if matches!(name, "FRAMES" | "SEEN") {
                    let traffic = self.traffic(arguments, text).map_err(refuse)?.into();
                    (
                        Kind::Frames(traffic, name == "FRAMES"),
                        Vec::new(),
                        if name == "SEEN" { false.into() } else { 0.into() },
                    )
                } else if let ("TAG", [argument]) = (name, &arguments[..]) {
                    let name = text[argument.value.span.range()].trim_matches('\'');
                    let tag = self.lab.find_tag(name).map_err(refuse)?;
                    let value = self.lab.read(&tag);
                    (Kind::Tag(tag), Vec::new(), value)
                } else if arguments.len() == count {
                    let operands: Vec<Term> = arguments
                        .iter()
                        .map(|argument| self.term(&argument.value, text))
                        .collect::<Result<_, _>>()?;
                    let value = if name == "SEL" { operands[1].value.clone() } else { 0.into() };
                    (Kind::Function(name), operands, value)
                } else {
                    return Err(refuse(text!("check-arguments", name = name, count = count).into()));
                }
            }
            ExprKind::Member(head, name) if text[head.span.range()].eq_ignore_ascii_case("answer") => {
                (Kind::Constant, Vec::new(), self.answer(&name.text).map_err(refuse)?)
            }
            ExprKind::Name(_) | ExprKind::Member(..) | ExprKind::Index(..) => {
                match (self.lab.find_tag(&written), &expr.kind) {
                    (Ok(tag), _) => {
                        let value = self.lab.read(&tag);
                        (Kind::Tag(tag), Vec::new(), value)
                    }
                    (Err(_), ExprKind::Member(word, bit)) if let Ok(bit @ 0..64) = bit.text.parse() => {
                        (Kind::Bit(bit), vec![self.term(word, text)?], false.into())
                    }
                    (Err(problem), _) => return Err(refuse(problem)),
                }
            }
            _ => return Err(refuse(text!("check-not-allowed").into())),
        };
        Ok(Term { kind, operands, value, memory: None, written })
    }

    /// One that is missing is no number, so that no comparison with it holds but `<>`.
    fn answer(&self, name: &str) -> Result<Value, Diagnostic> {
        let names =
            if let Some(HandIn::Answers { names, .. }) = self.setup.hand_in() { &names[..] } else { &[] };
        let names = || names.iter().map(|name| name.text.as_str());
        names().find(|known| known.eq_ignore_ascii_case(name)).ok_or_else(|| {
            Diagnostic::error(text!("check-no-answer", name = name)).hint(did_you_mean(name, names()))
        })?;
        let read = |Line { value, .. }: &Line| {
            let mut kinds = [
                ValueType::integer("LINT", i64::MIN.into(), i64::MAX.into()),
                ValueType::LREAL,
                ValueType::BOOL,
            ]
            .into_iter();
            kinds
                .find_map(|kind| kind.parse(value).ok())
                .unwrap_or_else(|| value.trim_matches(['\'', '"']).into())
        };
        let mut lines = self.setup.sheet.iter().flat_map(|sheet| &sheet.lines);
        Ok(lines.rfind(|line| line.name.eq_ignore_ascii_case(name)).map_or(f64::NAN.into(), read))
    }

    fn traffic(&self, arguments: &[Argument], text: &str) -> Result<Traffic, Diagnostic> {
        let wrong = || Diagnostic::error(text!("check-frames"));
        let word = |argument: &Argument| text[argument.value.span.range()].trim_matches('\'').to_owned();
        let (first, filters) = arguments.split_first().ok_or_else(wrong)?;
        let bus = self.lab.find_node(&word(first))?;
        let mut traffic = Traffic {
            bus,
            decoder: self.lab.node(bus).decoder().ok_or_else(wrong)?,
            from: None,
            bytes: Vec::new(),
            says: None,
            previous: None,
        };
        for filter in filters {
            match filter.name.as_ref().map(|name| name.text.to_lowercase()).as_deref() {
                Some("sender") => traffic.from = Some(self.lab.find_node(&word(filter))?),
                Some("says") => traffic.says = Some(word(filter).to_lowercase()),
                Some("bytes") => {
                    let byte = |digits: &str| {
                        if digits == "??" { Ok(None) } else { u8::from_str_radix(digits, 16).map(Some) }
                    };
                    traffic.bytes = word(filter)
                        .split_whitespace()
                        .map(byte)
                        .collect::<Result<_, _>>()
                        .map_err(|_| wrong())?;
                }
                _ => return Err(wrong()),
            }
        }
        Ok(traffic)
    }
}

/// Refuses what could never be true, which under `Never` would always pass.
fn check_operands(operator: Operator, operands: &[Term; 2]) -> Result<(), Diagnostic> {
    let is_text = |term: &Term| matches!(term.value, Value::Text(_));
    for [own, other] in [[&operands[0], &operands[1]], [&operands[1], &operands[0]]] {
        let refusal: Option<Text> = match (&own.kind, &other.kind) {
            _ if !is_text(own) || own.is_answer() || (other.is_answer() && operator.is_comparison()) => None,
            _ if !is_text(other) || !matches!(operator, Operator::Equal | Operator::Unequal) => {
                Some(text!("check-text"))
            }
            (Kind::Tag(tag), Kind::Constant) if matches!(tag.info.kind.domain, Domain::Choice(_)) => {
                tag.info.kind.parse(&other.value.to_string()).err()
            }
            _ => None,
        };
        refusal.map_or(Ok(()), Err)?;
    }
    Ok(())
}
