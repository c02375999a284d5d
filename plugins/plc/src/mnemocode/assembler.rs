//! From preprocessed lines to instructions.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use labtwin_core::SimDuration;
use labtwin_epsnet::Width;
use labtwin_text::{Diagnostic, Diagnostics, Place, Source, did_you_mean, text};

use super::instruction::{Form, Instruction, MNEMONICS, Operand, Store};
use super::lexer::{Word, is_name, split_name};
use super::preprocessor::Listing;
use super::processes::{LAST_PROCESS, is_ever_started};
use super::symbols::{self, Symbols, defined_twice};
use crate::image::Cell;

/// A program that is ready to run.
#[derive(Default)]
pub struct Code {
    pub sources: Vec<Arc<Source>>,
    pub instructions: Vec<Instruction>,
    /// Where each instruction was written.
    pub places: Vec<Place>,
    /// The same as lines, once a debugger has asked.
    pub lines: OnceLock<Vec<crate::Line>>,
    /// For each process, where its pieces start.
    pub pieces: Vec<Vec<usize>>,
    pub latch_count: usize,
    pub symbols: Symbols,
    pub version: [u8; 2],
}

struct Label {
    word: Word,
    target: usize,
    process: u8,
}

#[derive(Default)]
struct Assembler {
    code: Code,
    /// The process between its `P` and its `E`.
    open: Option<(u8, Word)>,
    labels: BTreeMap<String, Label>,
    /// Jumps and calls whose targets are filled in last. `target` is the jump itself.
    jumps: Vec<Label>,
    /// Suggestions compare with every name, so only the first unknown names get one.
    suggestions: usize,
}

pub fn assemble(listing: Listing, problems: &mut Diagnostics) -> Code {
    let mut assembler = Assembler::default();
    assembler.code.pieces = vec![Vec::new(); usize::from(LAST_PROCESS) + 1];
    let lines = listing.lines.iter().filter(|line| !line.is_empty());
    let (declarations, statements): (Vec<_>, Vec<_>) = lines.partition(|line| line[0].text.starts_with('#'));
    for line in declarations {
        problems.keep(assembler.code.symbols.declare(line));
    }
    listing.aliases.iter().for_each(|(name, meaning)| assembler.code.symbols.add_alias(name, meaning));
    for line in statements {
        problems.keep(assembler.statement(line));
    }
    if let Some((number, word)) = &assembler.open {
        problems.push(not_closed(*number, word));
    }
    for jump in std::mem::take(&mut assembler.jumps) {
        problems.keep(assembler.resolve(&jump));
    }
    if assembler.code.instructions.is_empty() && !problems.has_errors() {
        let warning = Diagnostic::warning(text!("mos-no-process")).hint(text!("mos-process-hint"));
        problems.push(
            listing
                .sources
                .iter()
                .take(1)
                .fold(warning, |warning, source| warning.at(Place::new(source, 0..0))),
        );
    }
    Code { sources: listing.sources, version: listing.version, ..assembler.code }
}

fn not_closed(number: u8, opened_by: &Word) -> Diagnostic {
    opened_by
        .error(text!("mos-process-not-closed", number = number))
        .hint(text!("mos-close-hint", number = number))
}

/// Reads `P 0`, `P0`, `E 0` or `E0` as whether it opens, and its number.
fn process_mark(line: &[Word]) -> Option<(bool, Option<u8>)> {
    let (letter, joined) = line[0].text.split_at_checked(1)?;
    let opens = letter.eq_ignore_ascii_case("P");
    let number = match line {
        _ if !opens && !letter.eq_ignore_ascii_case("E") => return None,
        [_, number] if joined.is_empty() => number.integer(),
        _ if joined.is_empty() => None,
        [_] => Some(joined.parse().ok()?),
        _ => return None,
    };
    Some((
        opens,
        number.and_then(|number| u8::try_from(number).ok()).filter(|number| *number <= LAST_PROCESS),
    ))
}

