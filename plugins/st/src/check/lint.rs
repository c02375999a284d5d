//! Warnings about what beginners get wrong.

use std::collections::{BTreeMap, BTreeSet};

use labtwin_text::text;

use super::place::Target;
use super::{Checker, VariableId};
use crate::image;
use crate::ir::Base;
use crate::memory::Spot;
use crate::model::{Record, RecordKind, Storage, Type, Variable};
use crate::report::Span;
use crate::scalar::Scalar;
use crate::syntax::ast::{self, Argument, ExprKind, Section};

/// What the code does with each variable.
#[derive(Default)]
pub struct Usage {
    first_reads: BTreeMap<VariableId, Span>,
    set: BTreeSet<VariableId>,
    /// Those that are called, assigned or passed on as a whole, and not only in a part.
    set_whole: BTreeSet<VariableId>,
    /// Where each instance is called, and whether that is in a branch.
    calls: BTreeMap<VariableId, Vec<(Span, bool)>>,
    /// Outputs that the routine in hand has written and not read since.
    written: BTreeMap<Output, Write>,
    /// Outputs that the branch in hand always writes.
    pub certain: Writes,
    /// The first call of each timer on the way through the routine in hand, by its path and offset.
    timer_calls: BTreeMap<(Vec<VariableId>, u32), TimerCall>,
    /// The first record that writes each of the PLC's outputs.
    writers: BTreeMap<Spot, (Option<usize>, Span)>,
}

/// A spot, and whether it is counted from an instance.
type Output = (Spot, bool);

/// Where each output is first written, and the unread write that this undoes.
pub type Writes = BTreeMap<Output, (Span, Option<Write>)>;

#[derive(Clone, Copy)]
pub struct Write {
    span: Span,
    /// Whether it stores a constant outside all branches.
    is_default: bool,
}

struct TimerCall {
    span: Span,
    /// The branches around it: how many, and the innermost.
    branch: (usize, Option<usize>),
    /// The text of each input, by its index.
    inputs: BTreeMap<usize, String>,
    /// Whether IN is a plain FALSE.
    resets: bool,
}

fn is_timer(record: &Record) -> bool {
    record.is_library && ["TON", "TOF", "TP"].contains(&record.name.trim_end_matches("_10ms"))
}

fn spot_of(target: &Target) -> Option<Output> {
    target.place.is_constant().then_some((target.place.spot(), matches!(target.place.base, Base::Instance)))
}

impl Usage {
    pub fn begin_routine(&mut self) {
        self.written.clear();
        self.certain.clear();
        self.timer_calls.clear();
    }

    pub fn read(&mut self, target: &Target) {
        if let Some(root) = target.path.first() {
            self.first_reads.entry(*root).or_insert(target.span);
        }
        if let Some(output) = spot_of(target) {
            self.written.remove(&output);
        }
    }

    /// It is written, or may be through its address.
    pub fn set(&mut self, target: &Target) {
        self.set.extend(&target.path);
        self.set_whole.extend(target.path.last());
    }

    pub fn set_variable(&mut self, variable: VariableId) {
        self.set.insert(variable);
    }

    pub fn call(&mut self, instance: &Target, is_in_branch: bool) {
        self.set(instance);
        if let [variable] = instance.path[..] {
            self.calls.entry(variable).or_default().push((instance.span, is_in_branch));
        }
    }
}

