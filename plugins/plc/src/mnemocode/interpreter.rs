//! Runs instructions on a circular stack of eight 32-bit layers.

use labtwin_core::{SimDuration, SimTime};
use labtwin_epsnet::{Area, Width};
use labtwin_text::{Diagnostic, Text, text};

use super::assembler::Code;
use super::debugging::Watch;
use super::instruction::{Counter, Instruction, Operand, Operator, Store, When};
use crate::image::{self, Cell};
use crate::{Fault, FaultKind, Position, Scan};

/// What one instruction costs the simulated CPU.
const INSTRUCTION_TIME: SimDuration = SimDuration(200);
const MAX_CALL_DEPTH: usize = 32;
const LAYERS: usize = 8;
const ARITHMETIC_FLAGS: usize = image::area(Area::S).start;
const LOGIC_FLAGS: usize = ARITHMETIC_FLAGS + 1;

/// What a timer or a counter remembers between scans, besides its register.
#[derive(Debug, Clone, Copy, Default, Hash)]
pub struct Latch {
    /// Up to when a running timer's time has been added to its register.
    counted_until: Option<SimTime>,
    /// A counter's last inputs. For an off delay, the first says that it is not over.
    inputs: [bool; 2],
}

/// One scan in progress.
pub struct Interpreter<'a> {
    code: &'a Code,
    image: &'a mut [u8],
    latches: &'a mut [Latch],
    scan: Scan,
    layers: [u32; LAYERS],
    top: usize,
    executed: u64,
    pub watch: Option<Watch<'a>>,
}

fn truth(is_true: bool) -> u32 {
    if is_true { u32::MAX } else { 0 }
}

impl<'a> Interpreter<'a> {
    pub fn new(code: &'a Code, image: &'a mut [u8], latches: &'a mut [Latch], scan: Scan) -> Self {
        Self { code, image, latches, scan, layers: [0; LAYERS], top: 0, executed: 0, watch: None }
    }

    pub fn image(&mut self) -> &mut [u8] {
        self.image
    }

    pub fn time_used(&self) -> SimDuration {
        INSTRUCTION_TIME * self.executed
    }

    /// Runs every piece of a process.
    pub fn run(&mut self, process: u8) -> Result<(), Fault> {
        let code = self.code;
        let Some(pieces) = code.pieces.get(usize::from(process)) else { return Ok(()) };
        self.layers = [0; LAYERS];
        let mut next = pieces.first().copied();
        while let Some(start) = next {
            let Some(end) = self.run_to_end(process, start)? else { break };
            next = pieces.get(pieces.partition_point(|piece| *piece <= end)).copied();
        }
        Ok(())
    }

    /// Whether a debugger wants to stop before this instruction, or has stopped before an earlier one.
    fn pauses(&mut self, process: u8, at: usize, returns: &[usize]) -> bool {
        let Some(Watch { until, found }) = &mut self.watch else { return false };
        let (step, line) = (self.executed, self.code.lines()[at]);
        if found.is_none() && until.accepts(step, line, 1 + returns.len()) {
            *found = Some(Position { step, line, stack: self.code.stack(process, returns) });
        }
        found.is_some()
    }

    /// Returns where the `E` was met, unless a debugger has stopped it.
    fn run_to_end(&mut self, process: u8, mut at: usize) -> Result<Option<usize>, Fault> {
        let mut returns = Vec::new();
        loop {
            if self.watch.is_some() && self.pauses(process, at, &returns) {
                return Ok(None);
            }
            self.executed += 1;
            let mut next = at + 1;
            match self.code.instructions[at] {
                Instruction::End if returns.is_empty() => return Ok(Some(at)),
                Instruction::End => return Err(self.fault(at, text!("mos-fault-no-return"))),
                Instruction::Jump(when, _) | Instruction::Call(when, _) | Instruction::Return(when)
                    if !self.holds(when) => {}
                // Only a jump or a call can make a scan endless, and it is the line worth showing.
                Instruction::Jump(..) | Instruction::Call(..) if self.time_used() > self.scan.watchdog => {
                    let message = text!("plc-fault-watchdog", limit = self.scan.watchdog.as_millis());
                    let diagnostic = self.fault(at, message).diagnostic.hint(text!("plc-watchdog-hint"));
                    return Err(Fault { kind: FaultKind::Watchdog, diagnostic });
                }
                Instruction::Jump(_, target) => next = target,
                Instruction::Call(..) if returns.len() == MAX_CALL_DEPTH => {
                    return Err(self.fault(at, text!("mos-fault-call-depth", limit = MAX_CALL_DEPTH)));
                }
                Instruction::Call(_, target) => returns.push(std::mem::replace(&mut next, target)),
                Instruction::Return(_) => {
                    next = returns.pop().ok_or_else(|| self.fault(at, text!("mos-fault-no-call")))?
                }
                instruction => self.execute(instruction).map_err(|why| self.fault(at, why))?,
            }
            at = next;
        }
    }

