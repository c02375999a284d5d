//! The elementary types, and the machine numbers that hold them.

/// How a value is held in memory and computed with.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Num {
    Bool,
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Num {
    pub fn bytes(self) -> u32 {
        match self {
            Self::Bool | Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    pub fn is_real(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    pub fn is_signed(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::I32 | Self::I64)
    }

    pub fn unsigned(self) -> Self {
        match self {
            Self::I8 => Self::U8,
            Self::I16 => Self::U16,
            Self::I32 => Self::U32,
            Self::I64 => Self::U64,
            other => other,
        }
    }

    /// The least and the greatest whole number.
    pub fn range(self) -> (i128, i128) {
        let bits = if self == Self::Bool { 1 } else { 8 * self.bytes() };
        if self.is_signed() { (-1 << (bits - 1), (1 << (bits - 1)) - 1) } else { (0, (1 << bits) - 1) }
    }

    pub fn holds(self, number: i128) -> bool {
        self.wrap(number) == number
    }

    /// Keeps the low bits.
    pub fn wrap(self, number: i128) -> i128 {
        let (least, most) = self.range();
        (number.wrapping_sub(least) & (most - least)) + least
    }
}

/// A value that is known.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Number {
    Int(i128),
    Real(f64),
}

impl Number {
    pub fn real(self) -> f64 {
        match self {
            Self::Int(number) => number as f64,
            Self::Real(number) => number,
        }
    }

    pub fn int(self) -> i128 {
        match self {
            Self::Int(number) => number,
            Self::Real(number) => number as i128,
        }
    }

    /// What the generated code makes of it: integers wrap, and reals are cut and saturate.
    pub fn to(self, num: Num) -> Self {
        match (self, num) {
            (_, Num::Bool) => Self::Int(i128::from(self.real() != 0.0)),
            (Self::Int(number), Num::F32) => Self::Real(f64::from(number as f32)),
            (_, Num::F32) => Self::Real(f64::from(self.real() as f32)),
            (_, Num::F64) => Self::Real(self.real()),
            (Self::Int(number), _) => Self::Int(num.wrap(number)),
            (Self::Real(_), _) => Self::Int(self.int().clamp(num.range().0, num.range().1)),
        }
    }
}

/// An elementary type other than a string.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "these are the types of IEC 61131-3")]
pub enum Scalar {
    Bool,
    Sint,
    Usint,
    Int,
    Uint,
    Dint,
    Udint,
    Lint,
    Ulint,
    Real,
    Lreal,
    Byte,
    Word,
    Dword,
    Lword,
    Time,
    Ltime,
    Date,
    Ldate,
    Tod,
    Ltod,
    Dt,
    Ldt,
    /// DATE_AND_TIME as a Tecomat stores it: seconds in an LREAL.
    DtReal,
    Char,
    Wchar,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Bool,
    Integer,
    Real,
    Bits,
    Duration,
    Date,
    TimeOfDay,
    DateAndTime,
    Character,
}

pub(crate) const MILLISECOND: i128 = 1_000_000;
pub(crate) const SECOND: i128 = 1000 * MILLISECOND;
pub(crate) const DAY: i128 = 86_400 * SECOND;

/// In the order of the enum. Numbers stand in the order of their rank.
const TABLE: [(Scalar, &[&str], Num, Family); 26] = [
    (Scalar::Bool, &["BOOL"], Num::Bool, Family::Bool),
    (Scalar::Sint, &["SINT"], Num::I8, Family::Integer),
    (Scalar::Usint, &["USINT"], Num::U8, Family::Integer),
    (Scalar::Int, &["INT"], Num::I16, Family::Integer),
    (Scalar::Uint, &["UINT"], Num::U16, Family::Integer),
    (Scalar::Dint, &["DINT"], Num::I32, Family::Integer),
    (Scalar::Udint, &["UDINT"], Num::U32, Family::Integer),
    (Scalar::Lint, &["LINT"], Num::I64, Family::Integer),
    (Scalar::Ulint, &["ULINT"], Num::U64, Family::Integer),
    (Scalar::Real, &["REAL"], Num::F32, Family::Real),
    (Scalar::Lreal, &["LREAL"], Num::F64, Family::Real),
    (Scalar::Byte, &["BYTE"], Num::U8, Family::Bits),
    (Scalar::Word, &["WORD"], Num::U16, Family::Bits),
    (Scalar::Dword, &["DWORD"], Num::U32, Family::Bits),
    (Scalar::Lword, &["LWORD"], Num::U64, Family::Bits),
    (Scalar::Time, &["TIME"], Num::I32, Family::Duration),
    (Scalar::Ltime, &["LTIME"], Num::I64, Family::Duration),
    (Scalar::Date, &["DATE"], Num::U32, Family::Date),
    (Scalar::Ldate, &["LDATE"], Num::I64, Family::Date),
    (Scalar::Tod, &["TOD", "TIME_OF_DAY"], Num::U32, Family::TimeOfDay),
    (Scalar::Ltod, &["LTOD", "LTIME_OF_DAY"], Num::I64, Family::TimeOfDay),
    (Scalar::Dt, &["DT", "DATE_AND_TIME"], Num::U32, Family::DateAndTime),
    (Scalar::Ldt, &["LDT", "LDATE_AND_TIME"], Num::I64, Family::DateAndTime),
    (Scalar::DtReal, &["DT"], Num::F64, Family::DateAndTime),
    (Scalar::Char, &["CHAR"], Num::U8, Family::Character),
    (Scalar::Wchar, &["WCHAR"], Num::U16, Family::Character),
];

impl Scalar {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.0)
    }

    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        TABLE.iter().flat_map(|row| row.1).copied().chain(["STRING", "WSTRING"])
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        TABLE.iter().find(|row| row.1.iter().any(|known| known.eq_ignore_ascii_case(name))).map(|row| row.0)
    }

    /// As IEC 61131-3 calls it.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1[0]
    }

    /// The bytes that it takes, unless it is packed into a bit.
    pub fn bytes(self) -> u32 {
        self.num().bytes()
    }

    pub(crate) fn num(self) -> Num {
        TABLE[self as usize].2
    }

    pub(crate) fn family(self) -> Family {
        TABLE[self as usize].3
    }

    pub(crate) fn is_number(self) -> bool {
        matches!(self.family(), Family::Integer | Family::Real)
    }

    /// Whether it is an integer or a string of bits.
    pub(crate) fn is_whole(self) -> bool {
        matches!(self.family(), Family::Integer | Family::Bits)
    }

    /// The integer type with the same bits.
    pub(crate) fn as_integer(self) -> Option<Self> {
        Self::all()
            .find(|integer| integer.family() == Family::Integer && integer.num() == self.num())
            .filter(|_| self.is_whole())
    }

    /// The nanoseconds that 1 stands for, in a time or a date.
    pub(crate) fn tick(self) -> Option<i128> {
        match self {
            Self::Time | Self::Tod => Some(MILLISECOND),
            Self::Date | Self::Dt | Self::DtReal => Some(SECOND),
            Self::Ltime | Self::Ldate | Self::Ltod | Self::Ldt => Some(1),
            _ => None,
        }
    }

    /// The time or date that lies so many nanoseconds after zero, if the type reaches there.
    pub(crate) fn at_nanoseconds(self, nanoseconds: i128) -> Option<Number> {
        if self == Self::DtReal {
            return Some(Number::Real((nanoseconds / MILLISECOND) as f64 / 1000.0));
        }
        Some(nanoseconds / self.tick()?).filter(|ticks| self.num().holds(*ticks)).map(Number::Int)
    }
}
