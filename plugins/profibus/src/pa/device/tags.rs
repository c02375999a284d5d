//! A PA device's tags. Each parameter is one too, such as `AI.HI_LIM`, which works like the device's own keys.

use labtwin_core::{Context, Level, TagDef, TagInfo, TagKey, TagTable, Value, ValueType};
use labtwin_text::{Diagnostic, Text, text};

use super::Blocks;
use crate::pa::{BlockKind, DataType};

/// Marks of keys. Below them is a transducer's number, or a block's place and an offset.
const PROCESS: u64 = 1 << 32;
const PARAMETER: u64 = 1 << 33;

type Row = TagDef<Blocks>;

static TAGS: &[Row] = &[
    Row::new("value", ValueType::REAL, || text!("tag-pa-value"), |device| device.main_reading().value.into()),
    Row::new(
        "status",
        ValueType::USINT,
        || text!("tag-pa-status"),
        |device| device.main_reading().status.into(),
    ),
    Row::new(
        "mode",
        ValueType::STRING,
        || text!("tag-pa-mode"),
        |device| device.main().mode().to_string().into(),
    ),
    Row::new(
        "sensor_fault",
        ValueType::BOOL,
        || text!("tag-pa-sensor-fault"),
        |device| device.has_sensor_fault.into(),
    )
    .write(|device, _, value| device.has_sensor_fault = value.is_true()),
];

pub fn listed(device: &Blocks) -> Vec<TagInfo> {
    let process = |(number, place): (u64, usize)| {
        let (name, unit, about) = match device.blocks[place].kind {
            BlockKind::Actuator => ("position", "%", text!("tag-pa-position")),
            BlockKind::Level => ("input", "m", text!("tag-pa-input")),
            BlockKind::Pressure => ("input", "mbar", text!("tag-pa-input")),
            BlockKind::Temperature => ("input", "°C", text!("tag-pa-input")),
            _ => ("input", "L/s", text!("tag-pa-input")),
        };
        let writable = name == "input";
        let name = if number == 0 { name.to_owned() } else { format!("{name}{}", number + 1) };
        TagInfo {
            name,
            key: TagKey(PROCESS | number),
            kind: ValueType::real(-1e9, 1e9),
            unit,
            writable,
            about,
        }
    };
    let mut tags = TAGS.infos();
    tags.splice(2..2, (0..).zip(device.places(BlockKind::is_transducer)).map(process));
    tags
}

pub fn find(device: &Blocks, wanted: &str) -> Option<TagInfo> {
    let (name, place, own) = device.directory.names().find(|(name, ..)| name.eq_ignore_ascii_case(wanted))?;
    let block = &device.directory.blocks[place];
    let parameter = &block.parameters[own];
    let kind = match parameter.kind {
        DataType::U8 => ValueType::USINT,
        DataType::U16 => ValueType::UINT,
        DataType::U32 => ValueType::UDINT,
        DataType::Float => ValueType::REAL,
        _ => ValueType::STRING,
    };
    let about = text!("tag-pa-parameter", slot = block.slot, index = block.index + parameter.offset);
    Some(TagInfo {
        name,
        key: TagKey(PARAMETER | (place as u64) << 8 | u64::from(parameter.offset)),
        kind,
        unit: "",
        writable: parameter.writable,
        about,
    })
}

fn parameter_of(device: &Blocks, key: TagKey) -> Option<(usize, u8, DataType)> {
    let (place, offset) = (usize::from((key.0 >> 8) as u8), key.0 as u8);
    (key.0 & PARAMETER != 0).then(|| Some((place, offset, device.parameter(place, offset)?.kind)))?
}

pub fn read(device: &Blocks, key: TagKey) -> Value {
    let Some((place, offset, kind)) = parameter_of(device, key) else {
        return if key.0 & PROCESS == 0 {
            TAGS.read(device, key)
        } else {
            device.process[key.0 as u8 as usize].into()
        };
    };
    let bytes = device.blocks[place].bytes(offset);
    match kind {
        DataType::U8 | DataType::U16 | DataType::U32 => (kind.number(bytes) as u32).into(),
        DataType::Float => (kind.number(bytes) as f32).into(),
        _ => kind.show(bytes).into(),
    }
}

pub fn check(device: &Blocks, key: TagKey, value: &Value) -> Result<(), Text> {
    let Some((place, offset, kind)) = parameter_of(device, key) else { return Ok(()) };
    device.blocks[place].kind.check_value(offset, &kind.parse(&value.to_string())?)
}

pub fn write(device: &mut Blocks, cx: &mut Context<'_>, key: TagKey, value: Value) {
    match parameter_of(device, key) {
        None if key.0 & PROCESS == 0 => TAGS.write(device, cx, key, value),
        None => device.process[key.0 as u8 as usize] = value.real(),
        Some((place, offset, kind)) => {
            let checked = kind
                .parse(&value.to_string())
                .and_then(|bytes| Ok(device.check_write(place, offset, &bytes).map(|()| bytes)?));
            checked.map_or_else(
                |why| cx.notice(Level::Warning, Diagnostic::warning(why)),
                |bytes| device.store(place, offset, &bytes),
            );
        }
    }
}