    fn fault(&self, at: usize, message: Text) -> Fault {
        Fault {
            kind: FaultKind::Execution,
            diagnostic: Diagnostic::error(message).at(self.code.places[at].clone()),
        }
    }

    fn holds(&self, when: When) -> bool {
        when == When::Always || (when == When::IfTrue) == (self.layer(0) != 0)
    }

    fn layer(&self, depth: usize) -> u32 {
        self.layers[(self.top + depth) % LAYERS]
    }

    fn set_top(&mut self, value: u32) {
        self.layers[self.top] = value;
    }

    fn push(&mut self, value: u32) {
        self.top = (self.top + LAYERS - 1) % LAYERS;
        self.set_top(value);
    }

    fn pop(&mut self) -> u32 {
        let value = self.layer(0);
        self.top = (self.top + 1) % LAYERS;
        value
    }

    /// A cell's low 32 bits. A true bit is all ones.
    fn read(&self, cell: Cell) -> u32 {
        let bytes = &self.image[cell.offset as usize..];
        match (cell.width, cell.signed) {
            (Width::Bit(bit), _) => truth(bytes[0] >> bit & 1 == 1),
            (Width::Byte, false) => bytes[0].into(),
            (Width::Byte, true) => bytes[0] as i8 as u32,
            (Width::Word, false) => u16::from_le_bytes([bytes[0], bytes[1]]).into(),
            (Width::Word, true) => i16::from_le_bytes([bytes[0], bytes[1]]) as u32,
            _ => u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]),
        }
    }

    fn write(&mut self, cell: Cell, value: u32) {
        let bytes = &mut self.image[cell.offset as usize..];
        match cell.width {
            Width::Bit(bit) => bytes[0] = bytes[0] & !(1 << bit) | u8::from(value != 0) << bit,
            width => {
                let length = width.bytes().min(4);
                bytes[..length].copy_from_slice(&value.to_le_bytes()[..length]);
            }
        }
    }

    fn value(&self, operand: Operand) -> u32 {
        match operand {
            Operand::Constant(value) => value,
            Operand::Cell(cell) => self.read(cell),
        }
    }

    fn execute(&mut self, instruction: Instruction) -> Result<(), Text> {
        let a0 = self.layer(0);
        // An LREAL takes two layers, with its high half in A1.
        let high_half =
            |cell: Cell| (cell.width == Width::Double).then_some(Cell { offset: cell.offset + 4, ..cell });
        match instruction {
            Instruction::Load { operand, negated } => {
                if let Operand::Cell(cell) = operand
                    && let Some(high) = high_half(cell)
                {
                    self.push(self.read(high));
                }
                self.push(self.value(operand) ^ truth(negated));
            }
            Instruction::Store(Store::Write, cell) => {
                self.write(cell, a0);
                high_half(cell).into_iter().for_each(|high| self.write(high, self.layer(1)));
            }
            Instruction::Store(Store::WriteNot, cell @ Cell { width: Width::Bit(_), .. }) => {
                self.write(cell, truth(a0 == 0))
            }
            Instruction::Store(Store::WriteNot, cell) => self.write(cell, !a0),
            Instruction::Store(store @ (Store::Set | Store::Reset), cell) if a0 != 0 => {
                self.write(cell, truth(store == Store::Set))
            }
            Instruction::Store(edge @ (Store::RisingEdge | Store::AnyEdge), cell) => {
                let changed = (self.read(cell) != 0) != (a0 != 0);
                self.write(cell, truth(a0 != 0));
                self.set_top(truth(changed && (a0 != 0 || edge == Store::AnyEdge)));
            }
            Instruction::Operate(operator, operand) => {
                let right = operand.map(|operand| self.value(operand)).unwrap_or_else(|| self.pop());
                let result = self.operate(operator, self.layer(0), right)?;
                self.set_top(result);
            }
            Instruction::Negate => self.set_top(!a0),
            Instruction::Step(step, Some(cell)) => {
                self.write(cell, self.read(cell).wrapping_add_signed(step))
            }
            Instruction::Step(step, None) => self.set_top(a0.wrapping_add_signed(step)),
            Instruction::Pop => drop(self.pop()),
            Instruction::Timer { off_delay, elapsed, unit, latch } => {
                self.time(off_delay, elapsed, unit, latch)
            }
            Instruction::Count { counter, count, latch } => self.count(counter, count, latch),
            Instruction::LoadTable(table) => {
                let item = self.code.symbols.tables[table].get(a0 as usize).copied();
                self.image[LOGIC_FLAGS] = u8::from(item.is_some());
                self.set_top(item.unwrap_or(0));
            }
            _ => {}
        }
        Ok(())
    }

    fn operate(&mut self, operator: Operator, left: u32, right: u32) -> Result<u32, Text> {
        let (difference, borrow) = left.overflowing_sub(right);
        let (result, zero_if, carry) = match operator {
            Operator::And => return Ok(left & right),
            Operator::AndNot => return Ok(left & !right),
            Operator::Or => return Ok(left | right),
            Operator::OrNot => return Ok(left | !right),
            Operator::Xor => return Ok(left ^ right),
            Operator::XorNot => return Ok(left ^ !right),
            Operator::Multiply => return Ok(left.wrapping_mul(right)),
            Operator::Divide => return left.checked_div(right).ok_or_else(|| text!("mos-fault-division")),
            Operator::Remainder => return left.checked_rem(right).ok_or_else(|| text!("mos-fault-division")),
            Operator::Add => {
                (left.wrapping_add(right), left.wrapping_add(right), left.checked_add(right).is_none())
            }
            Operator::Subtract => (difference, difference, borrow),
            Operator::Equal => (truth(left == right), difference, borrow),
            Operator::Greater => (truth(left > right), difference, borrow),
            Operator::Less => (truth(left < right), difference, borrow),
            Operator::GreaterSigned => (truth(left as i32 > right as i32), difference, borrow),
            Operator::LessSigned => (truth((left as i32) < right as i32), difference, borrow),
        };
        let zero = zero_if == 0;
        self.image[ARITHMETIC_FLAGS] = u8::from(zero) | u8::from(carry) << 1 | u8::from(zero || carry) << 2;
        Ok(result)
    }

    fn time(&mut self, off_delay: bool, elapsed: Cell, unit: SimDuration, latch: usize) {
        let (input, preset) = (self.layer(1) != 0, u64::from(self.layer(0) as u16));
        let counted = u64::from(self.read(elapsed) as u16);
        let latch = &mut self.latches[latch];
        let total = if input == off_delay {
            latch.counted_until = None;
            latch.inputs[0] = off_delay;
            0
        } else if off_delay && !latch.inputs[0] {
            counted
        } else {
            let since = latch.counted_until.unwrap_or(self.scan.now);
            let units = (self.scan.now - since).0 / unit.0;
            latch.counted_until = Some(since + unit * units);
            (counted + units).min(preset)
        };
        latch.inputs[0] &= input || total < preset;
        let output = if off_delay { latch.inputs[0] } else { input && total >= preset };
        self.write(elapsed, total as u32);
        self.set_top(truth(output));
    }

    fn count(&mut self, counter: Counter, count: Cell, latch: usize) {
        let inputs = match counter {
            Counter::Up => [self.layer(1) != 0, false],
            Counter::Down => [false, self.layer(1) != 0],
            Counter::Both => [self.layer(2) != 0, self.layer(1) != 0],
        };
        let before = std::mem::replace(&mut self.latches[latch].inputs, inputs);
        let rose = |input: usize| u32::from(inputs[input] && !before[input]);
        let counted = self.read(count).wrapping_add(rose(0)).wrapping_sub(rose(1));
        self.write(count, if self.layer(0) != 0 { 0 } else { counted });
        self.set_top(self.read(count));
    }
}
