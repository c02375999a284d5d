//! DVFrame: frames on the serial ports, in buffers that the program borrows and gives back.

use std::collections::VecDeque;
use std::ops::Range;

use labtwin_core::{Bytes, Context, Port, SimDuration, SimTime};
use labtwin_mouse::rs232::{Format, Parity, Uart};
use labtwin_st::{NativeCall, image};

use super::status::Status;

/// The CPU's own port, and that of a module on the backplane. `ident` counts them from 1, as `Port` does.
const DEVICES: [&str; 2] = ["IF1", "IF6.ST1.IF1"];
/// The buffers lie in the system area, which B&R's dialect has no addresses for.
const BUFFER_BYTES: usize = (image::SYSTEM.end - image::SYSTEM.start) / DEVICES.len();
const MOST_BUFFERS: usize = 8;

#[derive(Debug, Clone, Default, Hash)]
pub struct FrameLib {
    ports: [Option<Serial>; DEVICES.len()],
}

/// An XOPENCONFIG.
#[derive(Debug, Clone, Hash)]
struct Config {
    /// So many characters' time of silence ends a frame.
    idle: usize,
    delimiters: Vec<u8>,
    transmit: Pool,
    receive: Pool,
}

/// Buffers of one size, side by side.
#[derive(Debug, Clone, Hash)]
struct Pool {
    start: usize,
    count: usize,
    length: usize,
    /// A bit for each buffer that the program holds.
    lent: u8,
}

#[derive(Debug, Clone, Default, Hash)]
struct Received {
    bytes: Bytes,
    is_damaged: bool,
}

#[derive(Debug, Clone, Hash)]
struct Serial {
    uart: Uart,
    config: Config,
    arriving: Received,
    last_character: SimTime,
    complete: VecDeque<Received>,
    /// When each frame that has been written will have left, and its buffer be free.
    sending: VecDeque<SimTime>,
    outbox: Vec<Bytes>,
}

impl Pool {
    fn lent_count(&self) -> usize {
        self.lent.count_ones() as usize
    }

    fn lend(&mut self) -> Option<Range<usize>> {
        let place = Some(self.lent.trailing_ones() as usize).filter(|place| *place < self.count)?;
        self.lent |= 1 << place;
        let start = self.start + place * self.length;
        Some(start..start + self.length)
    }

    fn take_back(&mut self, address: usize) -> Result<(), Status> {
        let is_it =
            |place: &usize| self.start + place * self.length == address && self.lent >> place & 1 == 1;
        self.lent &= !(1 << (0..self.count).find(is_it).ok_or(Status::InvalidBuffer)?);
        Ok(())
    }
}

impl Config {
    /// A field that is 0 takes its default.
    fn read(fields: [u16; 7], start: usize) -> Result<Self, Status> {
        let [
            idle,
            delimiter_count,
            delimiters,
            transmit_count,
            receive_count,
            transmit_length,
            receive_length,
        ] = fields;
        let or = |field: u16, default| if field == 0 { default } else { usize::from(field) };
        let transmit =
            Pool { start, count: or(transmit_count, 2), length: or(transmit_length, 256), lent: 0 };
        let start = start + transmit.count * transmit.length;
        let receive = Pool { start, count: or(receive_count, 2), length: or(receive_length, 256), lent: 0 };
        let end = start + receive.count * receive.length;
        if transmit.count.max(receive.count) > MOST_BUFFERS || end - transmit.start > BUFFER_BYTES {
            return Err(Status::NoResources);
        }
        let delimiters = delimiters.to_le_bytes().into_iter().take(delimiter_count.into()).collect();
        Ok(Self { idle: or(idle, 4), delimiters, transmit, receive })
    }
}

impl Serial {
    /// Sorts the characters that have come by now into frames, as the driver would have meanwhile.
    fn catch_up(&mut self, now: SimTime) {
        let format = self.uart.format();
        let silence = format.time_of(self.config.idle);
        while let Some(character) = self.uart.take(now) {
            if character.at - self.last_character > silence + format.character_time() {
                self.end_frame();
            }
            self.last_character = character.at;
            self.arriving.bytes.push(character.byte);
            self.arriving.is_damaged |= character.error.is_some();
            if self.arriving.bytes.len() == self.config.receive.length
                || self.config.delimiters.contains(&character.byte)
            {
                self.end_frame();
            }
        }
        let silence_ends = self.last_character + silence;
        let next_has_begun =
            self.uart.next_arrival().is_some_and(|time| time <= silence_ends + format.character_time());
        if now >= silence_ends && !next_has_begun {
            self.end_frame();
        }
        self.sending.retain(|end| *end > now);
    }

