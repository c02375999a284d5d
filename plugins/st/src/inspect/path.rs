//! Follows a written path, such as `axis[i].speed`, through a machine's memory.

use labtwin_text::{Text, did_you_mean, text};

use super::{Slot, Value};
use crate::memory::Spot;
use crate::model::{Array, GLOBALS, Record, Storage, Type, Variable};
use crate::report::Report;
use crate::scalar::{Num, Scalar};
use crate::syntax::ast::{Expr, ExprKind, Operator};
use crate::syntax::lexer;
use crate::syntax::parser::Parser;
use crate::{Machine, image};

/// Longer paths are not followed, so that following one needs little stack.
pub const LONGEST_PATH: usize = 60;

#[derive(Clone)]
pub struct Found {
    pub spot: Spot,
    pub ty: Type,
    /// Its tag's name. What lies behind a reference or in a frame has none.
    pub path: Option<String>,
    pub is_constant: bool,
}

pub enum Miss {
    Unknown,
    Wrong(Text),
}

/// The unit whose names are meant.
pub struct Frame {
    pub record: usize,
    pub instance: Option<Found>,
    /// Whether it is in the middle of a call, so that its temporaries hold something.
    pub is_running: bool,
}

impl Found {
    pub fn global(global: &Variable) -> Self {
        Self {
            spot: global.spot,
            ty: global.ty.clone(),
            path: Some(global.name.clone()),
            is_constant: global.qualifiers.is_constant,
        }
    }

    pub fn member(&self, member: &Variable) -> Self {
        let path = self
            .path
            .as_ref()
            .filter(|_| member.storage != Storage::Frame)
            .map(|path| format!("{path}.{}", member.name));
        let is_constant = self.is_constant || member.qualifiers.is_constant;
        Self { spot: member.spot_in(self.spot.address), ty: member.ty.clone(), path, is_constant }
    }

    pub fn element(&self, array: &Array, number: u32) -> Self {
        let path = self.path.as_ref().map(|path| format!("{path}{}", array.label(number)));
        Self { spot: array.spot(self.spot.address, number), ty: array.element.clone(), path, ..*self }
    }
}

/// Letter case counts only where two names differ in nothing else.
pub fn find_member<'a>(record: &'a Record, name: &str) -> Option<&'a Variable> {
    let members = || record.variables.iter().filter(|member| !matches!(member.ty, Type::Error));
    members()
        .find(|member| member.name == name)
        .or_else(|| members().find(|member| member.name.eq_ignore_ascii_case(name)))
}

impl Machine {
    pub(super) fn locate_written(&self, written: &str) -> Result<Found, Miss> {
        let (rules, mut report) = (self.dialect().rules(), Report::default());
        let tokens = lexer::significant(written, 0, rules, &mut report);
        let mut parser = Parser::new(written, 0, &tokens, rules, &mut report);
        let path = (tokens.len() <= LONGEST_PATH)
            .then(|| parser.path(false))
            .flatten()
            .filter(|_| parser.is_at_end());
        self.locate(&path.filter(|_| !report.has_errors()).ok_or(Miss::Unknown)?, None)
    }

    /// With no frame, the variables of programs can be named without their program's name.
    pub(super) fn locate(&self, path: &Expr, frame: Option<&Frame>) -> Result<Found, Miss> {
        let found = match &path.kind {
            ExprKind::Name(name) => self.locate_root(&name.text, frame)?,
            ExprKind::Address(written) => {
                let (spot, scalar) = image::parse(written, self.dialect().rules()).map_err(Miss::Wrong)?;
                Found {
                    spot,
                    ty: Type::Scalar(scalar),
                    path: Some(written.to_ascii_uppercase()),
                    is_constant: false,
                }
            }
            ExprKind::Member(owner, name) => self.locate_part(&self.locate(owner, frame)?, &name.text)?,
            ExprKind::Index(array, indexes) => {
                self.locate_element(&self.locate(array, frame)?, indexes, frame)?
            }
            ExprKind::Dereference(reference) if frame.is_some() => match self.locate(reference, frame)? {
                Found { spot, ty: Type::Reference { target, .. }, .. } => self.follow(spot, &target)?,
                _ => return Err(Miss::Unknown),
            },
            _ => return Err(Miss::Unknown),
        };
        match &found.ty {
            Type::Reference { automatic: true, target } if frame.is_some() => self.follow(found.spot, target),
            _ => Ok(found),
        }
    }

    fn follow(&self, reference: Spot, target: &Type) -> Result<Found, Miss> {
        let address = reference.read(self.memory(), Num::U32).int() as u32;
        let found = Found { spot: Spot::byte(address), ty: target.clone(), path: None, is_constant: false };
        (image::START..self.memory().len() as u32).contains(&address).then_some(found).ok_or(Miss::Unknown)
    }

