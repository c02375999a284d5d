//! From chosen modules and parameter values to the bytes of Set_Prm and Chk_Cfg.

use std::collections::BTreeMap;

use labtwin_text::{Diagnostic, Text, did_you_mean, text};

use super::statement::tidy;
use super::{Gsd, MAX_DATA, MAX_USER_PARAMETERS, Module, ParameterBlock, Setting};

/// Values by `NAME`, or by `SLOT:NAME` where several modules have that parameter. Slots count from 1.
pub type Settings = BTreeMap<String, Setting>;

/// One station, ready for its master.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Configured {
    /// What is in each slot, as places in [`Gsd::modules`].
    pub modules: Vec<usize>,
    /// The data of Chk_Cfg.
    pub configuration: Vec<u8>,
    /// The data of Set_Prm after its seven standard bytes.
    pub user_parameters: Vec<u8>,
    /// The value of each field: first the station's, then each slot's.
    pub values: Vec<Vec<i64>>,
    /// Bytes from the slave in each cycle.
    pub input_bytes: usize,
    /// Bytes to the slave in each cycle.
    pub output_bytes: usize,
    /// What a real device may object to.
    pub warnings: Vec<Text>,
}

/// Why a choice cannot be used.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Refusal {
    /// The module's name or the parameter's key as it was written, if one is to blame.
    pub about: Option<String>,
    /// What is wrong, and what to try.
    pub problem: Box<Diagnostic>,
}

impl Refusal {
    fn of(about: &str, problem: impl Into<Diagnostic>) -> Self {
        Self { about: Some(about.to_owned()), problem: Box::new(problem.into()) }
    }
}

impl From<Text> for Refusal {
    fn from(message: Text) -> Self {
        Self { about: None, problem: Box::new(message.into()) }
    }
}

impl From<Refusal> for Diagnostic {
    fn from(refusal: Refusal) -> Self {
        *refusal.problem
    }
}

impl Gsd {
    /// The station with these modules, in the order of their slots. With none, it gets its usual ones.
    pub fn configure(&self, modules: &[String], settings: &Settings) -> Result<Configured, Refusal> {
        let places = self.plug_in(modules)?;
        let plugged: Vec<&Module> = places.iter().map(|place| &self.modules[*place]).collect();
        let (mut input_bytes, mut output_bytes) = (0, 0);
        for module in &plugged {
            let cut = || Refusal::of(&module.name, text!("gsd-identifier-cut", name = &module.name));
            let (inputs, outputs) = module.sizes().ok_or_else(cut)?;
            input_bytes += inputs;
            output_bytes += outputs;
        }
        let configuration: Vec<u8> =
            plugged.iter().flat_map(|module| &module.configuration).copied().collect();
        let blocks = plugged.iter().map(|module| &module.parameters);
        let blocks: Vec<&ParameterBlock> = [&self.parameters].into_iter().chain(blocks).collect();
        let parameter_bytes = blocks.iter().map(|block| block.bytes.len()).sum();
        let limits = &self.limits;
        within(input_bytes, limits.input_bytes.min(MAX_DATA), text!("gsd-of-inputs"))?;
        within(output_bytes, limits.output_bytes.min(MAX_DATA), text!("gsd-of-outputs"))?;
        within(input_bytes + output_bytes, limits.data_bytes, text!("gsd-of-data"))?;
        within(configuration.len(), MAX_DATA, text!("gsd-of-identifiers"))?;
        within(parameter_bytes, limits.parameter_bytes.min(MAX_USER_PARAMETERS), text!("gsd-of-parameters"))?;

        let (values, user_parameters) = self.fill_in(&blocks, settings)?;
        let safe = plugged.iter().filter(|module| module.is_profisafe);
        let warnings = safe.map(|module| text!("gsd-profisafe", name = &module.name)).collect();
        Ok(Configured {
            modules: places,
            configuration,
            user_parameters,
            values,
            input_bytes,
            output_bytes,
            warnings,
        })
    }