    /// With no buffer free the frame is lost, and the next one is marked.
    fn end_frame(&mut self) {
        if self.arriving.bytes.is_empty() {
            return;
        }
        let frame = std::mem::take(&mut self.arriving);
        match self.complete.len() + self.config.receive.lent_count() < self.config.receive.count {
            true => self.complete.push_back(frame),
            false => self.arriving.is_damaged = true,
        }
    }
}

impl FrameLib {
    pub fn receive(&mut self, cx: &mut Context<'_>, port: Port, frame: &[u8]) {
        if let Some(Some(serial)) = self.ports.get_mut(usize::from(port.0).wrapping_sub(1)) {
            serial.catch_up(cx.now);
            serial.uart.receive(cx, frame);
        }
    }

    /// Sends what the scan has written.
    pub fn flush(&mut self, cx: &mut Context<'_>) {
        for serial in self.ports.iter_mut().flatten() {
            serial.outbox.drain(..).for_each(|frame| serial.uart.send(cx, &frame));
        }
    }

    pub fn is_open(&self) -> bool {
        self.ports.iter().any(Option::is_some)
    }

    /// Whether a character has come within so much time.
    pub fn has_heard(&self, now: SimTime, within: SimDuration) -> bool {
        self.ports
            .iter()
            .flatten()
            .any(|serial| serial.last_character > SimTime::ZERO && now - serial.last_character < within)
    }

    pub fn open(&mut self, call: &mut NativeCall<'_>) -> Result<(), Status> {
        let device = call.string(call.get("device") as u32).ok_or(Status::WrongDevice)?;
        let place = DEVICES
            .iter()
            .position(|name| name.eq_ignore_ascii_case(device.trim()))
            .ok_or(Status::WrongDevice)?;
        let format = read_mode(&call.string(call.get("mode") as u32).ok_or(Status::WrongMode)?)?;
        let fields = match call.get("config") as u32 {
            0 => [0; 7],
            address => {
                let (words, _) = call.bytes(address, 14).ok_or(Status::NoResources)?.as_chunks();
                std::array::from_fn(|field| u16::from_le_bytes(words[field]))
            }
        };
        let config = Config::read(fields, image::SYSTEM.start + place * BUFFER_BYTES)?;
        if self.ports[place].is_some() {
            return Err(Status::OpenAlready);
        }
        self.ports[place] = Some(Serial {
            uart: Uart::new(Port(place as u8 + 1), format),
            config,
            arriving: Received::default(),
            last_character: SimTime::ZERO,
            complete: VecDeque::new(),
            sending: VecDeque::new(),
            outbox: Vec::new(),
        });
        call.set("ident", place as u32 + 1);
        Ok(())
    }

    fn port(&mut self, call: &NativeCall<'_>) -> Result<&mut Serial, Status> {
        let port = self.ports.get_mut((call.get("ident") as usize).wrapping_sub(1));
        let serial = port.and_then(Option::as_mut).ok_or(Status::NotOpened)?;
        serial.catch_up(SimTime(call.now_ns));
        Ok(serial)
    }

    pub fn close(&mut self, call: &mut NativeCall<'_>) -> Result<(), Status> {
        self.port(call)?;
        self.ports[call.get("ident") as usize - 1] = None;
        Ok(())
    }

    pub fn read(&mut self, call: &mut NativeCall<'_>) -> Result<(), Status> {
        give(call, 0..0);
        let serial = self.port(call)?;
        // A program that forgets FRM_rbuf holds every buffer in the end, and nothing more can come.
        let has_room = serial.config.receive.lent_count() < serial.config.receive.count;
        let frame =
            serial.complete.pop_front().ok_or(if has_room { Status::NoInput } else { Status::NoBuffer })?;
        let start = serial.config.receive.lend().ok_or(Status::NoBuffer)?.start;
        let buffer = start..start + frame.bytes.len();
        call.memory[buffer.clone()].copy_from_slice(&frame.bytes);
        give(call, buffer);
        if frame.is_damaged { Err(Status::InputError) } else { Ok(()) }
    }

