//! `DpMaster(…)` in a scene, and what it knows of its slaves.

use std::any::Any;
use std::ops::Range;

use labtwin_core::settings::Bounded;
use labtwin_core::{DevicePlan, Presence};
use labtwin_epsnet::{Address, Area, Width};
use labtwin_plc::{Dialect, Tecomat, TecomatSettings, image};
use labtwin_profibus::dp::{Application, DpSlave, Master, Parameters, SlaveSetup};
use labtwin_profibus::gsd::{Gsd, Module};
use labtwin_profibus::pa::{Coupler, PaDevice};
use labtwin_text::{Diagnostic, Place, Text, text};
use serde::Deserialize;

use super::profibus::{Identifiers, UserBytes, read_station};
use crate::Protocol;
use crate::builder::Builder;
use crate::file::Placement;
use crate::site::Site;
use crate::syntax::{Entries, Parsed, Written};

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Entry {
    bus: Option<Written>,
    at: Placement,
    address: Option<Bounded<0, 125>>,
    program: Option<Written>,
    cycle_ms: Option<Bounded<1, 1000>>,
    slaves: Option<Vec<SlaveEntry>>,
    status: Option<Written>,
    sd3: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SlaveEntry {
    address: Bounded<0, 126>,
    ident: Option<Bounded<0, 0xFFFF>>,
    configuration: Option<Parsed<Identifiers>>,
    user_parameters: Option<Parsed<UserBytes>>,
    gsd: Option<Written>,
    #[serde(default)]
    modules: Vec<Written>,
    #[serde(default)]
    parameters: Entries<ron::Value>,
    inputs: Option<Written>,
    outputs: Option<Written>,
    watchdog_ms: Option<Bounded<0, 650_000>>,
    groups: Option<Bounded<0, 255>>,
}

/// One of a master's slaves, as far as the master's own entry says.
struct Wanted {
    entry: Option<SlaveEntry>,
    address: u8,
    described: Option<SlaveSetup>,
    /// Where its inputs and its outputs begin. If not written, after those before.
    places: [Option<usize>; 2],
}

/// A master that does not know its slaves yet.
pub struct PendingMaster {
    name: String,
    place: Place,
    bus: String,
    /// Without a list, it takes every slave that no earlier master has.
    slaves: Option<Vec<Wanted>>,
    status_at: Option<usize>,
}

fn first_byte(site: &mut Site<'_>, written: Option<&Written>, wanted: Area) -> Option<usize> {
    let written = written?;
    let first = written
        .text
        .trim()
        .parse()
        .ok()
        .filter(|first: &Address| first.area == wanted && !matches!(first.width, Width::Bit(_)));
    let problem = || {
        Diagnostic::error(text!("dp-scene-area", area = if wanted == Area::X { "%X" } else { "%Y" }))
            .at(written.place(site.scope.source))
    };
    let first = first.ok_or_else(problem);
    site.builder.problems.keep(first).map(|first| first.index.into())
}

/// With its user parameters left blank, a DP-V1 slave of ours gets all that it offers.
fn setup_of(gsd: &Gsd, ident: u16, configuration: &[u8], user: &[u8]) -> SlaveSetup {
    let offered = gsd.dpv1.map(|dpv1| {
        vec![
            Parameters::DPV1_ENABLE | if gsd.features.fail_safe { Parameters::FAIL_SAFE } else { 0 },
            dpv1.alarms,
            0,
        ]
    });
    SlaveSetup {
        ident,
        configuration: configuration.to_vec(),
        user_parameters: offered
            .filter(|_| user.iter().all(|byte| *byte == 0) && gsd.vendor == "labtwin")
            .unwrap_or_else(|| user.to_vec()),
        has_dpv1_status: gsd.dpv1.is_some(),
        modes: if gsd.features.sync { Parameters::SYNC } else { 0 }
            | if gsd.features.freeze { Parameters::FREEZE } else { 0 },
        texts: gsd.diagnosis.clone().into(),
        ..SlaveSetup::default()
    }
}

/// A slave's address, and what a master must tell it.
fn setup_for(device: &DevicePlan) -> Option<(u8, SlaveSetup)> {
    let model = &*device.model as &dyn Any;
    if let Some(slave) = model.downcast_ref::<DpSlave>() {
        let io = slave.application();
        return Some((
            slave.address(),
            setup_of(io.gsd(), io.ident(), &io.configuration(), &io.station().user_parameters),
        ));
    }
    let slave = model.downcast_ref::<PaDevice>()?;
    let blocks = slave.application();
    Some((slave.address(), setup_of(blocks.gsd(), blocks.ident(), &blocks.configuration(), &[])))
}

impl Entry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let (address, usual) = (self.address.map_or(2, Bounded::get) as u8, TecomatSettings::default());
        let settings = TecomatSettings { cycle_ms: self.cycle_ms.unwrap_or(usual.cycle_ms), ..usual };
        let plc = Tecomat::new(settings, site.program(self.program, Dialect::Mosaic))
            .mastering(Master::new(address, self.sd3));
        let bus = site.bus(self.bus, Protocol::Profibus, Presence::Addressed(address));
        let status_at = first_byte(site, self.status.as_ref(), Area::X);
        let mut wanted = |entry: SlaveEntry| {
            let station = read_station(site, entry.gsd.as_ref(), &entry.modules, &entry.parameters);
            Wanted {
                address: entry.address.get() as u8,
                described: station.map(|(gsd, station)| {
                    setup_of(&gsd, gsd.ident, &station.configuration, &station.user_parameters)
                }),
                places: [
                    first_byte(site, entry.inputs.as_ref(), Area::X),
                    first_byte(site, entry.outputs.as_ref(), Area::Y),
                ],
                entry: Some(entry),
            }
        };
        let slaves = self.slaves.map(|slaves| slaves.into_iter().map(&mut wanted).collect());
        site.builder.dp_masters.push(PendingMaster {
            name: site.name.clone(),
            place: site.place.clone(),
            bus: bus.clone(),
            slaves,
            status_at,
        });
        site.plan(plc, self.at).on(bus, Presence::Addressed(address))
    }
}