    /// What the slots hold once these modules are in, as places in [`Gsd::modules`].
    pub fn plug_in(&self, names: &[String]) -> Result<Vec<usize>, Refusal> {
        let find = |name: &String| self.find_module(name).map_err(|problem| Refusal::of(name, problem));
        within(names.len(), MAX_DATA, text!("gsd-of-modules"))?;
        let mut places = names.iter().map(find).collect::<Result<Vec<_>, _>>()?;
        let fixed = self.fixed_modules();
        if places.is_empty() {
            places = self.usual_modules();
        } else if !places.starts_with(&fixed) {
            if !self.is_modular {
                return Err(Refusal::of(&names[0], text!("gsd-compact")));
            }
            places.splice(..0, fixed);
        }
        let most = if self.is_modular { self.limits.modules } else { self.modules.len() };
        within(places.len(), most.min(MAX_DATA), text!("gsd-of-modules"))?;
        for slot in &self.slots {
            let place = usize::from(slot.number).checked_sub(1).and_then(|index| places.get(index));
            if let Some(module) =
                place.map(|place| &self.modules[*place]).filter(|module| !slot.takes(module))
            {
                let fitting = self.modules.iter().filter(|module| slot.takes(module));
                let message =
                    text!("gsd-wrong-slot", name = &module.name, slot = slot.number, role = &slot.name);
                let hint = text!("gsd-takes", values = listed(fitting));
                return Err(Refusal::of(&module.name, Diagnostic::error(message).hint(hint)));
            }
        }
        Ok(places)
    }

    /// The modules that the user cannot take out.
    pub fn fixed_modules(&self) -> Vec<usize> {
        let is_fixed = |module: &Module| !self.is_modular || (self.has_fixed_presets && module.is_preset);
        (0..self.modules.len()).filter(|place| is_fixed(&self.modules[*place])).collect()
    }

    fn usual_modules(&self) -> Vec<usize> {
        let all = || 0..self.modules.len();
        let presets = all().filter(|place| !self.is_modular || self.modules[*place].is_preset);
        let mut places: Vec<usize> = presets.collect();
        while let Some(slot) = self.slots.iter().find(|slot| usize::from(slot.number) == places.len() + 1)
            && let Some(place) = all().find(|place| self.modules[*place].reference == Some(slot.default))
        {
            places.push(place);
        }
        if places.is_empty() {
            places.extend(all().next());
        }
        places
    }

    /// The name by which a scene gets exactly this module: `NAME#2` for the second of one name.
    pub fn module_name(&self, place: usize) -> String {
        let name = &self.modules[place].name;
        match self.modules[..place].iter().filter(|module| module.name.eq_ignore_ascii_case(name)).count() {
            0 => name.clone(),
            earlier => format!("{name}#{}", earlier + 1),
        }
    }

    /// A module by its name, or by a part that no other name has.
    fn find_module(&self, written: &str) -> Result<usize, Diagnostic> {
        let name = tidy(written);
        let places = || 0..self.modules.len();
        let nth_named = |name: &str, earlier: usize| {
            places().filter(|place| self.modules[*place].name.eq_ignore_ascii_case(name)).nth(earlier)
        };
        let numbered = || {
            let (name, number) = name.rsplit_once('#')?;
            nth_named(name, number.parse::<usize>().ok()?.checked_sub(1)?)
        };
        if let Some(place) = nth_named(&name, 0).or_else(numbered) {
            return Ok(place);
        }
        let part = name.to_lowercase();
        let near: Vec<usize> =
            places().filter(|at| self.modules[*at].name.to_lowercase().contains(&part)).collect();
        match near[..] {
            [place] => Ok(place),
            [] => {
                let hint = did_you_mean(&name, self.modules.iter().map(|module| module.name.as_str()));
                let hint = hint.unwrap_or_else(|| text!("gsd-list-hint"));
                Err(Diagnostic::error(text!("gsd-no-module", name = written)).hint(hint))
            }
            _ => Err(Diagnostic::error(text!("gsd-many-modules", name = written, count = near.len()))
                .hint(text!("gsd-one-of", names = listed(near.iter().map(|place| &self.modules[*place]))))),
        }
    }

