//! Places in a Tecomat's memory, and how people write them.

use std::fmt;
use std::str::FromStr;

use labtwin_core::{Domain, Value, ValueType};
use labtwin_text::{Text, text};

const DATA_BOX_CODE: u8 = 0x80;

/// A part of the memory.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Area {
    /// Inputs.
    X,
    /// Outputs.
    Y,
    /// System registers.
    S,
    /// The user's registers.
    R,
    /// One 64 KiB page of the DataBox.
    DataBox(u8),
    /// A code that means nothing.
    Unknown(u8),
}

impl Area {
    /// The areas that programs address, in the order of their codes.
    pub const REGISTERS: [Self; 4] = [Self::X, Self::Y, Self::S, Self::R];

    /// The area with this code.
    pub fn from_code(code: u8) -> Self {
        match Self::REGISTERS.get(usize::from(code)) {
            Some(area) => *area,
            None if code >= DATA_BOX_CODE => Self::DataBox(code - DATA_BOX_CODE),
            None => Self::Unknown(code),
        }
    }

    /// Its code in a frame.
    pub fn code(self) -> u8 {
        match self {
            Self::X => 0,
            Self::Y => 1,
            Self::S => 2,
            Self::R => 3,
            Self::DataBox(page) => DATA_BOX_CODE | page,
            Self::Unknown(code) => code,
        }
    }

    /// The area of `X`, `Y`, `S` or `R`, in either case.
    pub fn from_letter(letter: char) -> Option<Self> {
        "XYSR".find(letter.to_ascii_uppercase()).map(|code| Self::REGISTERS[code])
    }
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::X => f.write_str("X"),
            Self::Y => f.write_str("Y"),
            Self::S => f.write_str("S"),
            Self::R => f.write_str("R"),
            Self::DataBox(page) => write!(f, "DataBox{page}:"),
            Self::Unknown(code) => write!(f, "?{code:02X}:"),
        }
    }
}

/// How much an address covers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Width {
    /// One bit, 0 to 7.
    Bit(u8),
    /// 8 bits.
    Byte,
    /// 16 bits, `W`.
    Word,
    /// 32 bits, `L`.
    Long,
    /// A REAL, `F`.
    Float,
    /// An LREAL, `D`.
    Double,
}

impl Width {
    /// How many bytes it touches.
    pub const fn bytes(self) -> usize {
        match self {
            Self::Bit(_) | Self::Byte => 1,
            Self::Word => 2,
            Self::Long | Self::Float => 4,
            Self::Double => 8,
        }
    }

    /// The values that it takes. Bare memory has no sign, so negative numbers fit too.
    pub const fn value_type(self) -> ValueType {
        match self {
            Self::Bit(_) => ValueType::BOOL,
            Self::Byte => ValueType::new("BYTE", Domain::Int(i8::MIN as i128, u8::MAX as i128)),
            Self::Word => ValueType::new("WORD", Domain::Int(i16::MIN as i128, u16::MAX as i128)),
            Self::Long => ValueType::new("DWORD", Domain::Int(i32::MIN as i128, u32::MAX as i128)),
            Self::Float => ValueType::REAL,
            Self::Double => ValueType::LREAL,
        }
    }

    /// The value at the start of `memory`, low byte first.
    pub fn read(self, memory: &[u8]) -> Value {
        let mut bytes = [0; 8];
        bytes[..self.bytes()].copy_from_slice(&memory[..self.bytes()]);
        let bits = u64::from_le_bytes(bytes);
        match self {
            Self::Bit(bit) => (bits >> bit & 1 == 1).into(),
            Self::Byte | Self::Word | Self::Long => bits.into(),
            Self::Float => f32::from_bits(bits as u32).into(),
            Self::Double => f64::from_bits(bits).into(),
        }
    }

    /// Puts a value at the start of `memory`.
    pub fn write(self, memory: &mut [u8], value: &Value) {
        let bits = match self {
            Self::Bit(bit) => u64::from(memory[0] & !(1 << bit) | u8::from(value.is_true()) << bit),
            Self::Byte | Self::Word | Self::Long => value.int() as u64,
            Self::Float => u64::from((value.real() as f32).to_bits()),
            Self::Double => value.real().to_bits(),
        };
        memory[..self.bytes()].copy_from_slice(&bits.to_le_bytes()[..self.bytes()]);
    }
}

