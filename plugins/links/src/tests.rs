//! The transports, against the standard library's sockets.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream, UdpSocket};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use labtwin_core::{LinkEvent, Peer};

use super::*;

const PATIENCE: Duration = Duration::from_secs(60);

struct Rig {
    link: Transport,
    arrivals: Receiver<Arrival>,
}

impl Rig {
    fn open(url: &str) -> Self {
        let (arrived, arrivals) = channel();
        let endpoint = Endpoint::bind_line(&url.parse().unwrap(), LineSettings::even(19_200)).unwrap();
        Self { link: endpoint.open(move |arrival| drop(arrived.send(arrival))), arrivals }
    }

    fn next(&self) -> LinkEvent {
        self.arrivals.recv_timeout(PATIENCE).unwrap().event
    }

    fn client(&self) -> (TcpStream, Peer) {
        let stream = TcpStream::connect(self.link.url().address()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let LinkEvent::Connected(peer) = self.next() else { panic!("a client is announced first") };
        (stream, peer)
    }

    fn wait_until(&self, mut holds: impl FnMut(LinkState) -> bool) {
        let start = Instant::now();
        while !holds(self.link.state()) {
            assert!(start.elapsed() < PATIENCE, "{:?}", self.link.state());
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}

fn rest_of(mut stream: TcpStream) -> Vec<u8> {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes).unwrap();
    bytes
}

#[test]
fn a_tcp_link_connects_again_and_sends_nothing_stale() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let rig = Rig::open(&format!("tcp://{}", server.local_addr().unwrap()));
    server.accept().unwrap().0.write_all(b"a").unwrap();
    let remote = Peer::Remote;
    assert_eq!(
        [rig.next(), rig.next()],
        [LinkEvent::Connected(remote), LinkEvent::Bytes(remote, b"a".to_vec())]
    );
    // While this arrival is held, the link does not go on to the next connection.
    let lost = rig.arrivals.recv_timeout(PATIENCE).unwrap();
    assert_eq!(lost.event, LinkEvent::Disconnected(remote));
    rig.link.send(remote, b"stale");
    drop(lost);
    assert_eq!(rig.next(), LinkEvent::Connected(remote));
    let state = rig.link.state();
    assert_eq!((state.connections, state.errors, state.dropped, state.down_since), (2, 1, 1, None));
    rig.link.send(remote, b"last");
    rig.link.close();
    assert_eq!(rest_of(server.accept().unwrap().0), b"last");
}

#[test]
fn a_listener_turns_away_one_client_too_many_and_hangs_up_after_its_bytes() {
    let rig = Rig::open("tcp-listen://:0");
    let mut clients: Vec<_> = (0..MAX_CLIENTS).map(|_| rig.client()).collect();
    assert_eq!(rest_of(TcpStream::connect(rig.link.url().address()).unwrap()), b"");
    rig.wait_until(|state| (state.peers, state.dropped) == (MAX_CLIENTS, 1));
    let (stream, peer) = clients.swap_remove(3);
    rig.link.send(peer, b"bye");
    rig.link.hang_up(peer);
    assert_eq!((rest_of(stream), rig.next()), (b"bye".to_vec(), LinkEvent::Disconnected(peer)));
}

#[test]
fn a_client_that_stalls_loses_only_its_own_bytes() {
    let rig = Rig::open("tcp-listen://:0");
    let ((_stalled, slow), (mut stream, quick)) = (rig.client(), rig.client());
    while rig.link.state().dropped == 0 {
        rig.link.send(slow, &[0; 4096]);
    }
    rig.link.send(quick, b"ok");
    let mut heard = [0; 2];
    stream.read_exact(&mut heard).unwrap();
    assert_eq!(&heard, b"ok");
}

#[test]
fn a_client_that_floods_has_few_arrivals_waiting_before_the_next_one() {
    let rig = Rig::open("tcp-listen://:0");
    let ((mut flood, _), (mut stream, quiet)) = (rig.client(), rig.client());
    flood.write_all(&[0; 40_000]).unwrap();
    rig.wait_until(|state| state.received > 16_000);
    stream.write_all(b"me").unwrap();
    let held: Vec<Arrival> = (0..9).map(|_| rig.arrivals.recv_timeout(PATIENCE).unwrap()).collect();
    assert_eq!(held[8].event, LinkEvent::Bytes(quiet, b"me".to_vec()));
}

#[test]
fn datagrams_that_nobody_takes_are_dropped_and_counted() {
    let (rig, socket) = (Rig::open("udp-listen://:0"), UdpSocket::bind("127.0.0.1:0").unwrap());
    rig.wait_until(|state| {
        (0..50).for_each(|_| drop(socket.send_to(b"x", rig.link.url().address())));
        state.dropped > 0
    });
    let held: Vec<Arrival> = rig.arrivals.try_iter().collect();
    assert_eq!(held.len(), 256);
    assert_eq!(held[0].event, LinkEvent::Bytes(Peer::Sender(socket.local_addr().unwrap()), b"x".to_vec()));
}

#[test]
fn a_missing_port_gets_the_fix() {
    let folder = tempfile::tempdir().unwrap();
    let url = format!("serial:{}", folder.path().join("COM99").display());
    let shown = Client::open(&url.parse().unwrap()).err().unwrap().to_string();
    assert!(shown.contains("no such port") && shown.contains("plug"), "{shown}");
}

#[cfg(unix)]
#[test]
fn an_unplugged_port_is_opened_again() {
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().join("adapter");
    let plug_in = || {
        let far = Rig::open("pty:");
        std::os::unix::fs::symlink(&far.link.url().path, &name).unwrap();
        assert_eq!(far.next(), LinkEvent::Connected(Peer::Remote));
        far
    };
    let far = plug_in();
    let near = Rig::open(&format!("serial:{}", name.display()));
    assert_eq!(near.next(), LinkEvent::Connected(Peer::Remote));
    std::fs::remove_file(&name).unwrap();
    far.link.close();
    assert_eq!(near.next(), LinkEvent::Disconnected(Peer::Remote));
    near.wait_until(|state| {
        state.problem.is_some_and(|problem| problem.to_string().contains("no such port"))
    });
    let far = plug_in();
    assert_eq!(near.next(), LinkEvent::Connected(Peer::Remote));
    // A terminal that is not raw would change or swallow each of these.
    for byte in [b'\r', b'\n', 0x03, 0x11, 0xFF] {
        near.link.send(Peer::Remote, &[byte]);
        assert_eq!(far.next(), LinkEvent::Bytes(Peer::Remote, vec![byte]));
        far.link.send(Peer::Remote, &[byte]);
        assert_eq!(near.next(), LinkEvent::Bytes(Peer::Remote, vec![byte]));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_setting_that_the_port_lacks_is_refused_by_name() {
    let far = Rig::open("pty:");
    for setting in ["parity=odd", "data=7", "rts=false"] {
        let url = format!("serial:{}?{setting}", far.link.url().path).parse().unwrap();
        let shown = Client::open(&url).err().unwrap().to_string();
        assert!(shown.contains(&format!("the port cannot do {setting}")), "{shown}");
    }
}
