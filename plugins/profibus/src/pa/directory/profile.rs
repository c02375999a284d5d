//! The blocks of profile 3.01, and the devices that labtwin makes of them.

use labtwin_text::{Text, text};
use serde::{Deserialize, Serialize};

use super::DataType::{self, Bytes, Float, Modes, Range, Scale, Simulate, U8, U16, U32, Unit, Value};
use super::{Block, Directory, Mode, Parameter};

/// The devices that need no directory file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[allow(missing_docs, reason = "four transmitters and a valve")]
pub enum DeviceKind {
    #[default]
    Level,
    Pressure,
    Temperature,
    Flow,
    Valve,
}

/// What a block does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the physical block, five transducer blocks and two function blocks")]
pub enum BlockKind {
    Physical,
    Level,
    Pressure,
    Temperature,
    Flow,
    Actuator,
    AnalogInput,
    AnalogOutput,
}

/// Offset, name, type, whether it is writable, and the first value.
type Row = (u8, &'static str, DataType, bool, &'static str);
const W: bool = true;
const R: bool = false;
const TEXT_16: DataType = DataType::Text(16);
const TEXT_32: DataType = DataType::Text(32);
const NO_VALUE: &str = "0 16#4C";

const COMMON: &[Row] = &[
    (1, "ST_REV", U16, R, "0"),
    (2, "TAG_DESC", TEXT_32, W, ""),
    (3, "STRATEGY", U16, W, "0"),
    (4, "ALERT_KEY", U8, W, "0"),
    (5, "TARGET_MODE", DataType::Mode, W, "Auto"),
    (6, "MODE_BLK", Modes, R, ""),
    (7, "ALARM_SUM", Bytes(8), R, ""),
];
const PHYSICAL: &[Row] = &[
    (8, "SOFTWARE_REVISION", TEXT_16, R, "1.0.0"),
    (9, "HARDWARE_REVISION", TEXT_16, R, "1"),
    (10, "DEVICE_MAN_ID", U16, R, "0"),
    (11, "DEVICE_ID", TEXT_16, R, "labtwin"),
    (12, "DEVICE_SER_NUM", TEXT_16, R, "1"),
    (13, "DIAGNOSIS", Bytes(4), R, ""),
    (14, "DIAGNOSIS_EXTENSION", Bytes(6), R, ""),
    (15, "DIAGNOSIS_MASK", Bytes(4), R, "22 98 00 00"),
    (16, "DIAGNOSIS_MASK_EXTENSION", Bytes(6), R, ""),
    (17, "DEVICE_CERTIFICATION", TEXT_32, R, "none"),
    (18, "WRITE_LOCKING", U16, W, "2457"),
    (19, "FACTORY_RESET", U16, W, "0"),
    (20, "DESCRIPTOR", TEXT_32, W, ""),
    (21, "DEVICE_MESSAGE", TEXT_32, W, ""),
    (22, "DEVICE_INSTAL_DATE", TEXT_16, W, ""),
    (23, "LOCAL_OP_ENA", U8, W, "1"),
    (24, "IDENT_NUMBER_SELECTOR", U8, W, "0"),
    (25, "HW_WRITE_PROTECTION", U8, R, "0"),
    (26, "FEATURE", Bytes(8), R, ""),
];
const LEVEL: &[Row] = &[
    (8, "PRIMARY_VALUE", Value, R, NO_VALUE),
    (9, "PRIMARY_VALUE_UNIT", Unit, W, "%"),
    (10, "LEVEL", Float, R, "0"),
    (11, "LEVEL_UNIT", Unit, W, "%"),
    (12, "SENSOR_VALUE", Float, R, "0"),
    (13, "SENSOR_UNIT", Unit, W, "m"),
    (18, "SENSOR_OFFSET", Float, W, "0"),
    (19, "CAL_TYPE", U8, W, "0"),
    (20, "CAL_POINT_LO", Float, W, "0"),
    (21, "CAL_POINT_HI", Float, W, "1"),
    (22, "LEVEL_LO", Float, W, "0"),
    (23, "LEVEL_HI", Float, W, "100"),
    (24, "LEVEL_OFFSET", Float, W, "0"),
    (25, "LIN_TYPE", U8, W, "0"),
];
const PRESSURE: &[Row] = &[
    (8, "SENSOR_VALUE", Float, R, "0"),
    (9, "SENSOR_HI_LIM", Float, R, "400"),
    (10, "SENSOR_LO_LIM", Float, R, "-400"),
    (11, "CAL_POINT_HI", Float, R, "400"),
    (12, "CAL_POINT_LO", Float, R, "0"),
    (13, "CAL_MIN_SPAN", Float, R, "10"),
    (14, "SENSOR_UNIT", Unit, R, "mbar"),
    (15, "TRIMMED_VALUE", Value, R, NO_VALUE),
    (16, "SENSOR_TYPE", U16, R, "0"),
    (17, "SENSOR_SERIAL_NUMBER", U32, R, "1"),
    (18, "PRIMARY_VALUE", Value, R, NO_VALUE),
    (19, "PRIMARY_VALUE_UNIT", Unit, W, "mbar"),
    (20, "PRIMARY_VALUE_TYPE", U16, R, "0"),
    (33, "LIN_TYPE", U8, W, "0"),
];
const TEMPERATURE: &[Row] = &[
    (8, "PRIMARY_VALUE", Value, R, NO_VALUE),
    (9, "PRIMARY_VALUE_UNIT", Unit, W, "°C"),
    (10, "SECONDARY_VALUE_1", Value, R, NO_VALUE),
    (11, "SECONDARY_VALUE_2", Value, R, "0 16#08"),
    (12, "SENSOR_MEAS_TYPE", U8, R, "0"),
    (13, "INPUT_RANGE", U8, R, "0"),
    (14, "LIN_TYPE", U8, R, "0"),
    (19, "BIAS_1", Float, W, "0"),
    (21, "UPPER_SENSOR_LIMIT", Float, R, "850"),
    (22, "LOWER_SENSOR_LIMIT", Float, R, "-200"),
    (24, "INPUT_FAULT_GEN", U8, R, "0"),
    (25, "INPUT_FAULT_1", U8, R, "0"),
    (36, "SENSOR_CONNECTION", U8, R, "0"),
    (37, "COMP_WIRE1", Float, R, "0"),
];
const FLOW: &[Row] = &[
    (8, "CALIBR_FACTOR", Float, W, "1"),
    (9, "LOW_FLOW_CUTOFF", Float, W, "0.02"),
    (15, "NOMINAL_SIZE", Float, W, "80"),
    (17, "VOLUME_FLOW", Value, R, NO_VALUE),
    (18, "VOLUME_FLOW_UNITS", Unit, W, "L/s"),
    (19, "VOLUME_FLOW_LO_LIMIT", Float, W, "0"),
    (20, "VOLUME_FLOW_HI_LIMIT", Float, W, "100"),
    (21, "MASS_FLOW", Value, R, NO_VALUE),
];
const ACTUATOR: &[Row] = &[
    (32, "RATED_TRAVEL", Float, W, "40"),
    (47, "TRAVEL_LIMIT_LOW", Float, W, "0"),
    (48, "TRAVEL_LIMIT_UP", Float, W, "100"),
    (57, "POSITIONING_VALUE", Value, R, NO_VALUE),
    (58, "FEEDBACK_VALUE", Value, R, NO_VALUE),
    (61, "VALVE_TYPE", U8, W, "0"),
    (63, "ACTUATOR_ACTION", U8, W, "2"),
];
const ANALOG_INPUT: &[Row] = &[
    (8, "BATCH", Bytes(10), W, ""),
    (10, "OUT", Value, W, NO_VALUE),
    (11, "PV_SCALE", Range, W, "100 0"),
    (12, "OUT_SCALE", Scale, W, "100 0 % 1"),
    (13, "LIN_TYPE", U8, W, "0"),
    (14, "CHANNEL", Bytes(2), W, "01 08"),
    (16, "PV_FTIME", Float, W, "0"),
    (17, "FSAFE_TYPE", U8, W, "1"),
    (18, "FSAFE_VALUE", Float, W, "0"),
    (19, "ALARM_HYS", Float, W, "0.5"),
    (21, "HI_HI_LIM", Float, W, "inf"),
    (23, "HI_LIM", Float, W, "inf"),
    (25, "LO_LIM", Float, W, "-inf"),
    (27, "LO_LO_LIM", Float, W, "-inf"),
    (30, "HI_HI_ALM", Bytes(16), R, ""),
    (31, "HI_ALM", Bytes(16), R, ""),
    (32, "LO_ALM", Bytes(16), R, ""),
    (33, "LO_LO_ALM", Bytes(16), R, ""),
    (34, "SIMULATE", Simulate, W, "16#80 0 0"),
    (35, "OUT_UNIT_TEXT", TEXT_16, W, ""),
];
const ANALOG_OUTPUT: &[Row] = &[
    (8, "BATCH", Bytes(10), W, ""),
    (9, "SP", Value, W, "0 16#18"),
    (11, "PV_SCALE", Scale, W, "100 0 % 1"),
    (12, "READBACK", Value, R, NO_VALUE),
    (14, "RCAS_IN", Value, W, "0 16#18"),
    (21, "IN_CHANNEL", Bytes(2), W, "01 3A"),
    (22, "OUT_CHANNEL", Bytes(2), W, "01 39"),
    (23, "FSAFE_TIME", Float, W, "1"),
    (24, "FSAFE_TYPE", U8, W, "2"),
    (25, "FSAFE_VALUE", Float, W, "0"),
    (27, "RCAS_OUT", Value, R, "0 16#CC"),
    (31, "POS_D", Bytes(2), R, ""),
    (32, "SETP_DEVIATION", Float, R, "0"),
    (33, "CHECK_BACK", Bytes(3), R, ""),
    (34, "CHECK_BACK_MASK", Bytes(3), R, "01 0B 00"),
    (35, "SIMULATE", Simulate, W, "16#80 0 0"),
    (36, "INCREASE_CLOSE", U8, W, "0"),
    (37, "OUT", Value, W, NO_VALUE),
    (38, "OUT_SCALE", Scale, W, "100 0 % 1"),
];

