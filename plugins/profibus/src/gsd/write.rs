//! Writing a GSD file for other makers' configuration tools.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::Arc;

use super::{ALARMS, Allowed, Dpv1, Gsd, Kind, MAX_DATA, Parameter, ParameterBlock, RATES};

/// The format's longest name for a maker, a product or a version.
const LONGEST_NAME: usize = 32;
/// Keeps a line within the format's 80 letters.
const BYTES_PER_LINE: usize = 8;
/// How long a master should wait for an acyclic answer, in units of 10 ms.
const RESPONSE_TIMEOUT: u16 = 400;

/// The file's text: ASCII, with the line ends of Windows.
pub fn write_gsd(gsd: &Gsd) -> String {
    let mut file = File::default();
    file.line("#Profibus_DP");
    file.set("GSD_Revision", 3);
    file.identity(gsd);
    file.services(gsd);
    gsd.dpv1.iter().for_each(|dpv1| file.acyclic_services(dpv1));
    file.limits(gsd);
    file.diagnosis(gsd);
    let parameters = file.definitions(gsd);
    file.block(&gsd.parameters, &parameters);
    file.modules(gsd, &parameters);
    file.0
}

#[derive(Default)]
struct File(String);

impl File {
    fn line(&mut self, line: impl Display) {
        self.0 += &format!("{line}\r\n");
    }

    fn set(&mut self, keyword: impl Display, value: impl Display) {
        self.line(format_args!("{keyword} = {value}"));
    }

    fn flag(&mut self, keyword: impl Display, is_set: bool) {
        self.set(keyword, u8::from(is_set));
    }

    fn texts<K: Display>(&mut self, keyword: &str, texts: &BTreeMap<K, String>) {
        texts.iter().for_each(|(number, words)| self.set(format_args!("{keyword}({number})"), quoted(words)));
    }

    fn identity(&mut self, gsd: &Gsd) {
        for (keyword, words) in [
            ("Vendor_Name", &gsd.vendor),
            ("Model_Name", &gsd.model),
            ("Revision", &gsd.revision),
            ("Hardware_Release", &gsd.hardware_release),
            ("Software_Release", &gsd.software_release),
            ("OrderNumber", &gsd.order_number),
        ] {
            if !words.is_empty() {
                self.set(keyword, quoted(&words.chars().take(LONGEST_NAME).collect::<String>()));
            }
        }
        self.set("Ident_Number", format_args!("0x{:04X}", gsd.ident));
        self.set("Protocol_Ident", 0);
        self.set("Station_Type", 0);
        self.set("Slave_Family", gsd.family);
    }

    fn services(&mut self, gsd: &Gsd) {
        self.line("");
        for (name, rate, _) in RATES {
            if let Some(max_tsdr) = gsd.max_tsdr(rate) {
                self.flag(format_args!("{name}_supp"), true);
                self.set(format_args!("MaxTsdr_{name}"), max_tsdr);
            }
        }
        self.set("Min_Slave_Intervall", gsd.min_interval);
        self.flag("Auto_Baud_supp", gsd.features.auto_baud);
        self.flag("Sync_Mode_supp", gsd.features.sync);
        self.flag("Freeze_Mode_supp", gsd.features.freeze);
        self.flag("Set_Slave_Add_supp", gsd.features.set_address);
        self.flag("Fail_Safe", gsd.features.fail_safe);
    }

    fn acyclic_services(&mut self, dpv1: &Dpv1) {
        self.line("");
        self.flag("DPV1_Slave", true);
        for (class, bytes) in [("C1", dpv1.class1_bytes), ("C2", dpv1.class2_bytes)] {
            self.flag(format_args!("{class}_Read_Write_supp"), bytes > 0);
            if bytes > 0 {
                self.set(format_args!("{class}_Max_Data_Len"), bytes);
                self.set(format_args!("{class}_Response_Timeout"), RESPONSE_TIMEOUT);
            }
        }
        if dpv1.class2_connections > 0 {
            self.set("C2_Max_Count_Channels", dpv1.class2_connections);
            self.set("Max_Initiate_PDU_Length", MAX_DATA);
        }
        for (name, _) in ALARMS.iter().filter(|(_, bit)| dpv1.alarms & bit != 0) {
            self.flag(format_args!("{name}_Alarm_supp"), true);
        }
        if dpv1.alarms != 0 {
            self.flag("Alarm_Type_Mode_supp", true);
        }
    }

    fn limits(&mut self, gsd: &Gsd) {
        self.line("");
        self.flag("Modular_Station", gsd.is_modular);
        if gsd.is_modular {
            self.set("Max_Module", gsd.limits.modules);
            self.set("Max_Input_Len", gsd.limits.input_bytes);
            self.set("Max_Output_Len", gsd.limits.output_bytes);
            self.set("Max_Data_Len", gsd.limits.data_bytes);
            self.set("Modul_Offset", gsd.first_slot.unwrap_or(1));
        }
        if gsd.has_fixed_presets {
            self.flag("FixPresetModules", true);
        }
        self.set("Max_Diag_Data_Len", gsd.limits.diagnosis_bytes);
        self.set("Max_User_Prm_Data_Len", gsd.limits.parameter_bytes);
        // Older tools know only these two, and take the defaults from them.
        let mut defaults = gsd.parameters.bytes.clone();
        gsd.parameters.fields.iter().for_each(|field| field.put(field.parameter.default, &mut defaults));
        self.set("User_Prm_Data_Len", defaults.len());
        if !defaults.is_empty() {
            self.set("User_Prm_Data", byte_list(&defaults));
        }
    }