    fn fill_in(
        &self,
        blocks: &[&ParameterBlock],
        settings: &Settings,
    ) -> Result<(Vec<Vec<i64>>, Vec<u8>), Refusal> {
        let names: Vec<Vec<String>> = blocks.iter().map(|block| block.names()).collect();
        let mut chosen = BTreeMap::new();
        for (key, setting) in settings {
            let refuse = |problem| Refusal::of(key, problem);
            let (slot, index) = find_field(key, &names).map_err(refuse)?;
            let value = blocks[slot].fields[index].parameter.value(setting).map_err(refuse)?;
            if chosen.insert((slot, index), value).is_some() {
                return Err(refuse(text!("gsd-set-twice", name = key).into()));
            }
        }
        let (mut all_values, mut all_bytes) = (Vec::new(), Vec::new());
        for (slot, block) in blocks.iter().enumerate() {
            let own_number = slot as i64 - 1 + i64::from(self.first_slot.unwrap_or(1));
            let (mut values, mut bytes) = (Vec::new(), block.bytes.clone());
            for field in &block.fields {
                let is_slot = field.parameter.is_slot_number() && field.parameter.allows(own_number);
                values.push(if is_slot { own_number } else { field.parameter.default });
                field.put(values[values.len() - 1], &mut bytes);
            }
            // Fields can overlap, and then a chosen value must beat another's default.
            for (&(_, index), &value) in chosen.range((slot, 0)..(slot + 1, 0)) {
                values[index] = value;
                block.fields[index].put(value, &mut bytes);
            }
            all_values.push(values);
            all_bytes.extend(bytes);
        }
        Ok((all_values, all_bytes))
    }
}

/// The slot, 0 for the station, and the place in its block of the field that a key names.
fn find_field(key: &str, names: &[Vec<String>]) -> Result<(usize, usize), Diagnostic> {
    let holders = |name: &str, only: Option<usize>| -> Vec<(usize, usize)> {
        let name = tidy(name).to_lowercase();
        let slots = names.iter().enumerate().filter(|(slot, _)| only.is_none_or(|only| only == *slot));
        let place = |names: &[String]| names.iter().position(|known| known.to_lowercase() == name);
        slots.filter_map(|(slot, names)| Some((slot, place(names)?))).collect()
    };
    let prefixed = key.split_once(':').and_then(|(slot, name)| Some((Some(slot.trim().parse().ok()?), name)));
    let (only, name) = prefixed.filter(|_| holders(key, None).is_empty()).unwrap_or((None, key));
    match (holders(name, only).as_slice(), only) {
        ([found] | [found @ (0, _), ..], _) => Ok(*found),
        ([(slot, _), ..], _) => Err(Diagnostic::error(text!("gsd-many-parameters", name = key))
            .hint(text!("gsd-name-slot", key = format!("{slot}:{name}")))),
        ([], Some(slot)) if slot >= names.len() => Err(text!("gsd-empty-slot", slot = slot).into()),
        ([], _) => {
            let known = only.map_or(names, |slot| &names[slot..=slot]).iter().flatten();
            let hint =
                did_you_mean(name, known.map(String::as_str)).unwrap_or_else(|| text!("gsd-list-hint"));
            Err(Diagnostic::error(text!("gsd-no-parameter", name = key)).hint(hint))
        }
    }
}

fn within(count: usize, limit: usize, what: Text) -> Result<(), Text> {
    if count > limit { Err(text!("gsd-too-much", count = count, limit = limit, what = what)) } else { Ok(()) }
}

/// The first few names.
fn listed<'a>(mut modules: impl Iterator<Item = &'a Module>) -> String {
    let mut names: Vec<String> =
        modules.by_ref().take(8).map(|module| format!("\"{}\"", module.name)).collect();
    names.extend(modules.next().map(|_| "…".to_owned()));
    names.join(", ")
}
