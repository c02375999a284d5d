//! `labtwin epsnet`: a client for any EPSNET PLC.

use clap::{Args, Subcommand};
use labtwin_core::{Bytes, SimDuration, Value};
use labtwin_epsnet::{Address, Bit, Block, Identity, Reply, Request, STATUS_RUN, Width};
use labtwin_fdl::{MAX_ADDRESS, MAX_DATA};
use labtwin_links::{Client, LinkUrl, Scheme};
use labtwin_runner::EpsnetClient;
use labtwin_text::{Text, text};

use crate::console::{Stopped, print};

#[derive(Args)]
pub struct EpsnetArguments {
    #[command(subcommand)]
    action: Action,
    #[arg(long, global = true, value_name = "N", default_value_t = 0, help = text!("help-epsnet-address").to_string(),
        value_parser = clap::value_parser!(u8).range(..=i64::from(MAX_ADDRESS)))]
    address: u8,
    #[arg(long, global = true, value_name = "TIME", default_value = "500ms", help = text!("help-epsnet-timeout").to_string())]
    timeout: SimDuration,
}

#[derive(Subcommand)]
enum Action {
    #[command(about = text!("help-epsnet-ident").to_string())]
    Ident { url: String },
    #[command(about = text!("help-epsnet-read").to_string())]
    Read {
        url: String,
        #[arg(value_name = "ADDRESS")]
        first: Address,
        #[arg(default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=65_536))]
        count: u32,
    },
    #[command(about = text!("help-epsnet-write").to_string())]
    Write {
        url: String,
        #[arg(value_name = "ADDRESS=VALUE", required = true, value_parser = write_request)]
        writes: Vec<Request>,
    },
    #[command(about = text!("help-epsnet-status").to_string())]
    Status { url: String },
    #[command(about = text!("help-epsnet-run").to_string())]
    Run { url: String },
    #[command(about = text!("help-epsnet-halt").to_string())]
    Halt { url: String },
}

/// A bit goes by WRITEB, so that its neighbours stay as they are.
fn write_request(written: &str) -> Result<Request, Text> {
    let (address, value) = written.split_once('=').ok_or_else(|| text!("option-needs-pair"))?;
    let Address { area, index, width } = address.trim().parse()?;
    let value = width.value_type().parse(value)?;
    if let Width::Bit(bit) = width {
        return Ok(Request::WriteBits(vec![(Bit { area, index, bit }, value.is_true())]));
    }
    let mut bytes = Bytes::from_elem(0, width.bytes());
    width.write(&mut bytes, &value);
    Ok(Request::WriteBytes(vec![(Block { area, index, count: width.bytes() as u8 }, bytes)]))
}

pub fn ask(arguments: &EpsnetArguments) -> Result<(), Stopped> {
    let (Action::Ident { url }
    | Action::Read { url, .. }
    | Action::Write { url, .. }
    | Action::Status { url }
    | Action::Run { url }
    | Action::Halt { url }) = &arguments.action;
    // The URL of a listener's "ready" line can be pasted as it is.
    let url = url.parse::<LinkUrl>()?.counterpart();
    let schemes = [Scheme::Udp, Scheme::Tcp, Scheme::Serial];
    if !schemes.contains(&url.scheme) {
        return Err(text!("url-forms", forms = schemes.map(Scheme::form).join(", ")).into());
    }
    let client = Client::open_line(&url, EpsnetClient::LINE).map_err(Stopped::failed)?;
    let mut plc = EpsnetClient::new(&client, arguments.address, arguments.timeout);
    let mut ask = |request: &Request| plc.ask(request).map_err(Stopped::failed);
    match &arguments.action {
        Action::Ident { .. } => {
            if let Reply::Identity(Identity(fields)) = ask(&Request::Ident)? {
                let names = ["cpu", "protocol", "structure", "firmware"];
                names.iter().zip(fields).for_each(|(name, field)| print(format!("{name}={}", field.trim())));
            }
        }
        Action::Read { first, count, .. } => print_values(&mut plc, *first, *count as usize)?,
        Action::Write { writes, .. } => writes.iter().try_for_each(|write| ask(write).map(drop))?,
        Action::Status { .. } => {
            print(format!("running={}", Value::from(plc.is_running().map_err(Stopped::failed)?)))
        }
        Action::Run { .. } => drop(ask(&Request::MaskControl { and: u16::MAX, or: STATUS_RUN })?),
        Action::Halt { .. } => drop(ask(&Request::MaskControl { and: !STATUS_RUN, or: 0 })?),
    }
    Ok(())
}

fn print_values(plc: &mut EpsnetClient<'_>, first: Address, count: usize) -> Result<(), Stopped> {
    let past_the_end = || text!("client-past-the-end", count = count, address = first.to_string());
    let addresses: Option<Vec<Address>> = (0..count).map(|steps| first.advanced(steps)).collect();
    let addresses = addresses.ok_or_else(past_the_end)?;
    let end = usize::from(addresses[count - 1].index) + first.width.bytes();
    let mut memory = Vec::new();
    for start in (usize::from(first.index)..end).step_by(MAX_DATA) {
        let index = start.try_into().map_err(|_| past_the_end())?;
        let block = Block { area: first.area, index, count: (end - start).min(MAX_DATA) as u8 };
        memory.extend(
            plc.read(&Request::ReadBytes { blocks: vec![block], clear: false }).map_err(Stopped::failed)?,
        );
    }
    for address in addresses {
        print(format!(
            "{address}={}",
            address.width.read(&memory[usize::from(address.index - first.index)..])
        ));
    }
    Ok(())
}