impl Wanted {
    /// What the entry leaves out comes from its GSD, or else from the scene's slave at that address.
    fn complete(self, present: &[(u8, SlaveSetup)]) -> Option<SlaveSetup> {
        let known = self.described.or_else(|| {
            present.iter().find(|(address, _)| *address == self.address).map(|(_, setup)| setup.clone())
        });
        let is_whole = known.is_some()
            || self
                .entry
                .as_ref()
                .is_some_and(|entry| entry.ident.is_some() && entry.configuration.is_some());
        let mut setup = SlaveSetup { address: self.address, ..known.unwrap_or_default() };
        if let Some(entry) = self.entry {
            setup.ident = entry.ident.map_or(setup.ident, |ident| ident.get() as u16);
            setup.configuration = entry.configuration.map_or(setup.configuration, |bytes| bytes.0.0);
            setup.user_parameters = entry.user_parameters.map_or(setup.user_parameters, |bytes| bytes.0.0);
            (setup.watchdog, setup.groups) =
                (entry.watchdog_ms.map(Bounded::millis), entry.groups.map_or(0, Bounded::get) as u8);
        }
        (setup.input_bytes, setup.output_bytes) = Module::new("", &setup.configuration).sizes()?;
        is_whole.then_some(setup)
    }
}

fn check_against(setup: &SlaveSetup, earlier: &[SlaveSetup]) -> Result<(), Text> {
    let meet =
        |first: Range<usize>, second: Range<usize>| first.start.max(second.start) < first.end.min(second.end);
    let address = setup.address;
    if setup.inputs().end.max(setup.outputs().end) > image::area(Area::X).len() {
        return Err(text!("dp-scene-outside", address = address));
    }
    earlier.iter().try_for_each(|other| match other.address == address {
        true => Err(text!("dp-scene-slave-twice", address = address)),
        false if meet(setup.inputs(), other.inputs()) || meet(setup.outputs(), other.outputs()) => {
            Err(text!("dp-scene-overlap", address = address, other = other.address))
        }
        false => Ok(()),
    })
}

