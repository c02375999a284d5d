//! The code of expressions. A number of less than 32 bits is always extended as its type says.

use wasm_encoder::{BlockType, ValType};

use super::function::Emitter;
use super::{Import, NOW, REAL_DIVISION_NOTE, SERVICE_ARGUMENTS, effects, place, value_type};
use crate::ir::{Binary, Expr, Op, SiteId, Unary};
use crate::scalar::{Num, Number};

/// How far into an expression its bounds are followed.
const BOUNDS_DEPTH: u8 = 6;

/// Emits the instruction for a kind of number. Two are for 32 and 64 bits. Six are for signed,
/// unsigned and real numbers of 32 bits, and then of 64.
macro_rules! by_num {
    ($code:expr, $num:expr, $short:ident, $long:ident) => {
        _ = if $num.bytes() == 8 { $code.$long() } else { $code.$short() }
    };
    ($code:expr, $num:expr, $i32:ident, $u32:ident, $f32:ident, $i64:ident, $u64:ident, $f64:ident) => {
        _ = match $num {
            Num::I8 | Num::I16 | Num::I32 => $code.$i32(),
            Num::Bool | Num::U8 | Num::U16 | Num::U32 => $code.$u32(),
            Num::F32 => $code.$f32(),
            Num::I64 => $code.$i64(),
            Num::U64 => $code.$u64(),
            Num::F64 => $code.$f64(),
        }
    };
}

