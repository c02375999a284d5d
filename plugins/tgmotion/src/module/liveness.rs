//! Which locals still matter at each loop and call, and so must outlive a suspension there.

use std::collections::BTreeMap;

use wasmparser::Operator;

use super::rewriting::{Refusal, require};

/// Each pass settles one more level of nested loops.
const MAX_PASSES: usize = 64;

#[derive(Clone, PartialEq)]
pub struct Locals(Vec<u64>);

impl Locals {
    fn add_all(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        (0..64 * self.0.len() as u32).filter(|local| self.0[*local as usize / 64] >> (local % 64) & 1 == 1)
    }
}

/// The live locals at the head of each loop and after each call, by the operator's place, and at the entry.
pub fn analyse(
    operators: &[Operator<'_>],
    locals: usize,
) -> Result<(BTreeMap<usize, Locals>, Locals), Refusal> {
    let none = Locals(vec![0; locals.div_ceil(64)]);
    let (mut open, mut loops_by_end) = (Vec::new(), BTreeMap::new());
    for (place, operator) in operators.iter().enumerate() {
        match operator {
            Operator::Block { .. } => open.push(None),
            Operator::Loop { .. } => open.push(Some(place)),
            Operator::End => loops_by_end.extend(open.pop().flatten().map(|head| (place, head))),
            _ => {}
        }
    }
    let mut found = BTreeMap::<usize, Locals>::new();
    for _ in 0..MAX_PASSES {
        let (mut live, mut labels, mut is_settled) = (none.clone(), Vec::<Locals>::new(), true);
        for (place, operator) in operators.iter().enumerate().rev() {
            let label = |depth: u32| &labels[labels.len() - 1 - depth as usize];
            match operator {
                Operator::End => labels.push(match loops_by_end.get(&place) {
                    Some(head) => found.get(head).unwrap_or(&none).clone(),
                    None => live.clone(),
                }),
                Operator::Block { .. } => drop(labels.pop()),
                Operator::Loop { .. } => {
                    is_settled &= labels.pop().as_ref() == Some(&live);
                    found.insert(place, live.clone());
                }
                Operator::Call { .. } | Operator::CallIndirect { .. } => {
                    drop(found.insert(place, live.clone()))
                }
                Operator::Br { relative_depth } => live.clone_from(label(*relative_depth)),
                Operator::BrIf { relative_depth } => live.add_all(label(*relative_depth)),
                Operator::BrTable { targets } => {
                    live.clone_from(label(targets.default()));
                    for target in targets.targets() {
                        live.add_all(label(target?));
                    }
                }
                Operator::Return | Operator::Unreachable => live.clone_from(&none),
                Operator::LocalGet { local_index } => {
                    live.0[*local_index as usize / 64] |= 1 << (local_index % 64)
                }
                Operator::LocalSet { local_index } | Operator::LocalTee { local_index } => {
                    live.0[*local_index as usize / 64] &= !(1 << (local_index % 64));
                }
                _ => {}
            }
        }
        if is_settled {
            return Ok((found, live));
        }
    }
    require(false, "its loops are nested too deeply").map(|()| (found, none))
}