impl Assembler {
    fn statement(&mut self, mut line: &[Word]) -> Result<(), Diagnostic> {
        while let [name, colon, rest @ ..] = line
            && colon.is(":")
            && is_name(&name.text)
        {
            let label = Label {
                word: name.clone(),
                target: self.code.instructions.len(),
                process: self.process(name)?,
            };
            if let Some(earlier) = self.labels.insert(name.key(), label) {
                return Err(defined_twice(name, &earlier.word));
            }
            line = rest;
        }
        let [mnemonic, operands @ ..] = line else { return Ok(()) };
        if let Some((opens, number)) = process_mark(line) {
            let number =
                number.ok_or_else(|| mnemonic.error(text!("mos-process-number", last = LAST_PROCESS)))?;
            return if opens { self.open(number, mnemonic) } else { self.close(number, mnemonic) };
        }
        let Some((_, form)) = MNEMONICS.iter().find(|(name, _)| mnemonic.is(name)) else {
            let problem = mnemonic.error(text!("mos-unknown-instruction", word = &*mnemonic.text));
            let suggestion = did_you_mean(&mnemonic.text, MNEMONICS.iter().map(|(name, _)| *name));
            return Err(problem.hint(text!("mos-instruction-hint")).hint(suggestion));
        };
        self.process(mnemonic)?;
        let instruction = self.instruction(*form, mnemonic, operands)?;
        let end = line[line.len() - 1].place.span.end;
        self.emit(instruction, Place::new(&mnemonic.place.source, mnemonic.place.span.start..end));
        Ok(())
    }

    fn emit(&mut self, instruction: Instruction, place: Place) {
        self.code.instructions.push(instruction);
        self.code.places.push(place);
    }

    fn process(&self, word: &Word) -> Result<u8, Diagnostic> {
        let outside = || word.error(text!("mos-outside-process")).hint(text!("mos-process-hint"));
        self.open.as_ref().map(|(number, _)| *number).ok_or_else(outside)
    }

    fn open(&mut self, number: u8, word: &Word) -> Result<(), Diagnostic> {
        self.code.pieces[usize::from(number)].push(self.code.instructions.len());
        match self.open.replace((number, word.clone())) {
            Some((earlier, opened_by)) => Err(not_closed(earlier, &opened_by)),
            None if !is_ever_started(number) => {
                Err(word.warning(text!("mos-never-started", number = number)))
            }
            None => Ok(()),
        }
    }

    fn close(&mut self, number: u8, word: &Word) -> Result<(), Diagnostic> {
        self.emit(Instruction::End, word.place.clone());
        match self.open.take() {
            Some((open, _)) if open == number => Ok(()),
            Some((open, _)) => Err(word
                .error(text!("mos-wrong-end", number = number, open = open))
                .hint(text!("mos-close-hint", number = open))),
            None => Err(word
                .error(text!("mos-end-without-process", number = number))
                .hint(text!("mos-process-hint"))),
        }
    }

    fn instruction(
        &mut self,
        form: Form,
        mnemonic: &Word,
        operands: &[Word],
    ) -> Result<Instruction, Diagnostic> {
        let name = mnemonic.text.to_uppercase();
        Ok(match (form, operands) {
            (Form::Bare(instruction), []) => instruction,
            (Form::Bare(instruction @ Instruction::Nothing), [number]) if number.integer().is_some() => {
                instruction
            }
            (Form::Bare(_), [word, ..]) => {
                return Err(word.error(text!("mos-takes-no-operand", instruction = name)));
            }
            (Form::Operate(operator), []) => Instruction::Operate(operator, None),
            (Form::Step(step), []) => Instruction::Step(step, None),
            (_, []) => {
                return Err(mnemonic
                    .error(text!("mos-needs-operand", instruction = &name))
                    .hint(example(form, &name)));
            }
            (Form::Load { negated }, _) => {
                Instruction::Load { operand: self.operand(operands, !negated)?, negated }
            }
            (Form::Operate(operator), _) => {
                Instruction::Operate(operator, Some(self.operand(operands, false)?))
            }
            (_, [_, extra, ..]) => return Err(too_many_operands(extra)),
            (Form::Store(store), [word]) => {
                Instruction::Store(store, self.cell(word, &word.text, store == Store::Write)?)
            }
            (Form::Step(step), [word]) => Instruction::Step(step, Some(self.cell(word, &word.text, false)?)),
            (Form::Jump(when) | Form::Call(when), [word]) => {
                let jump = Label {
                    word: word.clone(),
                    target: self.code.instructions.len(),
                    process: self.process(word)?,
                };
                self.jumps.push(jump);
                if matches!(form, Form::Jump(_)) {
                    Instruction::Jump(when, 0)
                } else {
                    Instruction::Call(when, 0)
                }
            }
            (Form::Timer { off_delay }, [word]) => {
                let with_unit = word
                    .text
                    .rsplit_once('.')
                    .and_then(|(register, unit)| Some((register, unit.parse().ok()?)));
                let (register, unit): (&str, u32) = with_unit.unwrap_or((&word.text, 0));
                if unit > 3 {
                    return Err(word.error(text!("mos-timer-unit")).hint(example(form, &name)));
                }
                let (elapsed, latch) = self.word_register(word, register, form, &name)?;
                Instruction::Timer {
                    off_delay,
                    elapsed,
                    unit: SimDuration::from_millis(10u64.pow(unit + 1)),
                    latch,
                }
            }
            (Form::Count(counter), [word]) => {
                let (count, latch) = self.word_register(word, &word.text, form, &name)?;
                Instruction::Count { counter, count, latch }
            }
            (Form::LoadTable, [word]) => {
                let unknown = || {
                    word.error(text!("mos-unknown-table", word = &*word.text)).hint(text!("mos-table-form"))
                };
                Instruction::LoadTable(self.code.symbols.table(word).ok_or_else(unknown)?)
            }
        })
    }

