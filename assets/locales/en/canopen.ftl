canopen-kind = CANopen node { $id }
canopen-kind-named = { $product }, node { $id }
canopen-scene-no-node-id = the file gives no node-ID, so write one here, such as node_id: 5
canopen-not-bytes = `{ $written }` is not pairs of hex digits
canopen-not-an-address = `{ $written }` is not an index in hex, such as 6041 or 607D:01
canopen-value-refused = { $address }: { $why }
canopen-life-over = the master has stopped guarding for longer than the life time
canopen-heartbeat-late = no heartbeat has come from node { $id } for { $millis } ms

canopen-ignored = ignored { $frame }: { $why }
canopen-ignored-extended = the identifier has 29 bits, and CANopen uses 11
canopen-ignored-reply-id = this identifier is for its SDO replies; requests go to { $id }h
canopen-ignored-nmt-length = an NMT command has 2 bytes, not { $length }
canopen-ignored-nmt-command = { $code }h is no NMT command: 01 starts, 02 stops, 80 enters Pre-operational, 81 and 82 reset
canopen-ignored-guarding = it sends a heartbeat (1017h), which replaces guarding
canopen-ignored-sdo-stopped = it is Stopped, and so serves no SDO
canopen-ignored-sdo-length = this SDO request needs { $needed } bytes, not { $length }
canopen-ignored-sync-length = SYNC has no data but a counter, not { $length } bytes
canopen-ignored-no-rpdo = its RPDO{ $number } is missing, not valid, unmapped or has another identifier
canopen-ignored-pdo-state = it is { $state }, and PDOs run only in Operational: start it with 000#01{ $id }
canopen-ignored-pdo-length = the PDO maps { $mapped ->
    [one] 1 byte
   *[other] { $mapped } bytes
}, not { $length }
canopen-ignored-pdo-request = bit 30 of the PDO's COB-ID forbids remote requests
canopen-ignored-no-lss = it has no LSS
canopen-ignored-lss-length = an LSS request has 8 bytes, not { $length }
canopen-ignored-lss-waiting = it is not in the configuration state: send 7E5#0401000000000000 first
canopen-ignored-lss-command = it does not know the LSS command { $code }h

nmt-title = Network state (NMT)
nmt-initialising = Initialising
nmt-pre-operational = Pre-operational
nmt-operational = Operational
nmt-stopped = Stopped
nmt-boot-up = boot-up
nmt-start = start
nmt-stop = stop
nmt-enter-pre-operational = enter Pre-operational
nmt-reset-node = reset node
nmt-reset-communication = reset communication

sdo-abort = { $meaning } (abort { $code }h)
sdo-abort-toggle = the toggle bit did not alternate
sdo-abort-timed-out = no answer came in time
sdo-abort-unknown-command = the command is unknown or out of turn
sdo-abort-out-of-memory = the value is too long to hold
sdo-abort-unsupported-access = this access is not allowed now
sdo-abort-write-only = the entry can only be written
sdo-abort-read-only = the entry can only be read
sdo-abort-no-object = there is no such object
sdo-abort-not-mappable = the entry cannot be mapped into this PDO
sdo-abort-mapping-too-long = the mapping does not fit in a PDO
sdo-abort-length-mismatch = the data are not as long as announced
sdo-abort-too-long = the data are longer than the entry's type
sdo-abort-too-short = the data are shorter than the entry's type
sdo-abort-no-sub-index = there is no such sub-index
sdo-abort-invalid-value = the value is not allowed
sdo-abort-too-high = the value is too high
sdo-abort-too-low = the value is too low
sdo-abort-not-stored = the data cannot be stored
sdo-abort-wrong-state = the node's state does not allow it
sdo-abort-no-data = the entry holds no data
sdo-abort-other = the transfer failed

emcy-none = an error is gone
emcy-current = overcurrent
emcy-overvoltage = the supply voltage is too high
emcy-undervoltage = the supply voltage is too low
emcy-temperature = the drive is too hot
emcy-blocked = the motor is blocked
emcy-connection = the connection to the master broke while operation was enabled
emcy-master-silent = guarding or a heartbeat has stopped
emcy-bus-off = back from bus-off
emcy-pdo-short = an RPDO was too short
emcy-pdo-long = an RPDO was too long
emcy-following = following error: the shaft does not keep up
emcy-range = the target is outside the working range
emcy-emergency-stop = the emergency stop is pressed
emcy-ramp = a ramp is steeper than 60C5h or 60C6h allows
emcy-busy = a set-point came while the drive was still moving
emcy-turned = the shaft was turned while the drive had no power
emcy-other = error

