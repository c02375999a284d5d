//! Warnings about what beginners get wrong.

use std::collections::{BTreeMap, BTreeSet};

use labtwin_text::text;

use super::place::Target;
use super::{Checker, VariableId};
use crate::image;
use crate::ir::Base;
use crate::memory::Spot;
use crate::model::{RecordKind, Type};
use crate::report::Span;
use crate::syntax::ast::Section;

/// What the code does with each variable.
#[derive(Default)]
pub struct Usage {
    first_reads: BTreeMap<VariableId, Span>,
    set: BTreeSet<VariableId>,
    /// Where each instance is called, and whether that is in a branch.
    calls: BTreeMap<VariableId, Vec<(Span, bool)>>,
    /// Outputs that the routine in hand has written and not read since.
    written: BTreeMap<Output, Span>,
    /// The first record that writes each of the PLC's outputs.
    writers: BTreeMap<Spot, (Option<usize>, Span)>,
}

/// A spot, and whether it is counted from an instance.
type Output = (Spot, bool);

fn spot_of(target: &Target) -> Option<Output> {
    target.place.is_constant().then_some((target.place.spot(), matches!(target.place.base, Base::Instance)))
}

impl Usage {
    pub fn begin_routine(&mut self) {
        self.written.clear();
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
    pub(super) fn mind_write(&mut self, target: &Target) {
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
        if !lies_in(image::OUTPUTS) && !target.path.first().is_some_and(is_own_output) {
            return;
        }
        // A default that branches then override is sound. Only a write that always happens undoes the earlier ones.
        let always_happens = self.body.branches + self.body.loops == 0 && !self.body.may_have_returned;
        let mut earlier =
            self.usage.written.insert((spot, is_member), target.span).filter(|_| always_happens);
        if lies_in(image::OUTPUTS) {
            let (writer, span) = *self.usage.writers.entry(spot).or_insert((self.scope.record, target.span));
            earlier = earlier.or((writer != self.scope.record).then_some(span));
        }
        if let Some(earlier) = earlier {
            let message = text!("st-output-twice", name = name, place = self.position(earlier));
            self.report.warning(target.span, message).hint(text!("st-output-hint"));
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
                let is_timer = held.is_some_and(|it| {
                    it.is_library && ["TON", "TOF", "TP"].contains(&it.name.trim_end_matches("_10ms"))
                });
                if let (true, Type::Record(_), Some([(span, true)])) =
                    (is_timer, &variable.ty, self.usage.calls.get(&id).map(Vec::as_slice))
                {
                    self.report
                        .warning(*span, text!("st-timer-in-branch", name = name))
                        .hint(text!("st-timer-hint"));
                }
                let is_set =
                    self.usage.set.contains(&id) || !variable.initial.is_empty() || variable.is_alias;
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