    fn operand(&mut self, words: &[Word], may_be_double: bool) -> Result<Operand, Diagnostic> {
        let is_number = |word: &Word| {
            word.integer().is_some()
                || word.text.starts_with(|first: char| first.is_ascii_digit() || "+-$".contains(first))
        };
        match words {
            [kind, value] if let Some(kind) = symbols::scalar(kind) => {
                symbols::constant(value, Some(kind)).map(Operand::Constant)
            }
            [value] if is_number(value) => symbols::constant(value, None).map(Operand::Constant),
            [word] => self.cell(word, &word.text, may_be_double).map(Operand::Cell),
            _ => Err(too_many_operands(&words[1])),
        }
    }

    fn cell(&mut self, word: &Word, written: &str, may_be_double: bool) -> Result<Cell, Diagnostic> {
        match self.code.symbols.cell(written).map_err(|why| word.error(why))? {
            Some(cell) if cell.width == Width::Double && !may_be_double => {
                Err(word.error(text!("mos-double-operand")))
            }
            Some(cell) => Ok(cell),
            None if word.integer().is_some() => {
                Err(word.error(text!("mos-constant-target")).hint(text!("mos-declare-hint")))
            }
            None => {
                let name = split_name(written).0;
                self.suggestions += 1;
                let suggestion =
                    (self.suggestions <= 20).then(|| did_you_mean(name, self.code.symbols.names())).flatten();
                Err(word
                    .error(text!("mos-unknown-name", word = name))
                    .hint(text!("mos-declare-hint"))
                    .hint(suggestion))
            }
        }
    }

    /// The 16-bit register of a timer or a counter, and a latch of its own.
    fn word_register(
        &mut self,
        word: &Word,
        written: &str,
        form: Form,
        name: &str,
    ) -> Result<(Cell, usize), Diagnostic> {
        let cell = self.cell(word, written, false)?;
        if cell.width != Width::Word {
            return Err(word.error(text!("mos-needs-word", instruction = name)).hint(example(form, name)));
        }
        self.code.latch_count += 1;
        Ok((cell, self.code.latch_count - 1))
    }

    fn resolve(&mut self, jump: &Label) -> Result<(), Diagnostic> {
        let name = &*jump.word.text;
        let Some(label) = self.labels.get(&jump.word.key()) else {
            self.suggestions += 1;
            let known = self.labels.values().map(|label| &*label.word.text);
            let suggestion = (self.suggestions <= 20).then(|| did_you_mean(name, known)).flatten();
            return Err(jump
                .word
                .error(text!("mos-unknown-label", word = name))
                .hint(text!("mos-label-hint", word = name))
                .hint(suggestion));
        };
        match &mut self.code.instructions[jump.target] {
            Instruction::Jump(..) if label.process != jump.process => {
                return Err(jump
                    .word
                    .error(text!("mos-jump-leaves-process", word = name, number = label.process))
                    .hint(text!("mos-call-hint")));
            }
            Instruction::Jump(_, target) | Instruction::Call(_, target) => *target = label.target,
            _ => {}
        }
        Ok(())
    }
}

fn too_many_operands(extra: &Word) -> Diagnostic {
    extra.error(text!("mos-too-many-operands")).hint(text!("mos-comment-hint"))
}

fn example(form: Form, name: &str) -> labtwin_text::Text {
    let operand = match form {
        Form::Load { .. } => "%X3.1",
        Form::Jump(_) | Form::Call(_) => "label",
        Form::Timer { .. } => "%RW10.1",
        Form::Count(_) => "%RW10",
        Form::LoadTable => "table",
        _ => "%Y3.0",
    };
    text!("mos-example", line = format!("{name} {operand}"))
}
