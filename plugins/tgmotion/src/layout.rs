//! Where everything lies in a module's memory. Addresses are the program's own: see [`NULL_GUARD`].

use labtwin_core::{Value, ValueType};

/// The addresses below this lead nowhere, so that a null pointer traps. Byte 0 of the real memory has this address.
pub(crate) const NULL_GUARD: u32 = 1 << 16;

/// One of the shared memories.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Area {
    /// The start of its tags, as in `data.i32[0]`.
    pub word: &'static str,
    /// As TG Motion calls it.
    pub name: &'static str,
    /// By which the oscilloscope knows it.
    pub number: i32,
    /// In bytes.
    pub size: u32,
    pub(crate) start: u32,
}

impl Area {
    const fn then(self, word: &'static str, name: &'static str, number: i32, size: u32) -> Self {
        Self { word, name, number, size, start: self.end() }
    }

    pub(crate) const fn end(self) -> u32 {
        self.start + self.size
    }
}

pub(crate) const SYSTEM: Area =
    Area { word: "system", name: "TGM_System", number: 0, size: 8192, start: NULL_GUARD };
pub(crate) const DATA: Area = SYSTEM.then("data", "TGM_Data", 1, 512 << 10);
pub(crate) const SAMPLES: Area = DATA.then("samples", "TGM_Oscilloscope", 3, 1 << 20);
const CAM: Area = SAMPLES.then("cam", "TGM_Cam_Profile", 2, 1 << 20);
pub(crate) const SERVOS: Area = CAM.then("servo", "TGM_Servo", 4, MAX_SERVOS * servo::SIZE);
pub(crate) const DIOS: Area = SERVOS.then("dio", "TGM_Dio", 5, MAX_DIOS * dio::SIZE);
const INTERPOLATOR: Area = DIOS.then("interpolator", "TGM_Interpolator", 6, 1 << 16);
const PARAMETERS: Area = INTERPOLATOR.then("interpolator_write", "TGM_InterpolatorWriteMemory", 7, 4096);
const POSITIONS: Area = PARAMETERS.then("interpolator_read", "TGM_InterpolatorReadMemory", 8, 4096);
const CNC: Area = POSITIONS.then("cncex", "TGM_CNCEX", 10, 1 << 16);
const GCODE: Area = CNC.then("gcode", "TGM_GCODE", 11, 4096);

/// Every shared memory, in the order of its pointer in `PLC_DATA`.
pub const AREAS: [Area; 11] =
    [SYSTEM, DATA, SAMPLES, CAM, SERVOS, DIOS, INTERPOLATOR, PARAMETERS, POSITIONS, CNC, GCODE];

/// How many `SERVO` structures there are.
pub const MAX_SERVOS: u32 = 64;
pub(crate) const MAX_DIOS: u32 = 16;
pub(crate) const SHARED_END: u32 = GCODE.end();
pub(crate) const PLC_DATA_SIZE: u32 = 96;
/// Each function has a `PLC_DATA` of its own, from here on.
pub(crate) const PLC_DATA: u32 = SHARED_END;
pub(crate) const SAVE_SIZE: u32 = 96 << 10;
pub(crate) const STACK_SIZE: u32 = 128 << 10;
const STACKS: u32 = PLC_DATA + 4096;
/// Where the linker puts the module's own variables.
pub(crate) const MODULE_START: u32 = stack(4).saved;
pub(crate) const MAX_MODULE_DATA: u32 = 4 << 20;

/// A C stack, and below it the room for the locals of a suspended call.
pub(crate) struct Stack {
    pub saved: u32,
    pub floor: u32,
    pub top: u32,
}

pub(crate) const fn stack(number: u32) -> Stack {
    let saved = STACKS + number * (SAVE_SIZE + STACK_SIZE);
    // A function that calls no other may use 128 bytes below the stack pointer.
    Stack { saved, floor: saved + SAVE_SIZE + 128, top: saved + SAVE_SIZE + STACK_SIZE }
}

/// How a register's bytes are read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are C's types")]
pub enum Number {
    I32,
    I64,
    F64,
    F32,
    U32,
    I16,
    U16,
    U8,
}

impl Number {
    /// Every one.
    pub const ALL: [Self; 8] =
        [Self::I32, Self::I64, Self::F64, Self::F32, Self::U32, Self::I16, Self::U16, Self::U8];

    /// As a tag's name has it.
    pub fn word(self) -> &'static str {
        ["i32", "i64", "f64", "f32", "u32", "i16", "u16", "u8"][self as usize]
    }

    /// In bytes.
    pub fn size(self) -> u32 {
        [4, 8, 8, 4, 4, 2, 2, 1][self as usize]
    }

    /// The oscilloscope's number for it, if it can record it.
    pub fn code(self) -> Option<i32> {
        [0, 4, 8, 9].get(self as usize).copied()
    }

    pub(crate) fn of_code(code: i32) -> Option<Self> {
        match code {
            0..=3 => Some(Self::I32),
            4..=7 => Some(Self::I64),
            8 => Some(Self::F64),
            9 => Some(Self::F32),
            _ => None,
        }
    }

    pub(crate) fn value_type(self) -> ValueType {
        match self {
            Self::I32 => ValueType::DINT,
            Self::I64 => ValueType::integer("LINT", i64::MIN.into(), i64::MAX.into()),
            Self::F64 => ValueType::LREAL,
            Self::F32 => ValueType::REAL,
            Self::U32 => ValueType::UDINT,
            Self::I16 => ValueType::INT,
            Self::U16 => ValueType::UINT,
            Self::U8 => ValueType::USINT,
        }
    }

    /// `bits` holds the register in its low bytes.
    pub(crate) fn value(self, bits: u64) -> Value {
        match self {
            Self::I32 => (bits as i32).into(),
            Self::I64 => (bits as i64).into(),
            Self::F64 => f64::from_bits(bits).into(),
            Self::F32 => f32::from_bits(bits as u32).into(),
            Self::U32 => (bits as u32).into(),
            Self::I16 => (bits as i16).into(),
            Self::U16 => (bits as u16).into(),
            Self::U8 => (bits as u8).into(),
        }
    }

    pub(crate) fn bits(self, value: &Value) -> u64 {
        match self {
            Self::F64 => value.real().to_bits(),
            Self::F32 => (value.real() as f32).to_bits().into(),
            _ => value.int() as u64,
        }
    }
}