    fn diagnosis(&mut self, gsd: &Gsd) {
        self.texts("Unit_Diag_Bit", &gsd.diagnosis.bits);
        self.texts("Unit_Diag_Not_Bit", &gsd.diagnosis.clear_bits);
        for area in &gsd.diagnosis.areas {
            self.set("Unit_Diag_Area", format_args!("{}-{}", area.bits.start(), area.bits.end()));
            self.texts("Value", &area.values);
            self.line("Unit_Diag_Area_End");
        }
        self.texts("Channel_Diag", &gsd.diagnosis.channel_errors);
    }

    /// Defines every parameter once. Its number is its place in the result, from 1.
    fn definitions<'a>(&mut self, gsd: &'a Gsd) -> Vec<&'a Arc<Parameter>> {
        let blocks = [&gsd.parameters].into_iter().chain(gsd.modules.iter().map(|module| &module.parameters));
        let mut parameters = Vec::new();
        for field in blocks.flat_map(|block| &block.fields) {
            if !parameters.contains(&&field.parameter) {
                parameters.push(&field.parameter);
                self.definition(parameters.len(), &field.parameter);
            }
        }
        parameters
    }

    fn definition(&mut self, number: usize, parameter: &Parameter) {
        self.line("");
        if !parameter.texts.is_empty() {
            self.set("PrmText", number);
            self.texts("Text", &parameter.texts);
            self.line("EndPrmText");
        }
        self.set("ExtUserPrmData", format_args!("{number} {}", quoted(&parameter.name)));
        let kind = match parameter.kind {
            Kind::Bits { first, last } if first == last => format!("Bit({first})"),
            Kind::Bits { first, last } => format!("BitArea({first}-{last})"),
            Kind::Unsigned(bytes) => format!("Unsigned{}", 8 * bytes),
            Kind::Signed(bytes) => format!("Signed{}", 8 * bytes),
        };
        let allowed = match &parameter.allowed {
            Allowed::Range(run) => format!("{}-{}", run.start(), run.end()),
            Allowed::List(values) => values.iter().map(i64::to_string).collect::<Vec<_>>().join(","),
        };
        self.line(format_args!("{kind} {} {allowed}", parameter.default));
        if !parameter.texts.is_empty() {
            self.set("Prm_Text_Ref", number);
        }
        self.line("EndExtUserPrmData");
    }

    fn block(&mut self, block: &ParameterBlock, parameters: &[&Arc<Parameter>]) {
        if !block.bytes.is_empty() {
            self.set("Ext_User_Prm_Data_Const(0)", byte_list(&block.bytes));
        }
        for field in &block.fields {
            let earlier = parameters.iter().take_while(|known| ***known != field.parameter).count();
            self.set(format_args!("Ext_User_Prm_Data_Ref({})", field.offset), earlier + 1);
        }
    }

    fn modules(&mut self, gsd: &Gsd, parameters: &[&Arc<Parameter>]) {
        let highest = gsd.modules.iter().filter_map(|module| module.reference).max().unwrap_or(0);
        for (module, spare) in gsd.modules.iter().zip(u64::from(highest) + 1..) {
            self.line("");
            self.set("Module", format_args!("{} {}", quoted(&module.name), byte_list(&module.configuration)));
            self.line(module.reference.map_or(spare, u64::from));
            if !module.info.is_empty() {
                self.set("Info_Text", quoted(&module.info));
            }
            if module.is_preset {
                self.flag("Preset", true);
            }
            if !module.parameters.bytes.is_empty() {
                self.set("Ext_Module_Prm_Data_Len", module.parameters.bytes.len());
            }
            self.block(&module.parameters, parameters);
            self.line("EndModule");
        }
        if gsd.slots.is_empty() {
            return;
        }
        self.line("\r\nSlotDefinition");
        for slot in &gsd.slots {
            let runs = slot.allowed.iter().map(|run| match run.start() == run.end() {
                true => run.start().to_string(),
                false => format!("{}-{}", run.start(), run.end()),
            });
            let allowed = runs.collect::<Vec<_>>().join(",");
            let value = format!("{} {} {allowed}", quoted(&slot.name), slot.default);
            self.set(format_args!("Slot({})", slot.number), value);
        }
        self.line("EndSlotDefinition");
    }
}

/// The format has no escapes, so what could end the text or the line is replaced.
fn quoted(words: &str) -> String {
    let plain = |letter| match letter {
        '"' => '\'',
        '\\' => '/',
        ' '..='~' => letter,
        _ => '_',
    };
    format!("\"{}\"", words.chars().map(plain).collect::<String>())
}

fn byte_list(bytes: &[u8]) -> String {
    let line = |bytes: &[u8]| bytes.iter().map(|byte| format!("0x{byte:02X}")).collect::<Vec<_>>().join(",");
    bytes.chunks(BYTES_PER_LINE).map(line).collect::<Vec<_>>().join(",\\\r\n")
}