    fn locate_root(&self, name: &str, frame: Option<&Frame>) -> Result<Found, Miss> {
        let model = self.model();
        if let Some(frame) = frame.filter(|frame| frame.record != GLOBALS)
            && let Some(variable) = find_member(&model.records[frame.record], name)
        {
            let nameless = Found { path: None, ..Found::global(variable) };
            let found = match (variable.storage, &frame.instance) {
                (Storage::Frame, _) if frame.is_running => nameless,
                (Storage::Fixed, None) => nameless,
                (Storage::Member | Storage::Fixed, Some(instance)) => instance.member(variable),
                _ => return Err(Miss::Unknown),
            };
            return if variable.is_in_out() { self.follow(found.spot, &found.ty) } else { Ok(found) };
        }
        if let Some(global) = find_member(&model.records[GLOBALS], name) {
            return Ok(Found::global(global));
        }
        let mut owners = model
            .programs()
            .filter(|(_, record)| frame.is_none() && find_member(&model.records[*record], name).is_some());
        match (owners.next(), owners.next()) {
            (Some((program, _)), None) => self.locate_part(&Found::global(program), name),
            (Some((program, _)), Some(_)) => {
                Err(Miss::Wrong(text!("st-tag-ambiguous", name = name, program = &program.name)))
            }
            _ => Err(Miss::Unknown),
        }
    }

    fn locate_part(&self, owner: &Found, name: &str) -> Result<Found, Miss> {
        let model = self.model();
        let unknown = || text!("st-member-unknown", owner = model.describe(&owner.ty), name = name);
        let Type::Record(record) = owner.ty else {
            let is_whole = matches!(owner.ty, Type::Scalar(scalar) if scalar.is_whole());
            let bit = name.parse().ok().filter(|bit: &u32| is_whole && *bit < 8 * model.size(&owner.ty));
            let bit = bit.ok_or_else(|| Miss::Wrong(unknown()))?;
            let spot = Spot { address: owner.spot.address + bit / 8, bit: Some(bit as u8 % 8) };
            let path = owner.path.as_ref().map(|path| format!("{path}.{bit}"));
            return Ok(Found { spot, ty: Type::Scalar(Scalar::Bool), path, ..*owner });
        };
        let record = &model.records[record];
        match find_member(record, name) {
            Some(member) if member.storage == Storage::Frame || member.is_in_out() => {
                Err(Miss::Wrong(text!("st-temporary-outside", name = name)))
            }
            Some(member) => Ok(owner.member(member)),
            None => Err(Miss::Wrong(
                did_you_mean(name, record.variables.iter().map(|it| it.name.as_str()))
                    .unwrap_or_else(unknown),
            )),
        }
    }

    fn locate_element(&self, owner: &Found, indexes: &[Expr], frame: Option<&Frame>) -> Result<Found, Miss> {
        let name = owner.path.clone().unwrap_or_default();
        let Type::Array(array) = &owner.ty else {
            let found = self.model().describe(&owner.ty);
            return Err(Miss::Wrong(text!(
                "st-wrong-kind",
                value = name,
                found = found,
                wanted = text!("st-an-array")
            )));
        };
        if indexes.len() != array.bounds.len() {
            return Err(Miss::Wrong(text!("st-index-count", name = name, count = array.bounds.len())));
        }
        let mut number = 0;
        for (index, &(low, high)) in indexes.iter().zip(&array.bounds) {
            let value = self.index_value(index, frame).ok_or(Miss::Unknown)?;
            if !(low.into()..=high.into()).contains(&value) {
                return Err(Miss::Wrong(text!("st-index-outside", value = value, low = low, high = high)));
            }
            number = number * (high.abs_diff(low) + 1) + (value - i128::from(low)) as u32;
        }
        Ok(owner.element(array, number))
    }

    /// In a tag's name an index must be constant, since the tag would not follow it.
    fn index_value(&self, index: &Expr, frame: Option<&Frame>) -> Option<i128> {
        match &index.kind {
            ExprKind::Integer(number) => Some(*number),
            ExprKind::Brackets(inner) => self.index_value(inner, frame),
            ExprKind::Negate(inner) => self.index_value(inner, frame)?.checked_neg(),
            ExprKind::Binary(operator, left, right) => {
                let (left, right) = (self.index_value(left, frame)?, self.index_value(right, frame)?);
                match operator {
                    Operator::Add => left.checked_add(right),
                    Operator::Subtract => left.checked_sub(right),
                    Operator::Multiply => left.checked_mul(right),
                    Operator::Divide => left.checked_div(right),
                    Operator::Modulo => left.checked_rem(right),
                    _ => None,
                }
            }
            _ => {
                let found =
                    self.locate(index, frame).ok().filter(|found| frame.is_some() || found.is_constant)?;
                if let Value::Int(number) = self.read(Slot::of(found.spot, &found.ty)?) {
                    Some(number)
                } else {
                    None
                }
            }
        }
    }
}
