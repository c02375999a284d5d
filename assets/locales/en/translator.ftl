route-unpaired = this port has no gateway
route-other-student = this port is for { $student }
route-short = it is too short for EPSNET
route-unasked = nobody waits for this reply
gateway-full = too many requests wait for the line
gateway-late = nobody waits for this frame
gateway-stale = it has waited for the line too long
gateway-silent = the PLC has not answered in { $millis } ms
translator-log-style = `{ $written }` is no style of log. Write decoded, hex, decimal or off
translator-not-an-ip = `{ $written }` is not an IP address, such as 192.168.1.20

network-kind = Ethernet
network-full = lost: too many datagrams are on their way
network-noise = lost: noise has spoiled its checksum
network-field-from = From
network-field-to = To
network-field-ports = Ports
network-field-header = EPSNET header
network-field-frames = Frames
student-pc-kind = Student's PC { $address }, set to { $router }
router-kind = Translator router { $address }
router-status = { $count ->
    [one] 1 pair
   *[other] { $count } pairs
}
router-pairs = Pairs
router-column-port = Port
router-column-student = Student
router-column-gateway = Gateway
router-column-requests = Requests
router-column-replies = Replies
router-column-dropped = Dropped
gateway-kind = Translator gateway { $address }
gateway-status-idle = Idle
tag-router-pairs = Ports that have a gateway
tag-router-replies = Replies passed back to students
tag-router-gateway = The IP address of the gateway behind port { $port }. Empty: not paired
tag-router-student = The only IP address that may use port { $port }. Empty: any
tag-gateway-replies = Datagrams answered
tag-gateway-timeouts = Requests that the PLC left unanswered
tag-translator-dropped = Datagrams and frames that went nowhere

translator-not-a-port = `{ $written }` is not a port from 1 to 65535
router-too-many = a router has { $limit } pairs at most
router-port-twice = two pairs have port { $port }
router-loopback = the router listens on loopback only, so no other computer can reach it
router-loopback-hint = for the whole network, make its host 0.0.0.0
router-no-file = there is no { $path } yet, so no port is paired
router-no-file-hint = pair one with `labtwin translator pair 61600=GATEWAY`. The router follows the file while it runs
router-reloaded = the configuration has changed. { $count ->
        [one] 1 port is
       *[other] { $count } ports are
    } paired
router-keeps-pairs = the router goes on with the pairs that it has
router-summary = port { $port }: { $requests ->
    [one] 1 request
   *[other] { $requests } requests
}, { $replies ->
    [one] 1 reply
   *[other] { $replies } replies
}, { $dropped } dropped
gateway-loopback = the gateway listens on loopback only, so no other computer can reach it
gateway-wrong-link = a gateway cannot use { $url } there
gateway-summary = { $replies ->
    [one] 1 reply
   *[other] { $replies } replies
}, { $timeouts ->
    [one] 1 timeout
   *[other] { $timeouts } timeouts
}, { $dropped } dropped
translator-skipped = { $count ->
    [one] 1 line was
   *[other] { $count } lines were
} left out of the log, which could not keep up

help-translator = Let Mosaic on any PC reach a Tecomat that has only a serial line
help-route = Pass each student's datagrams to their gateway, and the replies back
help-route-config = The router's configuration. The default is translator.ron in your settings folder
help-route-host = The address to listen on: 0.0.0.0 for the whole network
help-route-pair = A pair for this run, in place of those of the configuration. May repeat
help-pair = Change pairs in the configuration, which a running router follows, and list them
help-pair-pairs = A port with its gateway, and perhaps the only student who may use it. PORT= unpairs it
help-translator-log = How to show the traffic
help-gateway = Put datagrams on a PLC's serial line, and send its replies back
help-gateway-listen = Where clients reach it, such as udp-listen://0.0.0.0:61682
help-gateway-serial = The PLC's port, such as serial:COM3?baud=19200&parity=even&stop=1
help-gateway-timeout = How long the PLC may take to answer
help-gateway-interval = The longest pause inside a frame
