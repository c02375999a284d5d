//! One pair of the router.

use std::collections::VecDeque;
use std::net::{IpAddr, SocketAddr};

use labtwin_core::Peer;
use labtwin_text::text;

use super::Event;
use crate::datagram::HEADER_LENGTH;

/// A router has so many pairs at most.
pub const MAX_PAIRS: usize = 64;
/// So many requests are remembered, answered or not.
const REMEMBERED: usize = 256;

/// Who may use one of the router's ports, and where it leads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pair {
    /// The router's UDP port.
    pub port: u16,
    /// Only this computer may use it, if one is named.
    pub student: Option<IpAddr>,
    /// Without one, the port is not paired.
    pub gateway: Option<SocketAddr>,
}

/// `PORT=GATEWAY,STUDENT`, as the command line takes it.
impl std::fmt::Display for Pair {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}=", self.port)?;
        self.gateway.iter().try_for_each(|gateway| write!(f, "{gateway}"))?;
        self.student.iter().try_for_each(|student| write!(f, ",{student}"))
    }
}

impl Pair {
    /// Says why one router cannot have these pairs.
    pub fn check_all(pairs: &[Self]) -> Result<(), labtwin_text::Text> {
        if pairs.len() > MAX_PAIRS {
            return Err(text!("router-too-many", limit = MAX_PAIRS));
        }
        let is_repeated = |(place, pair): &(usize, &Self)| {
            pair.port != 0 && pairs[..*place].iter().any(|other| other.port == pair.port)
        };
        pairs
            .iter()
            .enumerate()
            .find(is_repeated)
            .map_or(Ok(()), |(_, pair)| Err(text!("router-port-twice", port = pair.port.to_string())))
    }
}

/// Sends each reply to the one who asked. It changes a request's number only where another sender has used it.
#[derive(Debug, Clone, Hash)]
pub struct Route {
    pair: Pair,
    passed: VecDeque<Passed>,
    spare_number: u16,
    /// Requests passed on.
    pub requests: u64,
    /// Replies passed back.
    pub replies: u64,
    /// Datagrams that went nowhere.
    pub dropped: u64,
}

#[derive(Debug, Clone, Hash)]
struct Passed {
    sender: Peer,
    own_number: [u8; 2],
    number: [u8; 2],
    is_answered: bool,
}

impl Route {
    /// A route that has passed nothing.
    pub fn new(pair: Pair) -> Self {
        Self { pair, passed: VecDeque::new(), spare_number: 0, requests: 0, replies: 0, dropped: 0 }
    }

    /// How it is set.
    pub fn pair(&self) -> Pair {
        self.pair
    }

    /// Replies that are still on their way reach nobody.
    pub fn change(&mut self, pair: Pair) {
        if std::mem::replace(&mut self.pair, pair) != pair {
            self.passed.iter_mut().for_each(|passed| passed.is_answered = true);
        }
    }

    fn refuse(&mut self, bytes: &[u8], why: labtwin_text::Text) -> Event {
        self.dropped += 1;
        Event::Dropped(bytes.to_vec(), why)
    }

    /// A datagram has come to the pair's port.
    pub fn request(&mut self, sender: Peer, bytes: &[u8]) -> Event {
        let computer = sender.address().map(|address| address.ip().to_canonical());
        match self.pair {
            Pair { gateway: None, .. } => return self.refuse(bytes, text!("route-unpaired")),
            Pair { student: Some(student), .. } if computer != Some(student) => {
                return self.refuse(bytes, text!("route-other-student", student = student.to_string()));
            }
            _ if bytes.len() <= HEADER_LENGTH => return self.refuse(bytes, text!("route-short")),
            _ => {}
        }
        if self.passed.len() == REMEMBERED {
            self.passed.pop_front();
        }
        let own_number = [bytes[0], bytes[1]];
        let mut number = own_number;
        let is_anothers = |passed: &Passed| (passed.sender, passed.own_number) != (sender, own_number);
        while self.passed.iter().any(|passed| passed.number == number && is_anothers(passed)) {
            self.spare_number = self.spare_number.wrapping_sub(1);
            number = self.spare_number.to_le_bytes();
        }
        self.passed.push_back(Passed { sender, own_number, number, is_answered: false });
        self.requests += 1;
        Event::Onward([&number, &bytes[2..]].concat())
    }

    /// A datagram has come from the pair's gateway.
    pub fn reply(&mut self, bytes: &[u8]) -> Event {
        let asked =
            self.passed.iter_mut().find(|passed| !passed.is_answered && bytes.starts_with(&passed.number));
        let Some(passed) = asked else { return self.refuse(bytes, text!("route-unasked")) };
        passed.is_answered = true;
        self.replies += 1;
        Event::Back(passed.sender, [&passed.own_number, &bytes[2..]].concat())
    }
}
