//! The keywords that describe the station: its names, rates, services, limits and diagnosis.

use std::collections::{BTreeMap, BTreeSet};

use labtwin_text::{Text, text};

use crate::gsd::statement::{Cursor, Statement};
use crate::gsd::{ALARMS, DiagnosisArea, Dpv1, Gsd, RATES};

#[derive(Default)]
pub struct Station {
    pub gsd: Gsd,
    /// The keywords ending in `_supp` that are set, without that ending.
    supported: BTreeSet<String>,
    /// By the rate's spelling, in lower case.
    max_tsdr: BTreeMap<String, u16>,
    is_dpv1: bool,
    dpv1: Dpv1,
    area: Option<DiagnosisArea>,
}

impl Station {
    pub fn take(&mut self, line: &Statement) -> Result<(), Text> {
        let mut value = Cursor::new(&line.value);
        let flag = || Cursor::new(&line.value).integer::<u8>().map(|flag| flag != 0);
        let gsd = &mut self.gsd;
        match line.keyword.as_str() {
            "vendor_name" => gsd.vendor = value.words()?,
            "model_name" => gsd.model = value.words()?,
            "revision" => gsd.revision = value.words()?,
            "hardware_release" => gsd.hardware_release = value.words()?,
            "software_release" => gsd.software_release = value.words()?,
            "ordernumber" => gsd.order_number = value.words()?,
            "slave_family" => gsd.family = value.integer()?,
            "min_slave_intervall" => gsd.min_interval = value.integer()?,
            "fail_safe" => gsd.features.fail_safe = flag()?,
            "modular_station" => gsd.is_modular = flag()?,
            "fixpresetmodules" => gsd.has_fixed_presets = flag()?,
            "modul_offset" => gsd.first_slot = Some(value.integer()?).filter(|first| *first != 1),
            "max_module" => gsd.limits.modules = value.integer()?,
            "max_input_len" => gsd.limits.input_bytes = value.integer()?,
            "max_output_len" => gsd.limits.output_bytes = value.integer()?,
            "max_data_len" => gsd.limits.data_bytes = value.integer()?,
            "max_user_prm_data_len" => gsd.limits.parameter_bytes = value.integer()?,
            "max_diag_data_len" => gsd.limits.diagnosis_bytes = value.integer()?,
            "dpv1_slave" => self.is_dpv1 = flag()?,
            "c1_max_data_len" => self.dpv1.class1_bytes = value.integer()?,
            "c2_max_data_len" => self.dpv1.class2_bytes = value.integer()?,
            "c2_max_count_channels" => self.dpv1.class2_connections = value.integer()?,
            "unit_diag_bit" => gsd.diagnosis.bits.extend([numbered_text(line)?]),
            "unit_diag_not_bit" | "unit_diag_!bit" => gsd.diagnosis.clear_bits.extend([numbered_text(line)?]),
            "channel_diag" => gsd.diagnosis.channel_errors.extend([numbered_text(line)?]),
            "unit_diag_area" => {
                let bits = value.run::<u16>()?;
                if !(1..=16).contains(&bits.len()) {
                    return Err(text!("gsd-bad-area"));
                }
                self.area = Some(DiagnosisArea { bits, values: BTreeMap::new() });
            }
            "value" => {
                let entry = numbered_text(line)?;
                self.area.iter_mut().for_each(|area| area.values.extend([entry.clone()]));
            }
            "unit_diag_area_end" => gsd.diagnosis.areas.extend(self.area.take()),
            keyword => {
                if let Some(rate) = keyword.strip_prefix("maxtsdr_") {
                    self.max_tsdr.insert(rate.to_owned(), value.integer()?);
                } else if let Some(service) = keyword.strip_suffix("_supp")
                    && flag()?
                {
                    self.supported.insert(service.to_owned());
                }
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Gsd {
        let Self { mut gsd, supported, max_tsdr, is_dpv1, mut dpv1, .. } = self;
        let has = |service: &str| supported.contains(&service.to_lowercase());
        for (name, rate, usual) in RATES.into_iter().filter(|(name, ..)| has(name)) {
            gsd.rates.insert(rate, max_tsdr.get(&name.to_lowercase()).copied().unwrap_or(usual));
        }
        gsd.features.sync = has("sync_mode");
        gsd.features.freeze = has("freeze_mode");
        gsd.features.auto_baud = has("auto_baud");
        gsd.features.set_address = has("set_slave_add");
        if !has("c1_read_write") {
            dpv1.class1_bytes = 0;
        }
        if !has("c2_read_write") {
            dpv1.class2_bytes = 0;
        }
        let alarms = ALARMS.iter().filter(|(name, _)| has(&format!("{name}_alarm")));
        dpv1.alarms = alarms.map(|(_, bit)| bit).sum();
        gsd.dpv1 = is_dpv1.then_some(dpv1);
        gsd
    }
}

/// `Keyword(3) = "words"`.
pub fn numbered_text<T: TryFrom<i64>>(line: &Statement) -> Result<(T, String), Text> {
    Ok((Cursor::new(&line.argument).integer()?, Cursor::new(&line.value).words()?))
}
