//! `DpSlave(…)`, `DpTool(…)`, `Coupler(…)`, `PaDevice(…)` and `Tank(…)` in a scene.

use std::str::FromStr;
use std::sync::Arc;

use labtwin_core::decode::parse_hex_pairs;
use labtwin_core::settings::Bounded;
use labtwin_core::{Device, DevicePlan, Presence, SimDuration};
use labtwin_fdl::BusParameters;
use labtwin_machines::tank::Tank;
use labtwin_profibus::dp::{DpSlave, Io, MAX_DATA};
use labtwin_profibus::dpv1::Tool;
use labtwin_profibus::gsd::{Configured, Gsd, Module, Setting, read_gsd};
use labtwin_profibus::pa::{Blocks, Coupler, DeviceKind, PaDevice};
use labtwin_text::{Diagnostic, Diagnostics, Text, text};
use ron::value::Value;
use serde::Deserialize;

use crate::file::Placement;
use crate::site::Site;
use crate::syntax::{Entries, Parsed, Written};
use crate::{Protocol, read_directory};

/// A request and its reply cross the slow segment in less.
const LEAST_COUPLED_SLOT: SimDuration = SimDuration::from_millis(14);

/// Bytes in hexadecimal, which leave room in Set_Prm for its standard bytes.
pub struct UserBytes(pub Vec<u8>);

impl FromStr for UserBytes {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let bytes = parse_hex_pairs(written).filter(|bytes| bytes.len() <= MAX_DATA - 7);
        bytes.map(Self).ok_or_else(|| text!("dp-scene-bytes", written = written, limit = MAX_DATA - 7))
    }
}

/// The data of Chk_Cfg.
pub struct Identifiers(pub Vec<u8>);

impl FromStr for Identifiers {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let bytes = parse_hex_pairs(written)
            .ok_or_else(|| text!("dp-scene-bytes", written = written, limit = MAX_DATA))?;
        let fits = Module::new("", &bytes)
            .sizes()
            .is_some_and(|(inputs, outputs)| inputs.max(outputs).max(bytes.len()) <= MAX_DATA);
        (fits && !bytes.is_empty()).then_some(Self(bytes)).ok_or_else(|| text!("dp-scene-configuration"))
    }
}

/// A vendor's station with the chosen modules and parameters.
pub fn read_station(
    site: &mut Site<'_>,
    gsd: Option<&Written>,
    modules: &[Written],
    parameters: &Entries<Value>,
) -> Option<(Arc<Gsd>, Configured)> {
    let Some(written) = gsd else {
        if !modules.is_empty() || !parameters.0.is_empty() {
            site.report(text!("dp-scene-needs-gsd").into());
        }
        return None;
    };
    let named_at = written.place(site.scope.source);
    let read =
        site.file(written).read_source().map_err(|problem| Diagnostics::from(problem.at(named_at.clone())));
    // `validate` on the file shows its maker's slips. They are not the scene's.
    let (gsd, _) = site.builder.problems.keep(read.and_then(|source| read_gsd(&source)))?;
    let setting = |value: &Value| match value {
        Value::String(words) => Setting::Text(words.clone()),
        Value::Bool(bit) => Setting::Number((*bit).into()),
        other => {
            other.clone().into_rust().map_or_else(|_| Setting::Text(format!("{other:?}")), Setting::Number)
        }
    };
    let names: Vec<String> = modules.iter().map(|module| module.text.clone()).collect();
    let settings = parameters.0.iter().map(|(name, value)| (name.text.clone(), setting(value))).collect();
    let station = gsd.configure(&names, &settings).map_err(|refusal| {
        let blamed = modules
            .iter()
            .chain(parameters.0.iter().map(|(name, _)| name))
            .find(|written| Some(&written.text) == refusal.about.as_ref());
        refusal.problem.at(blamed.map_or(named_at, |written| written.place(site.scope.source)))
    });
    let station = site.builder.problems.keep(station)?;
    station.warnings.iter().for_each(|warning| site.report(Diagnostic::warning(warning.clone())));
    Some((gsd.into(), station))
}

