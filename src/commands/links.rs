//! `labtwin ports` and `labtwin test-link`.

use std::path::Path;

use labtwin_links::serial_ports;
use labtwin_runner::Link;
use labtwin_text::text;

use crate::console::{Stopped, print, print_columns, say};
use crate::run_arguments::Programs;

pub fn ports() -> Result<(), Stopped> {
    let ports = serial_ports();
    if ports.is_empty() {
        say(text!("serial-no-ports-hint"));
    }
    print_columns(ports.into_iter().map(|port| [port.name, port.product]).collect());
    Ok(())
}

pub fn test(scene: &Path, programs: &Programs, link: &str) -> Result<(), Stopped> {
    let setup = programs.load(scene)?;
    let (target, url) = link
        .split_once('=')
        .filter(|(target, _)| !target.contains(':'))
        .ok_or_else(|| text!("url-form", form = "BUS=URL"))?;
    let (target, url) = (target.trim(), url.parse()?);
    Link::plan(&setup, target, &url, "")?;
    Link::test(&setup, target, &url).map_err(Stopped::failed)?.iter().for_each(print);
    Ok(())
}
