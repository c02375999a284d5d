//! Which parameters of the function blocks the cyclic data carry, and the GSD that offers them.

use labtwin_core::Bytes;
use labtwin_core::decode::hex;
use labtwin_text::{Text, text};

use super::Blocks;
use super::analog_input::OUT;
use super::analog_output::{CHECK_BACK, POS_D, RCAS_IN, RCAS_OUT, READBACK, SP};
use super::values::{Reading, offset, status};
use crate::dp::Application;
use crate::gsd::{Dpv1, Features, Gsd, Module};
use crate::pa::{BlockKind, DataType};

/// One choice of a block's cyclic parameters.
pub struct Form {
    name: &'static str,
    /// The short identifier bytes first, and then the extended ones.
    identifiers: &'static [&'static [u8]],
    output: Option<u8>,
    inputs: &'static [u8],
}

pub static FORMS: [Form; 6] = [
    Form {
        name: "AI OUT",
        identifiers: &[&[0x94], &[0x42, 0x84, 0x08, 0x05], &[0x42, 0x84, 0x81, 0x81]],
        output: None,
        inputs: &[OUT],
    },
    Form {
        name: "SP",
        identifiers: &[&[0xA4], &[0x82, 0x84, 0x08, 0x05], &[0x82, 0x84, 0x82, 0x82]],
        output: Some(SP),
        inputs: &[],
    },
    Form {
        name: "SP, READBACK, POS_D",
        identifiers: &[&[0x96, 0xA4], &[0xC6, 0x84, 0x86, 0x08, 0x05, 0x08, 0x05, 0x05, 0x05]],
        output: Some(SP),
        inputs: &[READBACK, POS_D],
    },
    Form {
        name: "SP, CHECK_BACK",
        identifiers: &[&[0x92, 0xA4], &[0xC3, 0x84, 0x82, 0x08, 0x05, 0x0A]],
        output: Some(SP),
        inputs: &[CHECK_BACK],
    },
    Form {
        name: "SP, READBACK, POS_D, CHECK_BACK",
        identifiers: &[&[0x99, 0xA4], &[0xC7, 0x84, 0x89, 0x08, 0x05, 0x08, 0x05, 0x05, 0x05, 0x0A]],
        output: Some(SP),
        inputs: &[READBACK, POS_D, CHECK_BACK],
    },
    Form {
        name: "RCAS_IN, RCAS_OUT",
        identifiers: &[&[0xB4], &[0xC4, 0x84, 0x84, 0x08, 0x05, 0x08, 0x05]],
        output: Some(RCAS_IN),
        inputs: &[RCAS_OUT],
    },
];

fn forms_of(kind: BlockKind) -> impl Iterator<Item = (usize, &'static Form)> {
    FORMS
        .iter()
        .enumerate()
        .filter(move |(_, form)| form.output.is_some() == (kind == BlockKind::AnalogOutput))
}

/// Each block that is in use, with its form.
fn used(device: &Blocks) -> smallvec::SmallVec<[(usize, &'static Form); 4]> {
    device
        .functions()
        .zip(&device.forms)
        .filter_map(|(place, form)| Some((place, &FORMS[(*form)?])))
        .collect()
}

pub fn configure(device: &mut Blocks, configuration: &[u8]) -> Result<(usize, usize), Text> {
    let (mut rest, mut forms) = (configuration, Vec::new());
    let refusal = |expected: Text| {
        text!("dp-wrong-configuration", expected = expected, got = crate::shown(configuration))
    };
    for kind in device.functions().map(|place| device.blocks[place].kind) {
        let choices = || {
            forms_of(kind)
                .flat_map(|(number, form)| form.identifiers.iter().map(move |bytes| (Some(number), *bytes)))
                .chain([(None, &[0][..])])
        };
        // Blocks at the end may be left out.
        let found = choices()
            .find_map(|(form, bytes)| Some((form, rest.strip_prefix(bytes)?)))
            .or(rest.is_empty().then_some((None, rest)));
        let form;
        (form, rest) = found.ok_or_else(|| {
            refusal(Text::Verbatim(
                forms_of(kind).map(|(_, form)| hex(form.identifiers[0])).collect::<Vec<_>>().join(" | "),
            ))
        })?;
        forms.push(form);
    }
    if !rest.is_empty() || forms.iter().all(Option::is_none) {
        return Err(refusal(crate::shown(&device.configuration)));
    }
    (device.forms, device.configuration) = (forms, Bytes::from_slice(configuration));
    Ok((inputs(device).len(), 5 * used(device).iter().filter(|(_, form)| form.output.is_some()).count()))
}

pub fn inputs(device: &Blocks) -> Bytes {
    used(device)
        .into_iter()
        .flat_map(|(place, form)| {
            form.inputs.iter().flat_map(move |offset| device.blocks[place].bytes(*offset))
        })
        .copied()
        .collect()
}

pub fn set_outputs(device: &mut Blocks, outputs: Option<&[u8]>) {
    let mut values = outputs.unwrap_or_default().chunks_exact(5);
    for (place, offset) in used(device).into_iter().filter_map(|(place, form)| Some((place, form.output?))) {
        let block = &mut device.blocks[place];
        match values.next() {
            Some(value) => block.set_bytes(offset, value),
            None => block.set_reading(offset, Reading::new(block.float(offset), status::NO_COMMUNICATION)),
        }
    }
}

pub fn follow_inputs(device: &mut Blocks, mut inputs: &[u8]) {
    for (place, form) in used(device) {
        for offset in form.inputs {
            let Some(bytes) = inputs.split_off(..device.blocks[place].bytes(*offset).len()) else { return };
            device.blocks[place].set_bytes(*offset, bytes);
            if *offset == READBACK && device.blocks[place].float(READBACK).is_finite() {
                device.process[0] = device.blocks[place].float(READBACK).into();
            }
        }
    }
}

pub fn describe(device: &Blocks) -> Gsd {
    let model = DataType::Text(16).show(device.blocks[device.physical()].bytes(offset::DEVICE_ID));
    let kinds = [BlockKind::AnalogInput, BlockKind::AnalogOutput]
        .into_iter()
        .filter(|kind| device.blocks.iter().any(|block| block.kind == *kind));
    let modules = kinds.flat_map(forms_of).map(|(_, form)| Module::new(form.name, form.identifiers[0]));
    let mut gsd = Gsd::compact(&model, device.ident(), &[]);
    gsd.modules = modules.chain([Module::new("Empty", &[0])]).collect();
    gsd.rates = [(31_250, 100), (45_450, 250), (93_750, 1000)].into();
    gsd.limits.modules = device.functions().count();
    gsd.parameters.bytes = Dpv1::BLANK_STATUS.to_vec();
    let dpv1 = Some(Dpv1 { class1_bytes: 240, class2_bytes: 240, class2_connections: 49, alarms: 0 });
    Gsd {
        family: 12,
        is_modular: true,
        features: Features { set_address: true, fail_safe: true, ..Features::default() },
        dpv1,
        ..gsd
    }
}