impl Checker<'_> {
    pub(super) fn mind_write(&mut self, target: &Target, is_constant: bool) {
        let name = self.written(target.span);
        if target.path.len() == 1 && self.body.counters.contains(&target.path[0]) {
            self.report.object(
                self.rules.changed_counter,
                target.span,
                text!("st-counter-changed", name = &name),
                None,
            );
        }
        let Some((spot, is_member)) = spot_of(target) else { return };
        let lies_in = |area: std::ops::Range<usize>| !is_member && area.contains(&(spot.address as usize));
        if lies_in(image::INPUTS) {
            self.report.warning(target.span, text!("st-input-written", name = &name));
        }
        let is_own_output = |&(record, index): &VariableId| {
            self.scope.record == Some(record)
                && self.model.records[record].variables[index].qualifiers.section == Section::Output
        };
        // A whole starts where its first part does, and would be taken for it.
        let has_parts = matches!(target.ty, Type::Record(_) | Type::Array(_));
        if has_parts || (!lies_in(image::OUTPUTS) && !target.path.first().is_some_and(is_own_output)) {
            return;
        }
        // A default that branches then override is sound. Only a write that always happens undoes the earlier ones.
        let always_happens = self.always_happens();
        let write = Write { span: target.span, is_default: is_constant && always_happens };
        let undone = self.usage.written.insert((spot, is_member), write);
        if self.body.loops == 0 {
            self.usage.certain.entry((spot, is_member)).or_insert((target.span, undone));
        }
        let mut earlier = undone.filter(|_| always_happens).map(|write| write.span);
        if lies_in(image::OUTPUTS) {
            let (writer, span) = *self.usage.writers.entry(spot).or_insert((self.scope.record, target.span));
            earlier = earlier.or((writer != self.scope.record).then_some(span));
        }
        if let Some(earlier) = earlier {
            self.warn_of_second_write(target.span, earlier);
        }
    }

    fn always_happens(&self) -> bool {
        self.body.branches.is_empty() && self.body.loops == 0 && !self.body.may_have_returned
    }

    fn warn_of_second_write(&mut self, span: Span, earlier: Span) {
        let message = text!("st-output-twice", name = self.written(span), place = self.position(earlier));
        self.report.warning(span, message).hint(text!("st-output-hint"));
    }

    /// What every branch of an IF or a CASE writes, the statement at `head` always writes.
    pub(super) fn join_branches(&mut self, branches: Vec<Writes>, head: Span) {
        let Some((first, others)) = branches.split_first() else { return };
        for (output, &(span, undone)) in first {
            let Some(writes) = others.iter().map(|other| other.get(output)).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let is_unread = writes.iter().all(|(_, undone)| undone.is_some());
            let undone = undone.filter(|_| is_unread);
            self.usage.certain.entry(*output).or_insert((span, undone));
            if let Some(earlier) = undone.filter(|write| write.span < head && !write.is_default)
                && self.always_happens()
            {
                self.warn_of_second_write(span, earlier.span);
            }
        }
    }

    /// Warns where a timer has surely been called in this scan already, with other inputs.
    pub(super) fn mind_timer_call(&mut self, instance: &Target, arguments: &[&Argument], matched: &[usize]) {
        let timer = self.model.record_of(&instance.ty).filter(|record| is_timer(record));
        let Some(timer) = timer.filter(|_| !instance.path.is_empty() && instance.place.computed.is_none())
        else {
            return;
        };
        let given = matched.iter().zip(arguments).filter(|(_, argument)| !argument.is_output);
        let text = |value: &ast::Expr| self.rules.key(&self.written(value.span).replace(' ', ""));
        let branches = &self.body.branches;
        let call = TimerCall {
            span: instance.span,
            branch: (branches.len(), branches.last().copied()),
            resets: given.clone().any(|(index, argument)| {
                timer.variables[*index].name == "IN"
                    && matches!(argument.value.kind, ExprKind::Bool(false) | ExprKind::Integer(0))
            }),
            inputs: given.map(|(index, argument)| (*index, text(&argument.value))).collect(),
        };
        let key = (instance.path.clone(), instance.place.offset);
        let is_on_the_way = |earlier: &&TimerCall| {
            let (depth, innermost) = earlier.branch;
            branches.get(..depth).is_some_and(|around| around.last().copied() == innermost)
        };
        let Some(earlier) = self.usage.timer_calls.get(&key).filter(is_on_the_way) else {
            self.usage.timer_calls.insert(key, call);
            return;
        };
        let differs =
            call.inputs.iter().any(|(index, text)| earlier.inputs.get(index).is_some_and(|it| it != text));
        // A further call with FALSE inside a branch is the usual way to restart a timer.
        let is_restart = !branches.is_empty() && (call.resets || earlier.resets);
        if differs && !is_restart {
            let (name, place) = (self.written(call.span), self.position(earlier.span));
            let message = text!("st-timer-twice", name = name, place = place);
            self.report.warning(call.span, message).hint(text!("st-timer-twice-hint"));
        }
    }

    /// Warns of a number that is wider than its address. A Tecomat's `%R100` names only where it starts.
    pub(super) fn mind_width(&mut self, variable: &Variable, host: &Type, at: &ast::Expr) {
        let is_start = self.rules.tecomat_addresses && host.scalar() == Some(Scalar::Byte);
        let (size, room) = (self.model.size(&variable.ty), self.model.size(host));
        if let ExprKind::Address(address) = &at.kind
            && self.model.num(&variable.ty).is_some()
            && size > room
            && !is_start
        {
            let name = &variable.name;
            let message = text!("st-at-wider", name = name, size = size, address = address, room = room);
            self.report.warning(at.span, message);
        }
    }

    /// After errors, too little is known of what the code does.
    pub(super) fn lint(&mut self) {
        if self.report.has_errors() {
            return;
        }
        for (record, known) in self.model.records.iter().enumerate().filter(|(_, known)| !known.is_library) {
            for (index, variable) in known.variables.iter().enumerate() {
                let (id, name, qualifiers) = ((record, index), &variable.name, variable.qualifiers);
                let held = self.model.record_of(&variable.ty);
                if held.is_some_and(|it| it.kind == RecordKind::Block)
                    && variable.storage == Storage::Frame
                    && !variable.is_parameter()
                {
                    self.report
                        .warning(variable.span, text!("st-instance-forgets", name = name))
                        .hint(text!("st-instance-forgets-hint"));
                }
                if let (true, Type::Record(_), Some([(span, true)])) =
                    (held.is_some_and(is_timer), &variable.ty, self.usage.calls.get(&id).map(Vec::as_slice))
                {
                    self.report
                        .warning(*span, text!("st-timer-in-branch", name = name))
                        .hint(text!("st-timer-hint"));
                }
                // Writing a block's inputs does not run it.
                let is_set = variable.is_alias
                    || match held.is_some_and(|it| it.kind == RecordKind::Block) {
                        true => self.usage.set_whole.contains(&id),
                        false => self.usage.set.contains(&id) || !variable.initial.is_empty(),
                    };
                if is_set
                    || qualifiers.is_constant
                    || qualifiers.is_public
                    || matches!(known.kind, RecordKind::Globals | RecordKind::Struct)
                {
                    continue;
                }
                match (qualifiers.section, self.usage.first_reads.get(&id), held.map(|held| held.kind)) {
                    (Section::Result, ..) if self.outlines[record].body.is_some() => {
                        let hint = text!("st-use-hint", right = format!("{name} := …;"));
                        self.report
                            .warning(variable.span, text!("st-result-never-set", name = name))
                            .hint(hint);
                    }
                    (Section::Local, Some(span), Some(RecordKind::Block)) => {
                        let hint = text!("st-use-hint", right = format!("{name}(…);"));
                        self.report.warning(*span, text!("st-never-called", name = name)).hint(hint);
                    }
                    (Section::Local | Section::Temporary, Some(span), None) => {
                        self.report
                            .warning(*span, text!("st-never-set", name = name))
                            .hint(text!("st-never-set-hint"));
                    }
                    _ => {}
                }
            }
        }
    }
}