canopen-explain-to = To node { $node }: { $what }
canopen-explain-to-all = To all nodes: { $what }
canopen-explain-from = Node { $node }: { $what }
canopen-explain-sync = All nodes take and send their synchronous PDOs
canopen-explain-time = Time of day
canopen-explain-boot = Node { $node } has started
canopen-explain-legacy-boot = Node { $node } has started (the boot-up of before CANopen 4)
canopen-explain-guard-request = To node { $node }: tell your state
canopen-explain-unknown-command = unknown command { $code }h
canopen-explain-data = data { $bytes }
canopen-explain-coded = { $code }h { $meaning }
canopen-explain-list = { $first }, { $second }
canopen-explain-word-and-value = { $word }; { $name } { $value }
canopen-field-command = Command
canopen-field-node = Node-ID
canopen-field-state = State
canopen-field-toggle = Toggle bit
canopen-field-error-code = Error code
canopen-field-error-register = Error register
canopen-field-target = Target
canopen-field-position = Position
canopen-field-velocity = Velocity
canopen-field-bit = Bit { $bit }

sdo-explain-read = read { $object }
sdo-explain-write = write { $what }
sdo-explain-written = { $object } is written
sdo-explain-value = { $object } = { $value }
sdo-explain-in-segments = { $object }, { $size ->
    [one] 1 byte
   *[other] { $size } bytes
} in segments
sdo-explain-segment = segment { $content }
sdo-explain-last-segment = last segment { $content }
sdo-explain-next-segment = send the next segment
sdo-explain-segment-taken = segment taken
sdo-explain-aborted = { $object }: { $why }
sdo-explain-block = block transfer
sdo-field-object = Index and sub-index
sdo-field-value = Value
sdo-field-size = Size in bytes
sdo-field-abort = Abort code

lss-vendor = Vendor-ID
lss-product = Product code
lss-revision = Revision number
lss-serial = Serial number
lss-configure-all = All nodes enter the configuration state
lss-release-all = All nodes leave the configuration state
lss-set-node-id = Take node-ID { $id } at the next reset
lss-set-bit-rate = Prepare { $rate } kbit/s
lss-set-bit-timing = Prepare bit rate { $index } of table { $table }
lss-activate = Switch the bit rate, with { $millis } ms of silence before and after
lss-store = Store the node-ID and the bit rate
lss-select = Select by { $part } { $number }
lss-find-unconfigured = Is there a node without a node-ID?
lss-fast-scan = Fast scan for { $guess }h
lss-inquire = Tell your { $part }
lss-done = Done
lss-refused = Refused with error { $code }
lss-selected = The selected node is in the configuration state
lss-present = Such a node is here
lss-answer = { $part } is { $number }

eds-no-section-yet = an EDS file begins with a section such as [FileInfo]
eds-section-unclosed = the section's name has no closing ]
eds-line-unreadable = this line is neither [SECTION], KEY=VALUE nor a comment after ;
eds-section-twice = the section [{ $name }] is there twice
eds-sub-index = a sub-index is 0 to FF, in hex
eds-no-parent = this section belongs to [{ $index }], which the file lacks
eds-no-objects = the file describes no object, such as [1000]
eds-too-many = the file describes more than { $most } entries
eds-key-missing = [{ $name }] has no { $key }
eds-key-hint = if { $key } is there, it is misspelt or empty
eds-key-range = { $key } is a number from 0 to { $most }, not `{ $written }`
eds-access = `{ $written }` is not an access type: use ro, wo, rw, rwr, rww or const
eds-not-a-number = `{ $written }` is not a number such as 12, -5, 0x1F or $NODEID+0x200
eds-too-wide = `{ $written }` does not fit in { $kind }
eds-listed-only = object { $written } is listed, but has no section

tag-canopen-node-id = Its node-ID. Writing it resets the node's communication
tag-canopen-nmt = Its network state
