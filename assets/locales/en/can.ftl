can-kind = CAN bus, { $rate } kbit/s
can-status-bus-off = Bus-off

can-frame-unreadable = `{ $written }` is not a CAN frame: { $why }
can-frame-form = write ID#DATA in hex, such as 602#4041600000000000, 080# or 702#R
can-frame-id = the identifier is up to 7FF, or up to 1FFFFFFF with more than 3 digits
can-frame-data = the data are up to 8 pairs of hex digits, or R and a length for a remote frame

can-lost = lost: { $cause }
can-cut = the cable is cut
can-noise = noise flipped a bit
can-no-terminator = the bus has no terminator
can-termination = the terminators load the bus with { $ohms } Ω, outside 45 to 70 Ω
can-termination-hint = a CAN bus needs one 120 Ω terminator at each of its two ends
can-bit-rates = the bit rates differ: { $one } runs at { $rate } bit/s and { $other } at { $other_rate } bit/s
can-unacknowledged = nobody acknowledges the frames of { $sender }
can-unacknowledged-hint = a frame is repeated until another station with power and an open controller hears it
can-same-identifier = { $one } and { $other } send the same identifier with different data
can-same-node-id = { $one } and { $other } both have node-ID { $id }
can-bus-off = { $name } is bus-off after too many errors
can-no-such-node = no node has ID { $id }
can-no-such-node-unpowered = no node with ID { $id } is on the bus (without power: { $names })
can-node-starting = { $name } is not on the bus yet

can-explain-no-frame = Not a CAN frame
can-explain-extended = Extended frame, which CANopen does not use
can-explain-remote = Asks for the data of { $id }h
can-explain-unassigned = An identifier that CANopen does not assign
can-field-id = Identifier
can-field-id-remote = { $id }h, remote
can-field-length = Length (DLC)
can-field-data = Data
can-field-outcome = Outcome
can-field-unacknowledged = Not acknowledged
can-field-destroyed = Destroyed by an error flag

tag-can-terminators = How many terminators the bus has
tag-can-terminator-ohms = Resistance of each terminator
tag-can-bit-rate = Its bit rate, from 10000, or 0 for the bus's own
tag-can-tx-errors = Transmit error counter: error passive from 128, bus-off from 256
tag-can-rx-errors = Receive error counter: error passive from 128

tool-kind = CANopen tool
tool-status-silent = Silent until used
tool-status-idle = On the bus
tool-status-busy = Waiting for a node
tool-no-power = the tool has no power
tool-closed = the tool is off the bus
tool-too-many = the tool has { $most } orders waiting already
tool-entry-form = `{ $written }` names no entry: write NODE:INDEX or NODE:INDEX:SUB, such as 2:6041 or 2:1018:01, with a node-ID from 1 to 127
tool-write-form = `{ $written }` has no value: write NODE:INDEX=VALUE, such as 2:607A=1000
tool-type-needed = the type of `{ $entry }` is not known: write { $entry }/TYPE=VALUE with one of { $types }
tool-type-unknown = `{ $name }` is not a type: use one of { $types }
tool-queued = queued { $frame }
tool-written = node { $node }, { $address }: written
tool-read = node { $node }, { $address } = { $value }
tool-failed = node { $node }, { $address }: { $why }

tag-tool-send = Write a frame to send it, such as 000#0102 or 702#R
tag-tool-read = Write an entry to read it by SDO, such as 2:6041 or 2:1018:01
tag-tool-write = Write an entry and a value to write it by SDO, such as 2:607A=1000
tag-tool-result = The last transfer's value, OK, or ABORT and its code
tag-tool-value = The last value read, as a whole number
tag-tool-abort-code = The last transfer's abort code, or 0
tag-tool-reply = The last SDO or LSS reply on the bus
tag-tool-busy = Whether an order has not ended yet
tag-tool-acknowledge = Whether the tool is on the bus and acknowledges frames. Using it turns this on
tag-can-segment-rate = The bit rate of the stations that choose none
