//! `labtwin translator`: the router and the gateway, with no display.

use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use clap::{Args, Subcommand};
use labtwin_core::SimDuration;
use labtwin_epsnet::translator::{LogStyle, Pair};
use labtwin_lab::{RouterFile, parse_pair};
use labtwin_runner::translator::{GatewayOptions, GatewayServer, Router, Traffic, Way, usual_router_file};
use labtwin_text::{Diagnostic, Text, text};

use super::run::on_interrupt;
use crate::console::{Stopped, print, say};

/// How often the log is written, and the configuration looked at.
const PERIOD: Duration = Duration::from_millis(50);
const PAIR_FORM: &str = "PORT=GATEWAY[,STUDENT]";

#[derive(Subcommand)]
pub enum TranslatorCommand {
    #[command(about = text!("help-route").to_string())]
    Route(RouteArguments),
    #[command(about = text!("help-pair").to_string())]
    Pair {
        #[arg(long, value_name = "FILE", help = text!("help-route-config").to_string())]
        config: Option<PathBuf>,
        #[arg(value_name = PAIR_FORM, value_parser = pair, help = text!("help-pair-pairs").to_string())]
        pairs: Vec<Pair>,
    },
    #[command(about = text!("help-gateway").to_string())]
    Gateway(GatewayArguments),
}

#[derive(Args)]
pub struct RouteArguments {
    #[arg(long, value_name = "FILE", help = text!("help-route-config").to_string())]
    config: Option<PathBuf>,
    #[arg(long, value_name = "IP", value_parser = RouterFile::parse_host, help = text!("help-route-host").to_string())]
    host: Option<IpAddr>,
    #[arg(long = "pair", value_name = PAIR_FORM, value_parser = pair, help = text!("help-route-pair").to_string())]
    pairs: Vec<Pair>,
    #[arg(long, value_name = "decoded|hex|decimal|off", help = text!("help-translator-log").to_string())]
    log: Option<LogStyle>,
}

#[derive(Args)]
pub struct GatewayArguments {
    #[arg(long, value_name = "URL", help = text!("help-gateway-listen").to_string())]
    listen: String,
    #[arg(long, value_name = "URL", help = text!("help-gateway-serial").to_string())]
    serial: String,
    #[arg(long, value_name = "TIME", default_value = "500ms", help = text!("help-gateway-timeout").to_string())]
    timeout: SimDuration,
    #[arg(long, value_name = "TIME", default_value = "100ms", help = text!("help-gateway-interval").to_string())]
    read_interval: SimDuration,
    #[arg(long, value_name = "decoded|hex|decimal|off", default_value = "decoded", help = text!("help-translator-log").to_string())]
    log: LogStyle,
}

fn pair(written: &str) -> Result<Pair, Text> {
    let (port, ends) = written.split_once('=').ok_or_else(|| text!("url-form", form = PAIR_FORM))?;
    let (gateway, student) = ends.split_once(',').unwrap_or((ends, ""));
    parse_pair(port, gateway, student)
}

pub fn run(command: &TranslatorCommand) -> Result<(), Stopped> {
    match command {
        TranslatorCommand::Route(arguments) => route(arguments),
        TranslatorCommand::Gateway(arguments) => gateway(arguments),
        TranslatorCommand::Pair { config, pairs } => {
            let path = config.clone().unwrap_or_else(usual_router_file);
            let mut file = RouterFile::load(&path)?;
            pairs.iter().try_for_each(|pair| file.put(*pair))?;
            if !pairs.is_empty() {
                file.save(&path).map_err(Stopped::failed)?;
            }
            file.pairs.iter().for_each(print);
            Ok(())
        }
    }
}

impl RouteArguments {
    /// The file, with the options in place of its parts.
    fn read(&self, path: &Path) -> Result<RouterFile, Diagnostic> {
        let mut file = RouterFile::load(path)?;
        (file.host, file.log) = (self.host.unwrap_or(file.host), self.log.unwrap_or(file.log));
        if !self.pairs.is_empty() {
            Pair::check_all(&self.pairs)?;
            file.pairs.clone_from(&self.pairs);
        }
        Ok(file)
    }
}

fn interrupts() -> Receiver<()> {
    let (interrupt, interrupted) = mpsc::channel();
    on_interrupt(move || interrupt.send(()).unwrap_or_default());
    interrupted
}

