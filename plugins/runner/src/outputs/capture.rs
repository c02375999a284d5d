//! One bus's traffic, as pcapng or as text.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use labtwin_core::decode::{Decoder, hex};
use labtwin_core::{FrameRecord, Node};
use labtwin_text::{Location, PendingFile, Text, text};
use pcap_file::pcapng::PcapNgWriter;
use pcap_file::pcapng::blocks::enhanced_packet::EnhancedPacketBlock;
use pcap_file::pcapng::blocks::interface_description::{
    InterfaceDescriptionBlock, InterfaceDescriptionOption, InterfaceTsResolution,
};

enum Writer {
    Pcapng(PcapNgWriter<BufWriter<PendingFile>>),
    Log(BufWriter<PendingFile>),
}

pub struct Capture {
    path: PathBuf,
    bus_name: Arc<str>,
    decoder: Arc<dyn Decoder>,
    previous: Option<FrameRecord>,
    /// The first error ends the writing.
    writer: io::Result<Writer>,
}

impl Capture {
    pub fn create(path: &Path, bus: &Node) -> Result<Self, Text> {
        let decoder = bus.decoder().expect("a bus has a decoder");
        let file = || PendingFile::create(path).map(BufWriter::new);
        let writer = match Location::disk(path).ending().as_str() {
            "pcapng" => start_pcapng(file()?, bus.name(), decoder.link_type()).map(Writer::Pcapng),
            "log" => Ok(Writer::Log(file()?)),
            _ => return Err(text!("option-capture-ending", path = path.display().to_string())),
        };
        Ok(Self { path: path.to_owned(), bus_name: Arc::clone(bus.name()), decoder, previous: None, writer })
    }

    pub fn write(&mut self, frame: &FrameRecord, sender: &str) {
        let written = match &mut self.writer {
            Ok(Writer::Pcapng(writer)) => {
                let data = self.decoder.packet(frame);
                let packet = EnhancedPacketBlock {
                    interface_id: 0,
                    timestamp: frame.start.elapsed().into(),
                    original_len: data.len() as u32,
                    data,
                    options: Vec::new(),
                };
                writer.write_pcapng_block(packet).map(drop).map_err(io::Error::other)
            }
            Ok(Writer::Log(writer)) if let Some(line) = self.decoder.log_line(&self.bus_name, frame) => {
                writeln!(writer, "{line}")
            }
            Ok(Writer::Log(writer)) => {
                let decoded = self.decoder.decode(frame, self.previous.as_ref());
                let problem =
                    frame.problem.as_ref().map_or_else(String::new, |problem| format!(" ({problem})"));
                let (start, bytes, service, summary) =
                    (frame.start, hex(&frame.bytes), decoded.service, decoded.summary);
                writeln!(writer, "{start:.6}\t{sender}\t{bytes}\t{service}\t{summary}{problem}")
            }
            Err(_) => return,
        };
        self.previous = Some(frame.clone());
        if let Err(error) = written {
            self.writer = Err(error);
        }
    }

    pub fn finish(self) -> Result<(), Text> {
        let file = self.writer.and_then(|writer| {
            let buffered = match writer {
                Writer::Pcapng(writer) => writer.into_inner(),
                Writer::Log(writer) => writer,
            };
            buffered.into_inner().map_err(io::IntoInnerError::into_error)
        });
        file.map_err(|error| PendingFile::failure(&self.path, &error))?.finish()
    }
}

/// Writes one bus's frames, each with its sender's name, as `--capture` does.
pub fn save_frames<'a>(
    path: &Path,
    bus: &Node,
    frames: impl Iterator<Item = (&'a FrameRecord, &'a str)>,
) -> Result<(), Text> {
    let mut capture = Capture::create(path, bus)?;
    frames.for_each(|(frame, sender)| capture.write(frame, sender));
    capture.finish()
}

fn start_pcapng<W: Write>(file: W, bus: &str, link_type: u32) -> io::Result<PcapNgWriter<W>> {
    let mut writer = PcapNgWriter::new(file).map_err(io::Error::other)?;
    let options = vec![
        InterfaceDescriptionOption::IfName(bus.into()),
        InterfaceDescriptionOption::IfTsResol(InterfaceTsResolution::NANO),
    ];
    let interface = InterfaceDescriptionBlock { linktype: link_type.into(), snaplen: 0, options };
    writer.write_pcapng_block(interface).map_err(io::Error::other)?;
    Ok(writer)
}