impl BlockKind {
    /// Every kind.
    pub const ALL: [Self; 8] = [
        Self::Physical,
        Self::Level,
        Self::Pressure,
        Self::Temperature,
        Self::Flow,
        Self::Actuator,
        Self::AnalogInput,
        Self::AnalogOutput,
    ];

    /// Whether it has cyclic data.
    pub fn is_function(self) -> bool {
        matches!(self, Self::AnalogInput | Self::AnalogOutput)
    }

    /// Whether it touches the process.
    pub fn is_transducer(self) -> bool {
        self != Self::Physical && !self.is_function()
    }

    /// What its parameters' full names begin with.
    pub fn short_name(self) -> &'static str {
        match self {
            Self::Physical => "PB",
            Self::AnalogInput => "AI",
            Self::AnalogOutput => "AO",
            _ => "TB",
        }
    }

    /// What it is called.
    pub fn title(self) -> Text {
        match self {
            Self::Physical => text!("pa-block-physical"),
            Self::Level => text!("pa-block-level"),
            Self::Pressure => text!("pa-block-pressure"),
            Self::Temperature => text!("pa-block-temperature"),
            Self::Flow => text!("pa-block-flow"),
            Self::Actuator => text!("pa-block-actuator"),
            Self::AnalogInput => text!("pa-block-analog-input"),
            Self::AnalogOutput => text!("pa-block-analog-output"),
        }
    }

    /// The kind of block, the parent class and the class, as BLOCK_OBJECT has them.
    pub fn classes(self) -> [u8; 3] {
        match self {
            Self::Physical => [1, 1, 0xFA],
            Self::Level => [3, 4, 2],
            Self::Pressure => [3, 1, 3],
            Self::Temperature => [3, 2, 2],
            Self::Flow => [3, 3, 1],
            Self::Actuator => [3, 5, 2],
            Self::AnalogInput => [2, 1, 1],
            Self::AnalogOutput => [2, 2, 1],
        }
    }

    /// Whether a block with these three bytes has this kind's parameters.
    pub fn is_class(self, classes: &[u8]) -> bool {
        let telling = if self == Self::Physical { 1 } else { 2 + usize::from(self.is_function()) };
        classes.starts_with(&self.classes()[..telling])
    }

    /// How many indexes the profile takes. The vendor's own parameters follow them.
    pub fn profile_count(self) -> u8 {
        match self {
            Self::Physical => 33,
            Self::Level => 53,
            Self::Pressure => 59,
            Self::Temperature => 62,
            Self::Flow => 22,
            Self::Actuator => 64,
            Self::AnalogInput => 45,
            Self::AnalogOutput => 49,
        }
    }

    /// The bits of the modes that it can be told to take.
    pub fn permitted_modes(self) -> Mode {
        let usual = Mode::OUT_OF_SERVICE.0 | Mode::AUTO.0;
        Mode(match self {
            Self::Physical => Mode::AUTO.0,
            Self::AnalogInput => usual | Mode::MANUAL.0,
            Self::AnalogOutput => usual | Mode::MANUAL.0 | Mode::REMOTE_CASCADE.0,
            _ => usual,
        })
    }

    fn rows(self) -> impl Iterator<Item = &'static Row> {
        COMMON.iter().chain(match self {
            Self::Physical => PHYSICAL,
            Self::Level => LEVEL,
            Self::Pressure => PRESSURE,
            Self::Temperature => TEMPERATURE,
            Self::Flow => FLOW,
            Self::Actuator => ACTUATOR,
            Self::AnalogInput => ANALOG_INPUT,
            Self::AnalogOutput => ANALOG_OUTPUT,
        })
    }

    /// The profile's parameters, with their usual values.
    pub fn parameters(self) -> Vec<Parameter> {
        let parameter = |&(offset, name, kind, writable, value): &Row| Parameter {
            offset,
            name: name.to_owned(),
            kind,
            writable,
            value: value.to_owned(),
        };
        self.rows().map(parameter).collect()
    }

    /// Whether the block can work with a value that has the right length.
    pub fn check_value(self, offset: u8, bytes: &[u8]) -> Result<(), Text> {
        let row = self.rows().find(|row| row.0 == offset && row.3 && row.2.size() == bytes.len());
        let Some(&(_, name, kind, ..)) = row else { return Ok(()) };
        let refusal = |expected| text!("value-refused", written = kind.show(bytes), expected = expected);
        let floats: Vec<f64> = kind.floats().iter().map(|at| Float.number(&bytes[*at..])).collect();
        let is_usable = |float: &f64| float.is_finite() || name.ends_with("_LIM") && !float.is_nan();
        let choices: &[u16] = match (self, name) {
            _ if !floats.iter().all(is_usable) => return Err(refusal(text!("pa-expected-finite"))),
            _ if floats.len() == 2 && floats[0] == floats[1] => {
                return Err(refusal(text!("pa-expected-span")));
            }
            (_, "PV_FTIME" | "FSAFE_TIME" | "ALARM_HYS" | "LOW_FLOW_CUTOFF") if floats[0] < 0.0 => {
                return Err(refusal(text!("pa-expected-positive")));
            }
            (_, "TARGET_MODE") => &[0x80, 0x10, 0x08, 0x02],
            (_, "FSAFE_TYPE") => &[0, 1, 2],
            (_, "LIN_TYPE" | "CAL_TYPE") => &[0],
            (_, "IDENT_NUMBER_SELECTOR" | "LOCAL_OP_ENA" | "INCREASE_CLOSE") => &[0, 1],
            (_, "ACTUATOR_ACTION") => &[1, 2, 3],
            (_, "WRITE_LOCKING") => &[0, 2457],
            (_, "FACTORY_RESET") => &[0, 1, 2506, 2712],
            (_, "SENSOR_UNIT") => &[1010, 1013],
            (Self::Level, "LEVEL_UNIT" | "PRIMARY_VALUE_UNIT") => &[1342, 1010, 1013],
            (Self::Pressure, "PRIMARY_VALUE_UNIT") => &[1138, 1137, 1133],
            (Self::Temperature, "PRIMARY_VALUE_UNIT") => &[1001, 1000],
            (_, "VOLUME_FLOW_UNITS") => &[1351, 1349],
            _ => return Ok(()),
        };
        let is_permitted =
            |choice: &&u16| kind != DataType::Mode || **choice as u8 & self.permitted_modes().0 != 0;
        let choices = choices.iter().filter(is_permitted).map(|choice| choice.to_be_bytes());
        let choices: Vec<String> = choices.map(|choice| kind.show(&choice[2 - bytes.len()..])).collect();
        match choices.contains(&kind.show(bytes)) {
            true => Ok(()),
            false => Err(refusal(text!("expected-choice", names = choices.join(", ")))),
        }
    }
}

