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