impl PendingMaster {
    pub fn finish_all(builder: &mut Builder) {
        let masters = std::mem::take(&mut builder.dp_masters);
        let listed = |master: &Self| {
            master
                .slaves
                .iter()
                .flatten()
                .map(|slave| (master.bus.clone(), slave.address))
                .collect::<Vec<_>>()
        };
        let mut taken: Vec<(String, u8)> = masters.iter().flat_map(listed).collect();
        masters.into_iter().for_each(|master| master.finish(builder, &mut taken));
    }

    /// The slaves on its bus and behind its couplers.
    fn present(&self, devices: &[DevicePlan]) -> Vec<(u8, SlaveSetup)> {
        let bus_of = |device: &DevicePlan, port: usize| {
            device.attachments.get(port).map(|cable| cable.bus.clone()).filter(|bus| !bus.is_empty())
        };
        let couplers = devices.iter().filter(|device| {
            (&*device.model as &dyn Any).is::<Coupler>() && bus_of(device, 0).as_ref() == Some(&self.bus)
        });
        let reached: Vec<String> =
            couplers.filter_map(|coupler| bus_of(coupler, 1)).chain([self.bus.clone()]).collect();
        devices
            .iter()
            .filter(|device| bus_of(device, 0).is_some_and(|bus| reached.contains(&bus)))
            .filter_map(setup_for)
            .collect()
    }

    fn finish(mut self, builder: &mut Builder, taken: &mut Vec<(String, u8)>) {
        let present = self.present(&builder.setup.plan.devices);
        let wanted = self.slaves.take().unwrap_or_else(|| {
            let mut free = Vec::new();
            // 126 is where a new slave waits for its address.
            for &(address, _) in present.iter().filter(|(address, _)| *address != 126) {
                if !taken.contains(&(self.bus.clone(), address)) {
                    taken.push((self.bus.clone(), address));
                    free.push(Wanted { entry: None, address, described: None, places: [None; 2] });
                }
            }
            free
        });
        let (mut slaves, mut ends) = (Vec::new(), [0; 2]);
        for slave in wanted {
            let (address, [inputs, outputs]) = (slave.address, slave.places);
            let unknown = || {
                Diagnostic::error(text!("dp-scene-unknown-slave", address = address))
                    .hint(text!("dp-scene-unknown-slave-hint"))
            };
            let placed = slave.complete(&present).ok_or_else(unknown).and_then(|setup| {
                let setup = SlaveSetup {
                    inputs_at: inputs.unwrap_or(ends[0]),
                    outputs_at: outputs.unwrap_or(ends[1]),
                    ..setup
                };
                ends = [ends[0].max(setup.inputs().end), ends[1].max(setup.outputs().end)];
                Ok(check_against(&setup, &slaves).map(|()| setup)?)
            });
            slaves.extend(builder.problems.keep(placed.map_err(|problem| problem.at(self.place.clone()))));
        }
        let setup = &mut builder.setup;
        let bus =
            setup.profibuses.iter().find(|(name, _)| *name == self.bus).map(|(_, parameters)| parameters);
        let own = setup.plan.devices.iter_mut().find(|device| device.name == self.name);
        let master = own
            .and_then(|device| (&mut *device.model as &mut dyn Any).downcast_mut::<Tecomat>()?.master_mut());
        if let Some((master, bus)) = master.zip(bus) {
            master.set_up(slaves, self.status_at, bus);
        }
    }
}
