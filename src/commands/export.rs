//! `labtwin export`.

use std::path::Path;

use labtwin_canopen::{CanopenNode, write_eds};
use labtwin_plc::Tecomat;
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
        _ => None,
    };
    let unfit = || text!("export-unfit", device = device, path = location.to_string());
    let content = content.ok_or_else(|| Diagnostic::error(unfit()).hint(text!("export-hint")))?;
    save_file(file, content.as_bytes()).map_err(Stopped::failed)
}