    pub fn release_read(&mut self, call: &mut NativeCall<'_>) -> Result<(), Status> {
        self.port(call)?.config.receive.take_back(call.get("buffer") as usize)
    }

    pub fn get_buffer(&mut self, call: &mut NativeCall<'_>) -> Result<(), Status> {
        give(call, 0..0);
        let Serial { config: Config { transmit, .. }, sending, .. } = self.port(call)?;
        let is_free = transmit.lent_count() + sending.len() < transmit.count;
        give(call, is_free.then(|| transmit.lend()).flatten().ok_or(Status::NoBuffer)?);
        Ok(())
    }

    pub fn write(&mut self, call: &mut NativeCall<'_>) -> Result<(), Status> {
        let serial = self.port(call)?;
        let (address, length) = (call.get("buffer") as usize, call.get("buflng") as usize);
        if length > serial.config.transmit.length {
            return Err(Status::TransmitOverrun);
        }
        serial.config.transmit.take_back(address)?;
        let start = serial.sending.back().copied().unwrap_or(SimTime(call.now_ns));
        serial.sending.push_back(start + serial.uart.format().time_of(length));
        serial.outbox.push(Bytes::from_slice(&call.memory[address..address + length]));
        Ok(())
    }

    pub fn release_unsent(&mut self, call: &mut NativeCall<'_>) -> Result<(), Status> {
        self.port(call)?.config.transmit.take_back(call.get("buffer") as usize)
    }
}

fn give(call: &mut NativeCall<'_>, buffer: Range<usize>) {
    call.set("buffer", buffer.start as u32);
    call.set("buflng", buffer.len() as u32);
}

/// Reads `RS232,9600,N,8,1` or `/PHY=RS232 /BD=9600 /PA=N /DB=8 /SB=1`. What is left out is as there.
fn read_mode(mode: &str) -> Result<Format, Status> {
    const KEYS: [&str; 5] = ["PHY", "BD", "PA", "DB", "SB"];
    let mode = mode.trim().to_uppercase();
    let mut values = ["RS232", "9600", "N", "8", "1"];
    match mode.strip_prefix('/') {
        Some(options) => {
            for option in options.split('/') {
                let (key, value) = option.split_once('=').ok_or(Status::WrongMode)?;
                values[KEYS.iter().position(|known| *known == key.trim()).ok_or(Status::WrongMode)?] =
                    value.trim();
            }
        }
        None => {
            for (place, value) in mode.split(',').enumerate() {
                *values.get_mut(place).ok_or(Status::WrongMode)? = value.trim();
            }
        }
    }
    let ["RS232", baud, parity, data_bits, stop_bits] = values else { return Err(Status::WrongMode) };
    let baud = baud
        .parse()
        .ok()
        .filter(|baud| (Format::MIN_BAUD..=115_200).contains(baud))
        .ok_or(Status::WrongMode)?;
    let parity = match parity {
        "N" => Some(Parity::None),
        "O" => Some(Parity::Odd),
        "E" => Some(Parity::Even),
        _ => None,
    };
    let format = || Format::new(baud, data_bits.parse().ok()?, parity?, stop_bits.parse().ok()?);
    format().ok_or(Status::WrongCharacter)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn a_mode_reads_in_both_forms() {
        let read = |mode| read_mode(mode).map(|format| format.to_string());
        assert_eq!(read("RS232, 1200, n, 7, 1").unwrap(), "1200 Bd 7N1");
        assert_eq!(read("/PHY=RS232 /BD=115200 /DB=8 /PA=E /SB=1").unwrap(), "115200 Bd 8E1");
        assert_eq!(read("RS485,9600,N,8,1"), Err(Status::WrongMode));
        assert_eq!(read("RS232,9600,N,9,1"), Err(Status::WrongCharacter));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn both_forms_of_any_mode_agree(values in ["RS232|RS485", "[0-9]{0,6}", "[NOEX]", "[4-9]", "[0-3]"]) {
            let [wire, baud, parity, data, stop] = &values;
            let options = format!("/SB={stop} /DB={data} /PHY={wire} /BD={baud} /PA={parity}");
            prop_assert_eq!(read_mode(&values.join(",")), read_mode(&options));
        }
    }
}
