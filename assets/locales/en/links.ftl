url-wrong = `{ $url }` is not a link: { $why }
url-scheme = it does not start with a kind of link
url-too-long = it is longer than { $limit } characters
url-slashes = its host must follow //
url-port = its port must be a number from 1 to 65535
url-host = its host is neither a name nor an address
url-after-port = only options can follow its port, after a ?
url-bus = it must end with the name of the server's bus
url-path = it needs the name of a port or an interface, and a ? before any option
url-option = it has no option `{ $option }`, only { $options }
url-other-option = its only options are { $options }
url-option-twice = `{ $option }` is given twice
url-number = `{ $option }` must be a whole number from { $low } to { $high }
url-switch = `{ $option }` must be true or false
url-parity = parity={ $value } cannot be set, only none, even or odd
url-token = a token has 1 to { $limit } characters
url-form = write { $form }
url-forms = write one of { $forms }

peer-remote = the other end
link-failed = cannot open { $url }: { $cause }
link-port-in-use = port { $port } is in use
link-port-hint = close the program that has it, such as SoftPLC or another labtwin, or choose another port. Port 0 picks a free one
link-low-port-hint = a port below 1024 needs an administrator's rights. Choose a higher one, such as 5020
link-not-our-address = this computer does not have that address
link-address-hint = leave the host out for this computer alone, or write 0.0.0.0 for its whole network
link-host-unknown = the host `{ $host }` cannot be found
link-host-hint = check its spelling, or give its IP address
link-refused = nothing listens there
link-refused-hint = start the server, and check its port
link-unreachable = the host does not answer
link-unreachable-hint = check its address, its cable and the firewall
link-ended = the connection has ended
link-lost = { $url } is lost, and will be tried again: { $cause }
link-back = { $url } is back
link-never-up = no connection was made to { $url }
link-silent = nothing answers at { $url }
link-silent-hint = check the device's power, cable, address and settings

link-no-target = the scene has no bus or device `{ $name }`
link-not-linkable = `{ $name }` cannot have a link
link-wrong-scheme = `{ $name }` takes no { $scheme } link, only { $forms }
link-takers-hint = { $scheme } fits { $names }
link-second-bridge = `{ $bus }` can have only one link to stations outside
link-too-many = a lab can have { $limit } links at most
link-no-test = a { $scheme } link has nothing to ask here

link-status-open = Open
link-state-connecting = Connecting
link-state-connected = Connected
link-state-reconnecting = Lost, reconnecting
link-state-silent = No reply
link-state-listening = Listening
link-state-clients = { $count ->
    [0] Listening
    [one] 1 client
   *[other] { $count } clients
}

serial-missing = there is no such port
serial-ports-hint = plug the adapter in, or choose one of { $ports }
serial-no-ports-hint = this computer has no serial port now: plug the adapter in, and install its driver
serial-busy = another program has the port
serial-busy-hint = close that program, such as Mosaic, a terminal or another labtwin
serial-permission-hint = join the group that owns the port, usually with `sudo usermod -aG dialout $USER`, and log in again
serial-unusable = it does not work as a serial port ({ $cause })
serial-lacks = the port cannot do { $setting }
serial-lacks-hint = choose another setting at both ends, or another adapter
serial-lacks-pty-hint = leave the option out: a pseudo-terminal carries whole bytes, and has no pins
pty-has-path = pty: makes a new pseudo-terminal, so it takes no path
pty-not-here = Windows has no pseudo-terminals
pty-not-here-hint = use tcp-listen://, or serial: with a pair of virtual ports
socketcan-not-here = this system has no SocketCAN
socketcan-not-here-hint = use slcan: or socketcand://. The manual shows how python-can bridges a PEAK, Kvaser or IXXAT adapter
socketcan-module-hint = load its driver with `sudo modprobe can_raw`, or use slcan: or socketcand://
socketcan-missing = there is no such CAN interface
socketcan-missing-hint = plug the adapter in and look for its name with `ip link`, or make a virtual one with `sudo ip link add { $name } type vcan`
socketcan-down = the interface is down
socketcan-down-hint = run `sudo ip link set { $name } up type can bitrate 20000`
socketcan-permission-hint = this user or container may not open CAN sockets: run labtwin outside the sandbox, or give it CAP_NET_RAW

help-ports = List this computer's serial ports
help-test-link = Ask who is at the other end of a link, and change nothing there
help-test-link-link = A bus or a device of the scene, and the link to try for it
