//! `labtwin export`.

use std::path::Path;

use labtwin_canopen::{CanopenNode, write_eds};
use labtwin_lab::DIRECTORY_ENDING;
use labtwin_plc::Tecomat;
use labtwin_profibus::dp::{Application, DpSlave, Slave};
use labtwin_profibus::gsd::{Gsd, write_gsd};
use labtwin_profibus::pa::PaDevice;
use labtwin_text::{Diagnostic, Location, save_file, text};

use crate::console::{Stopped, say, warn};
use crate::run_arguments::Programs;

pub fn export(scene: &Path, programs: &Programs, device: &str, file: &Path) -> Result<(), Stopped> {
    let setup = programs.load(scene)?;
    warn(&setup.warnings);
    let lab = setup.start();
    let node = lab.node(lab.find_node(device)?);
    let location = Location::disk(file);
    let content = match location.ending().as_str() {
        "eds" => node.model::<CanopenNode>().map(|node| write_eds(node.description(), &location.name())),
        "pub" => node.model::<Tecomat>().map(Tecomat::public_file).map(|(content, count)| {
            if count == 0 {
                say(Diagnostic::warning(text!("export-nothing-public")));
            }
            content
        }),
        "gsd" => node.model::<DpSlave>().map(gsd_of).or_else(|| node.model::<PaDevice>().map(gsd_of)),
        _ if location.name().to_lowercase().ends_with(DIRECTORY_ENDING) => {
            node.model::<PaDevice>().map(|device| device.application().directory().to_ron())
        }
        _ => None,
    };
    let unfit = || text!("export-unfit", device = device, path = location.to_string());
    let content = content.ok_or_else(|| Diagnostic::error(unfit()).hint(text!("export-hint")))?;
    save_file(file, content.as_bytes()).map_err(Stopped::failed)
}

fn gsd_of<A: Application>(slave: &Slave<A>) -> String {
    write_gsd(&Gsd { ident: slave.application().ident(), ..Gsd::clone(slave.application().gsd()) })
}