impl Emitter<'_> {
    pub fn expression(&mut self, expr: &Expr) {
        let num = expr.num;
        match &expr.op {
            Op::Constant(number) => self.constant(value_type(num), *number),
            Op::Load(place) => self.load(place, num),
            Op::Address(place, bytes) => self.full_address(place, *bytes),
            Op::Local(local) => {
                let local = self.own_local(*local);
                self.code().local_get(local);
            }
            Op::Now => _ = self.code().global_get(NOW),
            Op::Unary(operator, operand) => self.unary(*operator, operand),
            Op::Binary(operator, left, right) => {
                self.binary(*operator, left, right);
                self.narrow_unless_exact(expr);
            }
            Op::Convert(operand) => {
                self.expression(operand);
                self.convert(operand.num, num);
                self.narrow_unless_exact(expr);
            }
            Op::Select(parts) => {
                parts.iter().for_each(|part| self.expression(part));
                self.code().select();
            }
            Op::Within(value, low, high, site) => self.within(value, *low, *high, *site),
            Op::Divisor(value, site) => self.divisor(value, *site),
            Op::Math(function, parts) => {
                self.code().i32_const(*function as i32);
                parts.iter().for_each(|part| self.expression(part));
                self.import(Import::Math);
            }
            Op::Call(routine, arguments) => self.call(*routine, arguments),
            Op::Service(request, arguments) => {
                self.code().i64_const(request.to_bits() as i64);
                for argument in arguments {
                    self.expression(argument);
                    self.widen(argument.num);
                }
                (arguments.len()..SERVICE_ARGUMENTS).for_each(|_| _ = self.code().i64_const(0));
                self.import(Import::Service);
                if num == Num::F64 {
                    self.code().f64_reinterpret_i64();
                }
            }
            Op::After(before, value) => {
                self.statements(before);
                self.expression(value);
            }
        }
    }

    /// Makes 64 bits of the top of the stack: a whole number's value, or an LREAL's bits.
    fn widen(&mut self, num: Num) {
        self.convert(num, if num.is_real() { Num::F64 } else { Num::I64 });
        if num.is_real() {
            self.code().i64_reinterpret_f64();
        }
    }

    /// The least and greatest result before it is fitted to its type, where they are known.
    fn exact_bounds(&self, expr: &Expr, depth: u8) -> Option<(i128, i128)> {
        let of =
            |operand: &Expr| (!operand.num.is_real()).then(|| self.bounds(operand, depth.saturating_sub(1)));
        match &expr.op {
            _ if depth == 0 || expr.num.is_real() => None,
            Op::Constant(number) => Some((number.int(), number.int())),
            Op::Load(place) => self.held.get(&effects::cell(place, expr.num)?)?.bounds,
            Op::Convert(operand) => of(operand),
            Op::Within(_, low, high, _) => Some((*low, *high)),
            Op::Binary(operator, ..) if operator.is_comparison() || expr.num == Num::Bool => Some((0, 1)),
            Op::Binary(operator, left, right) => {
                let ((a, b), (c, d)) = (of(left)?, of(right)?);
                match operator {
                    Binary::Add => Some((a + c, b + d)),
                    Binary::Subtract => Some((a - d, b - c)),
                    Binary::Multiply => {
                        let corners =
                            [a.checked_mul(c)?, a.checked_mul(d)?, b.checked_mul(c)?, b.checked_mul(d)?];
                        corners.into_iter().min().zip(corners.into_iter().max())
                    }
                    Binary::Divide | Binary::ShiftRight if c >= 0 => Some((a.min(0), b.max(0))),
                    Binary::Remainder if c > 0 => Some((if a < 0 { 1 - d } else { 0 }, d - 1)),
                    Binary::And if c >= 0 => Some((0, d)),
                    Binary::And | Binary::Or | Binary::Xor => Some(expr.num.range()),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn fitting_bounds(&self, expr: &Expr, depth: u8) -> Option<(i128, i128)> {
        self.exact_bounds(expr, depth).filter(|(low, high)| expr.num.holds(*low) && expr.num.holds(*high))
    }

    fn bounds(&self, expr: &Expr, depth: u8) -> (i128, i128) {
        self.fitting_bounds(expr, depth).unwrap_or(expr.num.range())
    }

    fn narrow_unless_exact(&mut self, expr: &Expr) {
        if expr.num.bytes() < 4 && self.fitting_bounds(expr, BOUNDS_DEPTH).is_none() {
            self.narrow(expr.num);
        }
    }

    fn narrow(&mut self, num: Num) {
        match num {
            Num::I8 => _ = self.code().i32_extend8_s(),
            Num::I16 => _ = self.code().i32_extend16_s(),
            Num::Bool | Num::U8 | Num::U16 => _ = self.code().i32_const(num.range().1 as i32).i32_and(),
            _ => {}
        }
    }

    /// Leaves a result of less than 32 bits to be narrowed.
    fn convert(&mut self, from: Num, to: Num) {
        if to == Num::Bool {
            self.constant(value_type(from), Number::Int(0));
            return self.operator(Binary::Unequal, from);
        }
        if from.is_real() && to.bytes() < 4 {
            // WebAssembly saturates only at 32 and 64 bits.
            let (least, most) = to.range();
            self.constant(value_type(from), Number::Real(least as f64));
            let mut code = self.code();
            by_num!(code, from, f32_max, f64_max);
            self.constant(value_type(from), Number::Real(most as f64));
            let mut code = self.code();
            by_num!(code, from, f32_min, f64_min);
        }
        let (is_signed, mut code) = (from.is_signed(), self.code());
        match (value_type(from), value_type(to)) {
            (from, to) if from == to => &mut code,
            (ValType::I32, ValType::I64) if is_signed => code.i64_extend_i32_s(),
            (ValType::I32, ValType::I64) => code.i64_extend_i32_u(),
            (ValType::I64, ValType::I32) => code.i32_wrap_i64(),
            (ValType::I32, ValType::F32) if from == Num::U32 => code.f32_convert_i32_u(),
            (ValType::I32, ValType::F32) => code.f32_convert_i32_s(),
            (ValType::I32, _) if from == Num::U32 => code.f64_convert_i32_u(),
            (ValType::I32, _) => code.f64_convert_i32_s(),
            (ValType::I64, ValType::F32) if is_signed => code.f32_convert_i64_s(),
            (ValType::I64, ValType::F32) => code.f32_convert_i64_u(),
            (ValType::I64, _) if is_signed => code.f64_convert_i64_s(),
            (ValType::I64, _) => code.f64_convert_i64_u(),
            (ValType::F32, ValType::F64) => code.f64_promote_f32(),
            (ValType::F64, ValType::F32) => code.f32_demote_f64(),
            (ValType::F32, _) if to == Num::U64 => code.i64_trunc_sat_f32_u(),
            (ValType::F32, ValType::I64) => code.i64_trunc_sat_f32_s(),
            (ValType::F32, _) if to == Num::U32 => code.i32_trunc_sat_f32_u(),
            (ValType::F32, _) => code.i32_trunc_sat_f32_s(),
            _ if to == Num::U64 => code.i64_trunc_sat_f64_u(),
            (_, ValType::I64) => code.i64_trunc_sat_f64_s(),
            _ if to == Num::U32 => code.i32_trunc_sat_f64_u(),
            _ => code.i32_trunc_sat_f64_s(),
        };
    }

    fn unary(&mut self, operator: Unary, operand: &Expr) {
        let num = operand.num;
        self.expression(operand);
        let mut code = self.code();
        match operator {
            Unary::Not if num == Num::Bool => _ = code.i32_eqz(),
            Unary::Negate if num.is_real() => by_num!(code, num, f32_neg, f64_neg),
            Unary::Not | Unary::Negate => {
                self.constant(value_type(num), Number::Int(-1));
                self.operator(if operator == Unary::Not { Binary::Xor } else { Binary::Multiply }, num);
                self.narrow(num);
            }
            Unary::Absolute => by_num!(code, num, f32_abs, f64_abs),
            Unary::SquareRoot => by_num!(code, num, f32_sqrt, f64_sqrt),
            Unary::Nearest => by_num!(code, num, f32_nearest, f64_nearest),
            Unary::Truncate => by_num!(code, num, f32_trunc, f64_trunc),
        }
    }

    fn binary(&mut self, operator: Binary, left: &Expr, right: &Expr) {
        let (num, ty) = (left.num, value_type(left.num));
        let may_overflow =
            matches!(num, Num::I32 | Num::I64) && right.constant().is_none_or(|number| number.int() == -1);
        if operator != Binary::Divide || !may_overflow {
            self.expression(left);
            self.expression(right);
            return self.operator(operator, num);
        }
        // The least number divided by -1 would trap. Multiplied, it wraps.
        let (left, right) = (self.stash(left), self.stash(right));
        self.code().local_get(right);
        self.constant(ty, Number::Int(-1));
        self.operator(Binary::Equal, num);
        self.code().if_(BlockType::Result(ty)).local_get(left).local_get(right);
        self.operator(Binary::Multiply, num);
        self.code().else_().local_get(left).local_get(right);
        self.operator(Binary::Divide, num);
        self.code().end();
        [left, right].into_iter().for_each(|local| self.free_local(local));
    }

    #[rustfmt::skip]
    fn operator(&mut self, operator: Binary, num: Num) {
        let mut code = self.code();
        match operator {
            Binary::Add => by_num!(code, num, i32_add, i32_add, f32_add, i64_add, i64_add, f64_add),
            Binary::Subtract => by_num!(code, num, i32_sub, i32_sub, f32_sub, i64_sub, i64_sub, f64_sub),
            Binary::Multiply => by_num!(code, num, i32_mul, i32_mul, f32_mul, i64_mul, i64_mul, f64_mul),
            Binary::Divide => by_num!(code, num, i32_div_s, i32_div_u, f32_div, i64_div_s, i64_div_u, f64_div),
            Binary::Remainder if num.is_signed() => by_num!(code, num, i32_rem_s, i64_rem_s),
            Binary::Remainder => by_num!(code, num, i32_rem_u, i64_rem_u),
            Binary::And => by_num!(code, num, i32_and, i64_and),
            Binary::Or => by_num!(code, num, i32_or, i64_or),
            Binary::Xor => by_num!(code, num, i32_xor, i64_xor),
            Binary::ShiftLeft => by_num!(code, num, i32_shl, i64_shl),
            Binary::ShiftRight => by_num!(code, num, i32_shr_u, i64_shr_u),
            Binary::CopySign => by_num!(code, num, f32_copysign, f64_copysign),
            Binary::Equal => by_num!(code, num, i32_eq, i32_eq, f32_eq, i64_eq, i64_eq, f64_eq),
            Binary::Unequal => by_num!(code, num, i32_ne, i32_ne, f32_ne, i64_ne, i64_ne, f64_ne),
            Binary::Less => by_num!(code, num, i32_lt_s, i32_lt_u, f32_lt, i64_lt_s, i64_lt_u, f64_lt),
            Binary::Greater => by_num!(code, num, i32_gt_s, i32_gt_u, f32_gt, i64_gt_s, i64_gt_u, f64_gt),
            Binary::LessOrEqual => by_num!(code, num, i32_le_s, i32_le_u, f32_le, i64_le_s, i64_le_u, f64_le),
            Binary::GreaterOrEqual => by_num!(code, num, i32_ge_s, i32_ge_u, f32_ge, i64_ge_s, i64_ge_u, f64_ge),
        }
    }

    fn within(&mut self, value: &Expr, low: i128, high: i128, site: SiteId) {
        let (num, ty, (least, most)) = (value.num, value_type(value.num), self.bounds(value, BOUNDS_DEPTH));
        if low <= least && most <= high {
            return self.expression(value);
        }
        let (local, low, high) = (self.stash(value), low.max(least), high.min(most));
        self.code().local_get(local);
        self.constant(ty, Number::Int(low));
        self.operator(Binary::Subtract, num);
        self.constant(ty, Number::Int((high - low + 1).max(0)));
        self.operator(Binary::GreaterOrEqual, num.unsigned());
        self.fault_if(site, |emitter| {
            emitter.code().local_get(local);
            emitter.widen(num);
        });
        self.code().local_get(local);
        self.free_local(local);
    }

    fn divisor(&mut self, value: &Expr, site: SiteId) {
        let local = self.stash(value);
        self.code().local_get(local);
        self.constant(value_type(value.num), Number::Int(0));
        self.operator(Binary::Equal, value.num);
        if value.num.is_real() {
            self.if_unlikely();
            self.code()
                .i32_const(0)
                .i32_const(site as i32 + 1)
                .i32_store(place::at(REAL_DIVISION_NOTE))
                .end();
        } else {
            self.fault_if(site, |emitter| _ = emitter.code().i64_const(0));
        }
        self.code().local_get(local);
        self.free_local(local);
    }
}
