//! Random expressions over every integer type, against Rust's own wrapping arithmetic.

use super::*;

const TYPES: [(&str, u32, bool); 12] = [
    ("SINT", 8, true),
    ("USINT", 8, false),
    ("INT", 16, true),
    ("UINT", 16, false),
    ("DINT", 32, true),
    ("UDINT", 32, false),
    ("LINT", 64, true),
    ("ULINT", 64, false),
    ("BYTE", 8, false),
    ("WORD", 16, false),
    ("DWORD", 32, false),
    ("LWORD", 64, false),
];
const VARIABLES: usize = 5;

fn fit(ty: usize, number: i128) -> i128 {
    match (TYPES[ty].1, TYPES[ty].2) {
        (8, true) => (number as i8).into(),
        (8, false) => (number as u8).into(),
        (16, true) => (number as i16).into(),
        (16, false) => (number as u16).into(),
        (32, true) => (number as i32).into(),
        (32, false) => (number as u32).into(),
        (_, true) => (number as i64).into(),
        (_, false) => (number as u64).into(),
    }
}

struct Generator {
    random: fastrand::Rng,
    values: Vec<Vec<i128>>,
}

impl Generator {
    fn number(&mut self, ty: usize) -> i128 {
        let top = 1 << (TYPES[ty].1 - 1);
        let choices =
            [0, 1, -1, top, top - 1, self.random.i128(-9..10), self.random.i128(..), self.random.i128(..)];
        fit(ty, choices[self.random.usize(..choices.len())])
    }

    /// An expression's text, and its value.
    fn expression(&mut self, ty: usize, depth: u32) -> (String, i128) {
        let (name, bits, _) = TYPES[ty];
        if depth == 0 {
            let (variable, number) = (self.random.usize(..VARIABLES + 3), self.number(ty));
            return self.values[ty].get(variable).map_or((format!("{name}#{number}"), number), |value| {
                (format!("v{name}{variable}"), *value)
            });
        }
        let mut operand = |ty| {
            let depth = self.random.u32(..depth);
            self.expression(ty, depth)
        };
        let ((left, a), (right, b)) = (operand(ty), operand(ty));
        let (count, other) = (self.random.u32(..bits + 3), self.random.usize(..TYPES.len()));
        let (unsigned, turn) = (a & ((1 << bits) - 1), count % bits);
        let (text, value) = match (self.random.u8(..18), ty < 8) {
            (0 | 1, true) => (format!("({left} + {right})"), a + b),
            (2, true) => (format!("({left} - {right})"), a - b),
            (3, true) => (format!("({left} * {right})"), a.wrapping_mul(b)),
            (4, true) if b != 0 => (format!("({left} / {right})"), a / b),
            (5, true) if b != 0 => (format!("({left} MOD {right})"), a % b),
            (6, true) => (format!("(-{left})"), -a),
            (7, true) => (format!("ABS({left})"), a.abs()),
            (0 | 8, _) => (format!("({left} AND {right})"), a & b),
            (1 | 9, _) => (format!("({left} OR NOT {right})"), a | !b),
            (2 | 10, _) => (format!("({left} XOR {right})"), a ^ b),
            (3 | 11, _) => (format!("SHL({left}, {count})"), unsigned.wrapping_shl(count)),
            (4 | 12, _) => (format!("SHR({left}, zero + {count})"), unsigned >> count),
            (5 | 13, _) => {
                (format!("ROL({left}, zero + {count})"), unsigned << turn | unsigned >> (bits - turn))
            }
            (14, _) => (format!("MIN({left}, {right})"), a.min(b)),
            (15, _) => {
                let ((first, x), (second, y)) =
                    (self.expression(other, depth - 1), self.expression(other, 0));
                let tests = [
                    ("<", x < y),
                    ("<=", x <= y),
                    ("=", x == y),
                    ("<>", x != y),
                    (">", x > y),
                    (">=", x >= y),
                ];
                let (sign, holds) = tests[self.random.usize(..6)];
                (format!("SEL({first} {sign} {second}, {left}, {right})"), if holds { b } else { a })
            }
            _ => {
                let (inner, value) = self.expression(other, depth - 1);
                (format!("{}_TO_{name}({inner})", TYPES[other].0), value)
            }
        };
        (text, fit(ty, value))
    }
}

#[test]
fn random_integer_expressions_agree_with_a_plain_evaluator() {
    for seed in 0..12 {
        let mut generator = Generator { random: fastrand::Rng::with_seed(seed), values: Vec::new() };
        let mut variables = "zero : INT;".to_owned();
        for (ty, (name, ..)) in TYPES.iter().enumerate() {
            let values: Vec<i128> = (0..VARIABLES).map(|_| generator.number(ty)).collect();
            variables.extend(
                values.iter().enumerate().map(|(n, value)| format!("v{name}{n} : {name} := {value};")),
            );
            generator.values.push(values);
        }
        // Each result is widened, so that bits above its own width would show.
        let cases = (0..360).map(|n| (TYPES[n % 12].0, generator.expression(n % 12, 4)));
        let cases: Vec<_> = cases
            .map(|(name, (text, value))| (format!("{name}_TO_LINT({text})"), (value as i64).to_string()))
            .collect();
        let rows: Vec<_> =
            cases.iter().map(|(text, value)| ("LINT", text.as_str(), value.as_str())).collect();
        assert_values(if seed % 2 == 0 { Iec } else { Mosaic }, &variables, &rows);
    }
}
