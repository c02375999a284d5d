//! A scene's Modbus maps.

use std::sync::Arc;

use labtwin_core::Lab;
use labtwin_core::settings::Bounded;
use labtwin_modbus::{Entry, Map, Table};
use labtwin_text::{Diagnostic, Diagnostics, Source, text};
use serde::Deserialize;

use crate::Setup;
use crate::builder::TagName;
use crate::syntax::{Entries, Written};

type Addresses = Entries<Written, Bounded<0, 65_535>>;

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct MapEntry {
    coils: Addresses,
    discrete_inputs: Addresses,
    holding_registers: Addresses,
    input_registers: Addresses,
    inputs_at: Option<Bounded<0, 65_535>>,
}

/// A map whose tags have not been looked for yet.
pub struct WrittenMap {
    pub device: TagName,
    pub entry: MapEntry,
    pub source: Arc<Source>,
}

impl WrittenMap {
    pub fn build(&self, setup: &Setup, lab: &Lab, problems: &mut Diagnostics) -> Option<(String, Map)> {
        let index =
            setup.device_index(&self.device.name).map_err(|problem| problem.at(self.device.place.clone()));
        let name = &setup.plan.devices[problems.keep(index)?].name;
        let node = lab.node(lab.find_node(name).ok()?);
        let MapEntry { coils, discrete_inputs, holding_registers, input_registers, inputs_at } = &self.entry;
        let mut map = Map::default();
        map.inputs_at = inputs_at.map(|address| address.get() as u16);
        for (table, addresses) in
            Table::ALL.into_iter().zip([coils, discrete_inputs, holding_registers, input_registers])
        {
            for (address, written) in &addresses.0 {
                let (tag, scale) = written
                    .text
                    .split_once('*')
                    .map_or((&*written.text, None), |(tag, scale)| (tag, Some(scale)));
                let found = node.find_tag(tag.trim());
                // A student's program need not have every variable of the map.
                let is_optional = found.is_err() && setup.program_of(name).is_ok();
                let added = found.and_then(|tag| {
                    let scale = scale.map(parse_scale).transpose()?;
                    Ok(map.add(Entry::new(table, address.get() as u16, &tag, scale)?)?)
                });
                if let Err(problem) = added {
                    let problem = if is_optional { Diagnostic::warning(problem.message) } else { problem };
                    problems.push(problem.at(written.place(&self.source)));
                }
            }
        }
        Some((name.clone(), map))
    }
}

fn parse_scale(written: &str) -> Result<f64, Diagnostic> {
    let scale = written.trim().replace(',', ".").parse().ok();
    scale.filter(|scale: &f64| scale.is_finite() && *scale > 0.0).ok_or_else(|| text!("modbus-scale").into())
}

impl Setup {
    /// The Modbus map that the scene gives a device, if it does.
    pub fn written_modbus_map(&self, device: &str) -> Option<&Map> {
        self.modbus.iter().rfind(|(name, _)| name == device).map(|(_, map)| map)
    }
}