/// A member of a structure.
pub(crate) struct Member {
    pub name: &'static str,
    pub offset: u32,
    pub number: Number,
    pub unit: &'static str,
}

macro_rules! structure {
    ($module:ident, $size:literal, $($constant:ident $name:literal $offset:literal $number:ident $unit:literal,)*) => {
        #[allow(dead_code, reason = "the host needs only some members by name")]
        pub(crate) mod $module {
            use super::{Member, Number};

            pub const SIZE: u32 = $size;
            $(pub const $constant: u32 = $offset;)*
            pub const MEMBERS: &[Member] =
                &[$(Member { name: $name, offset: $offset, number: Number::$number, unit: $unit }),*];
        }
    };
}

structure! { header, 16,
    COMPATIBILITY_ID "Compatibility_Id" 0 I32 "",
    DATA_SIZE "Mem_Size_Data" 4 I32 "B",
    SAMPLES_SIZE "Mem_Size_Osc" 8 I32 "B",
    CYCLE_TIME "Cycle_Time" 12 I32 "µs",
}

structure! { servo, 2048,
    NUMBER "Number" 0 I32 "",
    NODE "Node" 4 I32 "",
    AXIS "Axis" 8 I32 "",
    TYPE "Type" 12 I32 "",
    RESOLUTION "Resolution" 16 I32 "inc",
    CONTROL "Control" 24 I32 "",
    STATUS "Status" 28 I32 "",
    MODE "Mode" 32 I32 "",
    ERROR "Error" 36 I32 "",
    BUS_STATE "EtherCATState" 40 I32 "",
    DIGITAL_IN "DigitalIn" 44 I32 "",
    DIGITAL_OUT "DigitalOut" 48 I32 "",
    WRITE_POSITION "WritePosition" 464 F64 "inc",
    POSITION "Position" 472 F64 "inc",
    POSITION_ERROR "PositionError" 512 F64 "inc",
    SPEED "Speed" 528 F64 "inc/s",
    TRANSFORMED "TransformedPosition" 584 F64 "inc",
    PG_ACC "Pg.Acc" 1296 F64 "inc/s²",
    PG_DEC "Pg.Dec" 1304 F64 "inc/s²",
    PG_POSITION "Pg.APos" 1312 F64 "inc",
    PG_TARGET "Pg.DPos" 1320 F64 "inc",
    PG_SPEED "Pg.ASpeed" 1328 F64 "inc/s",
    PG_SPEED_LIMIT "Pg.PosSpeed" 1336 F64 "inc/s",
    PG_TARGET_SPEED "Pg.Speed" 1344 F64 "inc/s",
    PG_MODE "Pg.Mode" 1432 I32 "",
    PG_READY "Pg.Rdy" 1436 I32 "",
    PG_TYPE "Pg.Type" 1440 I32 "",
}

structure! { dio, 512,
    NUMBER "Number" 0 I32 "",
    STATUS "Status" 4 I32 "",
    INPUT_COUNT "NumberIn" 8 I32 "",
    OUTPUT_COUNT "NumberOut" 12 I32 "",
    IN "In[0]" 16 I32 "",
    OUT "Out[0]" 80 I32 "",
    AI "AI[0]" 144 I32 "",
    AO "AO[0]" 208 I32 "",
}

pub(crate) const OSCILLOSCOPE: u32 = SYSTEM.start + 4736;
/// How many channels the PLC's oscilloscope has.
pub const MAX_CHANNELS: u32 = 32;
pub(crate) const CHANNELS: u32 = OSCILLOSCOPE + 40;

structure! { osc, 568,
    CONTROL "Control" 0 I32 "",
    STATUS "Status" 4 I32 "",
    PERIODS "Number_Periods" 8 I32 "",
    CHANNEL_COUNT "Number_Channels" 12 I32 "",
    TRIGGER_MEMORY "Memory_Type_Trigger" 16 I32 "",
    TRIGGER_OFFSET "Offset_Trigger" 20 I32 "",
    TRIGGER_MODE "Mode_Trigger" 24 I32 "",
    TRIGGER_TYPE "Type_Trigger" 28 I32 "",
    TRIGGER_LEVEL "Level_Trigger" 32 F64 "",
    CAPACITY "Number_Samples" 552 I32 "",
    COUNT "Actual_Samples" 556 I32 "",
    SAMPLE_TIME "Sample_Time" 560 I32 "µs",
}

structure! { channel, 16,
    SAMPLES "Offset" 0 I32 "",
    MEMORY "Memory_Type_Value" 4 I32 "",
    OFFSET "Offset_Value" 8 I32 "",
    TYPE "Type_Value" 12 I32 "",
}

pub(crate) const fn servo_at(index: u32) -> u32 {
    SERVOS.start + index * servo::SIZE
}
