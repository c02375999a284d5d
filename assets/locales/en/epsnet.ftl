address-malformed = `{ $written }` is not an address. Addresses look like %X3.1, %R100, %RW102 or %SL52
address-index-too-high = `{ $written }` is past byte 65535
address-bad-bit = `{ $written }` has a wrong bit. Bits are numbered 0 to 7, and belong to a byte, as in %X3.1

refusal-unknown-service = the service is unknown
refusal-not-active = the service is not active
refusal-locked = the PLC is locked by a password
refusal-not-ready = the data is not ready yet
refusal-malformed = bad parameters: a length or a bit number is wrong
refusal-outside-memory = bad parameters: the address is outside the memory
refusal-too-much = bad parameters: the reply would not fit in a frame
refusal-no-such-time = bad parameters: there is no such date or time
refusal-bad-parameters = bad parameters, error code { $code }

datagram-short = the datagram ends after { $got } of { $needed } bytes
datagram-long = the datagram has { $got } bytes, but its header says { $needed }
datagram-mode = the datagram's mode is { $mode }, not 02 (PC mode)
datagram-frame-count = a datagram holds 1 to { $limit } frames

link-kind-bridge = Link to { $plc }
link-kind-listener = Listener at { $address }
link-status-answering = Answering
link-status-silent = No reply
link-status-listening = { $answered } answered, { $ignored } ignored
link-ignored = ignored: { $why }
link-unasked = there was no request { $number }
link-repeated = request { $number } has had its reply
link-late = the reply to request { $number } came too late
link-not-the-reply = this is no reply to request { $number }
link-stranger = it came from { $peer }, which is not the PLC
link-not-a-request = it is not a request
link-nobody-answers = no simulated PLC with power has address { $address }
tag-link-sent = Datagrams sent
tag-link-received = Datagrams received, good or not
tag-link-damaged = Datagrams ignored for a wrong length, frame or checksum
tag-link-short = Datagrams ignored for ending too early
tag-link-late = Replies ignored because the next request had gone out
tag-link-repeated = Replies ignored because they had come before
tag-link-foreign = Datagrams ignored for their sender, mode, number or address

explain-datagram = A datagram from outside
explain-token = Token for station { $to }
explain-lone-reply = A reply to an unknown request
explain-connect = Are you there?
explain-connected = Here
explain-ident = Who are you?
explain-identity = { $cpu }, firmware { $firmware }
explain-get-status = Read the status word
explain-status-run = Running, status word { $word }
explain-status-halt = Halted, status word { $word }
explain-get-errors = Read the errors
explain-errors = { $count ->
    [one] 1 error
   *[other] { $count } errors
}
explain-set-clock = Set the clock to { $time }
explain-set-control = Set the control word to { $word }
explain-mask-control = Change the control word: AND { $and }, OR { $or }
explain-read = Read { $what }
explain-read-and-clear = Read and clear { $what }
explain-write = Write { $what }
explain-write-and-read = Write { $what }. { $then }
explain-write-bits = { $on } (writes { $what })
explain-on = On: { $bits }
explain-all-off = All off
explain-done = Done
explain-refused = Refused: { $why }

control-value = { $byte }, { $meaning }
control-connect = request for a sign of life
control-ident = request for the identity
control-write = request that writes
control-read = request that reads
control-ok = reply
control-data = reply with data
control-refused = negative reply
control-unknown = unknown

field-service = Service
field-read = Read
field-write = Write
field-time = Date and time
field-weekday = Weekday
field-control-word = Control word
field-status-word = Status word
field-error = Error code
field-lengths = Lengths
field-cpu = CPU
field-protocol = Protocol
field-structure = Structure version
field-firmware = Firmware

scan-plc = address { $address }: { $cpu }, firmware { $firmware }, { $state }
scan-plc-runs = running
scan-plc-halted = halted
