//! A plain I/O slave: our own, or one made from a vendor's GSD.

use std::hash::Hash;
use std::sync::Arc;

use labtwin_core::body::{Finish, Piece, Surface};
use labtwin_core::describe::{Health, Status};
use labtwin_core::{Bytes, Context, StateHasher, TagDef, TagInfo, TagKey, TagTable, Value, ValueType};
use labtwin_text::{Text, text};

use super::{Application, News, Slave, State};
use crate::dpv1::{Alarm, ErrorCode, Im0, Records, Refusal};
use crate::gsd::{Configured, Dpv1, Gsd, Module};
use crate::shown;

/// A slave with bytes of input and output.
pub type DpSlave = Slave<Io>;

const LABEL_BYTES: usize = 32;
/// Marks of the keys of single bytes. The rest of the key is the byte's place.
const INPUT: u64 = 1 << 32;
const OUTPUT: u64 = 1 << 33;
/// Module 0, output channel 0, a bit, short circuit.
const SHORT_CIRCUIT: [u8; 3] = [0x80, 0x80, 0x21];

/// The application of a [`DpSlave`].
#[derive(Debug, Clone)]
pub struct Io {
    gsd: Arc<Gsd>,
    station: Arc<Configured>,
    is_own: bool,
    loops_back: bool,
    inputs: Bytes,
    outputs: Bytes,
    label: [u8; LABEL_BYTES],
    has_fault: bool,
    is_alarmed: bool,
    news: News,
}

/// The first eight bytes as one number, the first of them highest.
fn number(bytes: &[u8]) -> Value {
    bytes.iter().take(8).fold(0, |number, byte| number << 8 | u64::from(*byte)).into()
}

type Row = TagDef<Io>;

static TAGS: &[Row] = &[
    Row::new("inputs", ValueType::ULINT, || text!("tag-dp-inputs"), |io| number(&io.inputs)).write(
        |io, _, value| {
            let count = io.inputs.len().min(8);
            io.inputs[..count].copy_from_slice(&(value.int() as u64).to_be_bytes()[8 - count..]);
        },
    ),
    Row::new("outputs", ValueType::ULINT, || text!("tag-dp-outputs"), |io| number(&io.outputs)),
    Row::new("fault", ValueType::BOOL, || text!("tag-dp-fault"), |io| io.has_fault.into()).write(
        |io, _, value| {
            if std::mem::replace(&mut io.has_fault, value.is_true()) != io.has_fault {
                io.news.has_diagnosis = true;
                io.raise(Alarm::DIAGNOSIS, if io.has_fault { Alarm::APPEARS } else { Alarm::DISAPPEARS });
            }
        },
    ),
    Row::new("alarm", ValueType::BOOL, || text!("tag-dp-alarm"), |io| io.is_alarmed.into()).write(
        |io, _, value| {
            if !std::mem::replace(&mut io.is_alarmed, value.is_true()) && io.is_alarmed {
                io.raise(Alarm::PROCESS, 0);
            }
        },
    ),
];

impl Io {
    /// The ident number of our own slave.
    pub const IDENT: u16 = 0x4C54;

    /// Our own slave, with these identifier bytes. None if the last of them is cut short.
    pub fn own(ident: u16, configuration: &[u8], loops_back: bool) -> Option<Self> {
        let mut gsd = Gsd::compact("labtwin IO", ident, configuration);
        gsd.features.set_address = true;
        gsd.dpv1 = Some(Dpv1 { class1_bytes: 240, class2_bytes: 240, class2_connections: 49, alarms: 0x60 });
        gsd.parameters.bytes = Dpv1::BLANK_STATUS.to_vec();
        let (input_bytes, output_bytes) = Module::new("", configuration).sizes()?;
        let (user_parameters, values, warnings) = Default::default();
        let station = Configured {
            modules: vec![0],
            configuration: configuration.to_vec(),
            user_parameters,
            values,
            input_bytes,
            output_bytes,
            warnings,
        };
        Some(Self { is_own: true, ..Self::described(gsd.into(), station, loops_back) })
    }