impl DeviceKind {
    /// Every kind.
    pub const ALL: [Self; 5] = [Self::Level, Self::Pressure, Self::Temperature, Self::Flow, Self::Valve];

    /// What it is called.
    pub fn title(self) -> Text {
        match self {
            Self::Level => text!("pa-kind-level"),
            Self::Pressure => text!("pa-kind-pressure"),
            Self::Temperature => text!("pa-kind-temperature"),
            Self::Flow => text!("pa-kind-flow"),
            Self::Valve => text!("pa-kind-valve"),
        }
    }

    /// Its directory, as it leaves the factory.
    pub fn directory(self) -> Directory {
        let (transducer, product, changes): (_, _, &[_]) = match self {
            Self::Level => (BlockKind::Level, "labtwin LT", &[]),
            Self::Pressure => {
                (BlockKind::Pressure, "labtwin PT", &[("CHANNEL", "01 12"), ("OUT_SCALE", "100 0 mbar 1")])
            }
            Self::Temperature => (BlockKind::Temperature, "labtwin TT", &[("OUT_SCALE", "100 0 °C 1")]),
            Self::Flow => {
                (BlockKind::Flow, "labtwin FT", &[("CHANNEL", "01 11"), ("OUT_SCALE", "100 0 L/s 2")])
            }
            Self::Valve => (BlockKind::Actuator, "labtwin CV", &[]),
        };
        let function = if self == Self::Valve { BlockKind::AnalogOutput } else { BlockKind::AnalogInput };
        let mut blocks = vec![
            Block::new(BlockKind::Physical, 0, 16),
            Block::new(transducer, 1, 70),
            Block::new(function, 1, 16),
        ];
        for parameter in blocks.iter_mut().flat_map(|block| &mut block.parameters) {
            let mut changes = changes.iter().copied().chain([("DEVICE_ID", product)]);
            if let Some((_, value)) = changes.find(|(name, _)| *name == parameter.name) {
                value.clone_into(&mut parameter.value);
            }
        }
        Directory { version: Directory::VERSION, ident: 0x4C60 + self as u16, blocks }
    }
}