pub fn parameters_of(site: &Site<'_>, bus: &str) -> Option<BusParameters> {
    site.builder.setup.profibuses.iter().find(|(name, _)| name == bus).map(|(_, parameters)| *parameters)
}

fn plug_in(
    site: &mut Site<'_>,
    model: impl Device,
    at: Placement,
    bus: Option<Written>,
    protocol: Protocol,
    address: u8,
) -> DevicePlan {
    let presence = Presence::Addressed(address);
    site.plan(model, at).on(site.bus(bus, protocol, presence), presence)
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct SlaveEntry {
    bus: Option<Written>,
    at: Placement,
    address: Option<Bounded<0, 126>>,
    ident: Option<Bounded<0, 0xFFFF>>,
    configuration: Option<Parsed<Identifiers>>,
    gsd: Option<Written>,
    modules: Vec<Written>,
    parameters: Entries<Value>,
    loop_back: bool,
    sd3: bool,
}

impl SlaveEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let (address, ident) = (
            self.address.map_or(8, Bounded::get) as u8,
            self.ident.map_or(Io::IDENT, |ident| ident.get() as u16),
        );
        let station = read_station(site, self.gsd.as_ref(), &self.modules, &self.parameters);
        let io = match station.clone() {
            Some((gsd, station)) => Io::described(gsd, station, self.loop_back),
            None => Io::own(
                ident,
                &self.configuration.map_or(vec![0x11, 0x21], |bytes| bytes.0.0),
                self.loop_back,
            )
            .expect("it was checked as it was read"),
        };
        let plan = plug_in(
            site,
            DpSlave::new(address, io, self.sd3),
            self.at,
            self.bus,
            Protocol::Profibus,
            address,
        );
        if let Some(((gsd, _), bus)) = station.zip(parameters_of(site, &plan.attachments[0].bus))
            && gsd.max_tsdr(bus.baud).is_none()
        {
            site.report(Diagnostic::warning(text!(
                "dp-scene-lacks-rate",
                model = &gsd.model,
                baud = bus.baud.to_string()
            )));
        }
        plan
    }
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct ToolEntry {
    bus: Option<Written>,
    at: Placement,
    address: Option<Bounded<0, 125>>,
    sd3: bool,
}

impl ToolEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let address = self.address.map_or(1, Bounded::get) as u8;
        plug_in(site, Tool::new(address, self.sd3), self.at, self.bus, Protocol::Profibus, address)
    }
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct CouplerEntry {
    bus: Option<Written>,
    segment: Option<Written>,
    at: Placement,
}

impl CouplerEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let bus = site.bus(self.bus, Protocol::Profibus, Presence::Listening);
        if parameters_of(site, &bus).is_some_and(|line| line.time(line.slot_time.into()) < LEAST_COUPLED_SLOT)
        {
            site.report(
                Diagnostic::warning(text!("dp-scene-coupler-slot", bus = &bus))
                    .hint(text!("dp-scene-coupler-hint")),
            );
        }
        let segment = site.bus(self.segment, Protocol::ProfibusPa, Presence::Listening);
        site.plan(Coupler::default(), self.at).on(bus, Presence::Listening).on(segment, Presence::Listening)
    }
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct PaEntry {
    bus: Option<Written>,
    at: Placement,
    address: Option<Bounded<0, 126>>,
    kind: DeviceKind,
    directory: Option<Written>,
}

impl PaEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let own = self.directory.and_then(|written| {
            let source = site
                .file(&written)
                .read_source()
                .map_err(|problem| problem.at(written.place(site.scope.source)).into());
            site.builder.problems.keep(source.and_then(|source| read_directory(&source)))
        });
        let address = self.address.map_or(126, Bounded::get) as u8;
        let device = PaDevice::new(address, Blocks::new(own.unwrap_or_else(|| self.kind.directory())), false);
        plug_in(site, device, self.at, self.bus, Protocol::ProfibusPa, address)
    }
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct TankEntry {
    at: Placement,
}

impl TankEntry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        site.plan(Tank::default(), self.at)
    }
}