fn goes_on(interrupted: &Receiver<()>) -> bool {
    interrupted.recv_timeout(PERIOD) == Err(RecvTimeoutError::Timeout)
}

fn route(arguments: &RouteArguments) -> Result<(), Stopped> {
    let (interrupted, path) = (interrupts(), arguments.config.clone().unwrap_or_else(usual_router_file));
    let stamp = || std::fs::metadata(&path).ok().map(|file| (file.modified().ok(), file.len()));
    let (mut seen, mut file) = (stamp(), arguments.read(&path)?);
    if seen.is_none() && arguments.pairs.is_empty() {
        let missing = Diagnostic::warning(text!("router-no-file", path = path.display().to_string()));
        say(missing.hint(text!("router-no-file-hint")));
    }
    let (tap, mut traffic) = Traffic::open();
    let mut router = Router::new(tap);
    let ports: Result<Vec<_>, _> = router.set(file.host, &file.pairs).into_iter().collect();
    router.loopback_warning().into_iter().for_each(say);
    ports.map_err(Stopped::failed)?.iter().for_each(|url| say(format!("link router ready at {url}")));
    while goes_on(&interrupted) {
        print_traffic(&mut traffic, file.log);
        // An editor that saves by renaming leaves a moment with no file.
        if let now @ Some(_) = stamp()
            && std::mem::replace(&mut seen, now) != now
        {
            match arguments.read(&path) {
                Ok(changed) => {
                    file = changed;
                    for news in router.set(file.host, &file.pairs) {
                        say(news.map_or_else(
                            |problem| problem.to_string(),
                            |url| format!("link router ready at {url}"),
                        ));
                    }
                    say(text!(
                        "router-reloaded",
                        count = file.pairs.iter().filter(|pair| pair.gateway.is_some()).count()
                    ));
                }
                Err(problem) => say(format!("{problem}\n{}", text!("router-keeps-pairs"))),
            }
        }
    }
    print_traffic(&mut traffic, file.log);
    for port in router.ports().iter().filter(|port| port.route.requests + port.route.dropped > 0) {
        let route = &port.route;
        say(text!(
            "router-summary",
            port = port.url.port.to_string(),
            requests = route.requests,
            replies = route.replies,
            dropped = route.dropped
        ));
    }
    Ok(())
}

fn gateway(arguments: &GatewayArguments) -> Result<(), Stopped> {
    let &GatewayArguments { ref listen, ref serial, timeout, read_interval, log } = arguments;
    let options = GatewayOptions { listen: listen.parse()?, serial: serial.parse()?, timeout, read_interval };
    let (interrupted, (tap, mut traffic)) = (interrupts(), Traffic::open());
    let server = GatewayServer::start(&options, tap)?;
    server.loopback_warning().into_iter().for_each(say);
    say(format!("link serial ready at {}\nlink gateway ready at {}", server.serial, server.listen));
    let mut was_down = false;
    while goes_on(&interrupted) {
        print_traffic(&mut traffic, log);
        let line = server.counts().line;
        match (std::mem::replace(&mut was_down, line.down_since.is_some()), line.down_since.and(line.problem))
        {
            (false, Some(problem)) => say(Diagnostic::warning(problem.message)),
            (true, None) => say(text!("link-back", url = server.serial.to_string())),
            _ => {}
        }
    }
    print_traffic(&mut traffic, log);
    let counts = server.counts();
    say(text!(
        "gateway-summary",
        replies = counts.replies,
        timeouts = counts.timeouts,
        dropped = counts.dropped
    ));
    Ok(())
}

fn print_traffic(traffic: &mut Traffic, style: LogStyle) {
    let mut lines = String::new();
    for (passage, words) in traffic.take(style).into_iter().filter(|_| style != LogStyle::Off) {
        let (sign, why) = match &passage.way {
            Way::Onward => ('>', String::new()),
            Way::Back => ('<', String::new()),
            Way::Dropped(why) => ('x', format!("({why}) ")),
        };
        lines += &format!(
            "{:.3} {} {} {sign} {why}{words}\n",
            passage.time.as_secs_f64(),
            passage.port,
            passage.peer
        );
    }
    if !lines.is_empty() {
        print(lines.trim_end());
    }
    if let count @ 1.. = traffic.take_skipped()
        && style != LogStyle::Off
    {
        say(text!("translator-skipped", count = count));
    }
}
