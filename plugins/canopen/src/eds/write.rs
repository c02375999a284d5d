//! From a description to an EDS file for other tools.

use std::fmt::{Display, Write};

use labtwin_core::decode::hex;

use super::OBJECT_LISTS;
use crate::dictionary::{Address, DataType, Description, Entry, Form, Initial, Shape};

const BIT_RATES: [u32; 8] = [10, 20, 50, 125, 250, 500, 800, 1000];

#[derive(Default)]
struct Ini(String);

impl Ini {
    fn section(&mut self, name: impl Display) {
        let gap = if self.0.is_empty() { "" } else { "\r\n" };
        write!(self.0, "{gap}[{name}]\r\n").expect("a string takes anything");
    }

    fn pair(&mut self, key: impl Display, value: impl Display) {
        write!(self.0, "{key}={value}\r\n").expect("a string takes anything");
    }
}

/// The text of an EDS file that is to be saved as `file_name`.
pub fn write_eds(description: &Description, file_name: &str) -> String {
    let mut ini = Ini::default();
    write_heading(&mut ini, description, file_name);
    let list_of = |index: u16| match index {
        0x1000 | 0x1001 | 0x1018 => OBJECT_LISTS[0],
        0x2000..0x6000 => OBJECT_LISTS[2],
        _ => OBJECT_LISTS[1],
    };
    for list in OBJECT_LISTS {
        let objects = || description.objects.iter().filter(|object| list_of(object.index) == list);
        ini.section(list);
        ini.pair("SupportedObjects", objects().count());
        (1..).zip(objects()).for_each(|(place, object)| ini.pair(place, format!("0x{:04X}", object.index)));
        for object in objects() {
            let entries = description.entries_of(object.index);
            ini.section(format!("{:04X}", object.index));
            if let (Shape::Variable, [entry]) = (object.shape, entries) {
                write_entry(&mut ini, entry);
                continue;
            }
            ini.pair("ParameterName", &object.name);
            ini.pair("ObjectType", format!("0x{:X}", object.shape as u8));
            ini.pair("SubNumber", entries.len());
            for entry in entries {
                ini.section(format!("{:04X}sub{:X}", object.index, entry.address.sub_index));
                write_entry(&mut ini, entry);
            }
        }
    }
    ini.0
}

fn write_heading(ini: &mut Ini, description: &Description, file_name: &str) {
    ini.section("FileInfo");
    ini.pair("FileName", file_name);
    ini.pair("FileVersion", 1);
    ini.pair("FileRevision", 0);
    ini.pair("EDSVersion", "4.0");
    ini.pair("Description", &description.product);
    // A fixed date keeps the file the same from one export to the next.
    ini.pair("CreationTime", "12:00AM");
    ini.pair("CreationDate", "01-01-2000");
    ini.pair("CreatedBy", "labtwin");

    ini.section("DeviceInfo");
    ini.pair("VendorName", &description.vendor);
    ini.pair("ProductName", &description.product);
    for (key, sub_index) in [("VendorNumber", 1), ("ProductNumber", 2), ("RevisionNumber", 3)] {
        let number = match description.entry(Address::new(0x1018, sub_index)) {
            Some(Entry { initial: Initial::Number(number), .. }) => *number,
            _ => 0,
        };
        ini.pair(key, format!("0x{number:08X}"));
    }
    ini.pair("OrderCode", &description.product);
    BIT_RATES.iter().for_each(|rate| ini.pair(format!("BaudRate_{rate}"), 1));
    ini.pair("SimpleBootUpMaster", 0);
    ini.pair("SimpleBootUpSlave", 1);
    ini.pair("Granularity", 8);
    ini.pair("DynamicChannelsSupported", 0);
    ini.pair("GroupMessaging", 0);
    for (key, indexes) in [("NrOfRXPDO", 0x1400..0x1600), ("NrOfTXPDO", 0x1800..0x1A00)] {
        ini.pair(key, description.objects.iter().filter(|object| indexes.contains(&object.index)).count());
    }
    ini.pair("LSS_Supported", u8::from(description.has_lss));

    ini.section("DummyUsage");
    (1..=7).for_each(|index| ini.pair(format!("Dummy{index:04}"), u8::from(index > 1)));
}

fn write_entry(ini: &mut Ini, entry: &Entry) {
    let data_type = entry.data_type;
    ini.pair("ParameterName", &entry.name);
    ini.pair("ObjectType", "0x7");
    ini.pair("DataType", format!("0x{:04X}", data_type.0));
    ini.pair("AccessType", entry.access.name());
    let default = match &entry.initial {
        Initial::Number(raw) => number(data_type, *raw),
        Initial::PerNode(raw) => format!("$NODEID+0x{raw:X}"),
        Initial::Bytes(bytes) if data_type.form() == Form::Letters => {
            String::from_utf8_lossy(bytes).into_owned()
        }
        Initial::Bytes(bytes) => hex(bytes).replace(' ', ""),
    };
    ini.pair("DefaultValue", default);
    for (key, limit) in [("LowLimit", entry.least), ("HighLimit", entry.most)] {
        if let Some(limit) = limit {
            ini.pair(key, number(data_type, limit));
        }
    }
    ini.pair("PDOMapping", u8::from(entry.is_mappable));
}

fn number(data_type: DataType, raw: u64) -> String {
    match data_type.form() {
        Form::Unsigned(_) if raw > 9 => format!("0x{raw:X}"),
        _ => data_type.value(raw).to_string(),
    }
}