/// `%X3.1`, `%R100`, `%RW102` and the like. The number is always a byte offset.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Address {
    /// The area.
    pub area: Area,
    /// The first byte.
    pub index: u16,
    /// How much it covers.
    pub width: Width,
}

impl Address {
    /// The address `steps` of its own width further on, if the area's numbers reach that far.
    pub fn advanced(self, steps: usize) -> Option<Self> {
        let (bytes, width) = match self.width {
            Width::Bit(bit) => {
                let bits = steps.checked_add(usize::from(bit))?;
                (bits / 8, Width::Bit((bits % 8) as u8))
            }
            width => (steps.checked_mul(width.bytes())?, width),
        };
        Some(Self { index: self.index.checked_add(bytes.try_into().ok()?)?, width, ..self })
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { area, index, width } = self;
        match width {
            Width::Bit(bit) => write!(f, "%{area}{index}.{bit}"),
            Width::Byte => write!(f, "%{area}{index}"),
            Width::Word => write!(f, "%{area}W{index}"),
            Width::Long => write!(f, "%{area}L{index}"),
            Width::Float => write!(f, "%{area}F{index}"),
            Width::Double => write!(f, "%{area}D{index}"),
        }
    }
}

/// The `%` may be left out, and letter case does not matter.
impl FromStr for Address {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let malformed = || text!("address-malformed", written = written);
        let mut letters = written.strip_prefix('%').unwrap_or(written).chars();
        let area = letters.next().and_then(Area::from_letter).ok_or_else(malformed)?;
        let after_area = letters.as_str();
        let (width, numbers) = match letters.next().map(|letter| letter.to_ascii_uppercase()) {
            Some('B') => (Width::Byte, letters.as_str()),
            Some('W') => (Width::Word, letters.as_str()),
            Some('L') => (Width::Long, letters.as_str()),
            Some('F') => (Width::Float, letters.as_str()),
            Some('D') => (Width::Double, letters.as_str()),
            _ => (Width::Byte, after_area),
        };
        let (index, bit) = numbers.split_once('.').map_or((numbers, None), |(index, bit)| (index, Some(bit)));
        let is_number =
            |digits: &str| !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit());
        if !is_number(index) || !bit.is_none_or(is_number) {
            return Err(malformed());
        }
        let index = index.parse().map_err(|_| text!("address-index-too-high", written = written))?;
        let width = match bit.map(str::parse) {
            None => width,
            Some(Ok(bit @ 0..=7)) if width == Width::Byte => Width::Bit(bit),
            Some(_) => return Err(text!("address-bad-bit", written = written)),
        };
        Ok(Self { area, index, width })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn addresses_read_in_every_spelling() {
        let cases =
            [("%X3.1", "%X3.1"), ("x3.1", "%X3.1"), ("%rw102", "%RW102"), ("%RB7", "%R7"), ("SL52", "%SL52")];
        for (written, shown) in cases {
            assert_eq!(written.parse::<Address>().unwrap().to_string(), shown);
        }
    }

    #[test]
    fn a_wrong_address_says_why() {
        let key = |written: &str| written.parse::<Address>().unwrap_err().key().unwrap();
        assert_eq!(["%X3.8", "%RW1.1"].map(key), ["address-bad-bit"; 2]);
        assert_eq!(key("%R65536"), "address-index-too-high");
        assert_eq!(["%Q1", "%R", "%R+1", "%R1.", ""].map(key), ["address-malformed"; 5]);
    }

    #[test]
    fn values_lie_low_byte_first() {
        let mut memory = [0; 4];
        Width::Float.write(&mut memory, &42.5.into());
        assert_eq!(memory, [0, 0, 0x2A, 0x42]);
        Width::Word.write(&mut memory, &(-2).into());
        assert_eq!(Width::Long.read(&memory), 0x422A_FFFE.into());
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn any_text_is_refused_or_reads_back(written in "%?[xyRSř][wLfd]?[0-9]{0,6}(\\.[0-9]{0,2})?") {
            if let Ok(address) = written.parse::<Address>() {
                prop_assert_eq!(address.to_string().parse(), Ok(address));
            }
        }
    }
}