    /// A vendor's slave with its modules. With `loops_back` its outputs are wired to its inputs.
    pub fn described(gsd: Arc<Gsd>, station: Configured, loops_back: bool) -> Self {
        let [inputs, outputs] =
            [station.input_bytes, station.output_bytes].map(|count| Bytes::from_elem(0, count));
        Self {
            gsd,
            station: station.into(),
            is_own: false,
            loops_back,
            inputs,
            outputs,
            label: [b' '; LABEL_BYTES],
            has_fault: false,
            is_alarmed: false,
            news: News::default(),
        }
    }

    /// Its modules and parameters.
    pub fn station(&self) -> &Configured {
        &self.station
    }

    fn raise(&mut self, kind: u8, specifier: u8) {
        self.news.alarms.push(Alarm { kind, slot: 1, specifier });
    }
}

impl Records for Io {
    fn read(&self, slot: u8, index: u8) -> Result<Bytes, Refusal> {
        let module = usize::from(slot).checked_sub(1).and_then(|place| self.station.modules.get(place));
        match (slot, index, module) {
            (0, 0, _) => Ok(self.configuration()),
            (0, 1, _) => Ok(Bytes::from_slice(&self.label)),
            (_, 0, Some(module)) => Ok(Bytes::from_slice(&self.gsd.modules[*module].configuration)),
            (0, ..) | (.., Some(_)) => Err(ErrorCode::BAD_INDEX.because(text!(
                "dp-no-index",
                slot = slot,
                index = index,
                known = if slot == 0 { "0-1" } else { "0" }
            ))),
            _ => Err(ErrorCode::BAD_SLOT.because(text!(
                "dp-no-slot",
                slot = slot,
                known = format!("0-{}", self.station.modules.len())
            ))),
        }
    }

    fn write(&mut self, slot: u8, index: u8, data: &[u8]) -> Result<(), Refusal> {
        self.read(slot, index)?;
        if (slot, index) != (0, 1) {
            return Err(
                ErrorCode::ACCESS_DENIED.because(text!("dp-read-only", name = format!("{slot}/{index}")))
            );
        }
        self.label = data.try_into().map_err(|_| {
            ErrorCode::WRONG_LENGTH.because(text!(
                "dp-wrong-length",
                expected = LABEL_BYTES,
                got = data.len()
            ))
        })?;
        Ok(())
    }

    fn plate(&self) -> Im0 {
        let order = if self.gsd.order_number.is_empty() { &self.gsd.model } else { &self.gsd.order_number };
        Im0 {
            order: order.clone(),
            serial_number: "1".to_owned(),
            hardware_revision: 1,
            software_revision: [b'V', 1, 0, 0],
            ..Im0::default()
        }
    }
}

impl Application for Io {
    fn gsd(&self) -> &Arc<Gsd> {
        &self.gsd
    }

    fn ident(&self) -> u16 {
        self.gsd.ident
    }

    /// What the values mean is the vendor's secret, so only their length is checked.
    fn check_parameters(&self, user: &[u8]) -> Result<(), Text> {
        let expected = if self.is_own { 3 } else { self.station.user_parameters.len() };
        let fits = user.len() == expected || (self.is_own && user.is_empty());
        fits.then_some(()).ok_or_else(|| text!("dp-wrong-user-length", expected = expected, got = user.len()))
    }

    fn configure(&mut self, configuration: &[u8]) -> Result<(usize, usize), Text> {
        let Configured { configuration: own, input_bytes, output_bytes, .. } = &*self.station;
        (configuration == own)
            .then_some((*input_bytes, *output_bytes))
            .ok_or_else(|| text!("dp-wrong-configuration", expected = shown(own), got = shown(configuration)))
    }

    fn configuration(&self) -> Bytes {
        Bytes::from_slice(&self.station.configuration)
    }

    #[inline]
    fn inputs(&self) -> Bytes {
        Bytes::from_slice(&self.inputs)
    }

    #[inline]
    fn set_outputs(&mut self, outputs: Option<&[u8]>) {
        match outputs.filter(|outputs| outputs.len() == self.outputs.len()) {
            Some(outputs) => self.outputs.copy_from_slice(outputs),
            None => self.outputs.fill(0),
        }
        if self.loops_back {
            self.inputs.iter_mut().zip(&self.outputs).for_each(|(input, output)| *input = *output);
        }
    }

    fn follow_inputs(&mut self, inputs: &[u8]) {
        self.loops_back = false;
        self.inputs.iter_mut().zip(inputs).for_each(|(own, real)| *own = *real);
    }

    fn diagnosis(&self) -> (Bytes, bool) {
        (Bytes::from_slice(if self.has_fault { &SHORT_CIRCUIT } else { &[] }), self.has_fault)
    }

    fn take_news(&mut self) -> News {
        std::mem::take(&mut self.news)
    }

    fn kind(&self) -> Text {
        Text::verbatim(&self.gsd.model)
    }

    fn trouble(&self) -> Option<Status> {
        self.has_fault.then(|| Status::new(Health::Fault, text!("dp-status-short-circuit")))
    }

    fn tags(&self) -> Vec<TagInfo> {
        let byte = |mark: u64, place: usize| {
            let (name, about) = if mark == INPUT {
                ("in", text!("tag-dp-input-byte", place = place))
            } else {
                ("out", text!("tag-dp-output-byte", place = place))
            };
            TagInfo {
                name: format!("{name}{place}"),
                key: TagKey(mark | place as u64),
                kind: ValueType::USINT,
                unit: "",
                writable: mark == INPUT,
                about,
            }
        };
        let bytes = [(INPUT, &self.inputs), (OUTPUT, &self.outputs)]
            .into_iter()
            .flat_map(|(mark, bytes)| (0..bytes.len()).map(move |place| byte(mark, place)));
        TAGS.infos().into_iter().chain(bytes).collect()
    }

    fn read_tag(&self, key: TagKey) -> Value {
        match key.0 & (INPUT | OUTPUT) {
            INPUT => self.inputs[key.0 as u32 as usize].into(),
            OUTPUT => self.outputs[key.0 as u32 as usize].into(),
            _ => TAGS.read(self, key),
        }
    }

    fn write_tag(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        match key.0 & (INPUT | OUTPUT) {
            0 => TAGS.write(self, cx, key, value),
            _ => self.inputs[key.0 as u32 as usize] = value.int() as u8,
        }
    }

    /// A head with its two lamps, and a slice with eight lamps for each of the first bytes.
    fn body(&self, state: Option<State>) -> Vec<Piece> {
        const SLICE: f32 = 0.03;
        let slices = self
            .inputs
            .iter()
            .take(4)
            .map(|byte| (byte, "inputs", 0x43D17A))
            .chain(self.outputs.iter().take(4).map(|byte| (byte, "outputs", 0xF5B13D)));
        let width = 0.07 + SLICE * slices.clone().count() as f32;
        let head = 0.035 - width / 2.0;
        let mut pieces = vec![
            Piece::block([width + 0.04, 0.012, 0.1], [0.0, 0.006, 0.0], Finish::new(0xA9AFB6, Surface::Matt)),
            Piece::block([0.068, 0.14, 0.07], [head, 0.082, 0.0], Finish::new(0x3B4654, Surface::Matt)),
            Piece::block([0.022, 0.045, 0.03], [head, 0.05, 0.048], Finish::new(0x7B3FA0, Surface::Matt)),
            Piece::block(
                [0.012, 0.012, 0.004],
                [head - 0.012, 0.13, 0.036],
                Finish::lamp(0x43D17A, state == Some(State::DataExchange)),
            )
            .showing("state"),
            Piece::block(
                [0.012, 0.012, 0.004],
                [head + 0.012, 0.13, 0.036],
                Finish::lamp(
                    0xFF4B40,
                    state.is_some_and(|state| state != State::DataExchange || self.has_fault),
                ),
            )
            .showing("fault"),
        ];
        for (place, (byte, tag, colour)) in slices.enumerate() {
            let x = head + 0.05 + SLICE * place as f32;
            pieces.push(Piece::block(
                [SLICE - 0.002, 0.14, 0.066],
                [x, 0.082, 0.0],
                Finish::new(0x566273, Surface::Matt),
            ));
            let lamp = |bit: u8| {
                Piece::block(
                    [0.012, 0.009, 0.004],
                    [x, 0.138 - 0.015 * f32::from(bit), 0.034],
                    Finish::lamp(colour, state.is_some() && byte >> bit & 1 == 1),
                )
                .showing(tag)
            };
            pieces.extend((0..8).map(lamp));
        }
        pieces
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        (&self.inputs, &self.outputs, self.label, self.has_fault, self.is_alarmed, self.loops_back)
            .hash(hasher);
    }
}
