time-unreadable = `{ $written }` is not a time. Write it with a unit, such as 250ms, 10s, 2min or 1h
time-too-long = `{ $written }` is longer than the limit of 365 days

value-refused = `{ $written }` is not { $expected }
expected-bool = TRUE or FALSE
expected-time = a value such as `{ $example }`, or { $number }
expected-integer = a whole number from { $least } to { $most }
expected-real = a number
expected-real-between = a number from { $least } to { $most }
expected-choice = one of { $names }
expected-text = text

node-unknown = the scene has no device or bus `{ $name }`
node-list-hint = it has { $names }
tag-unknown = `{ $node }` has no tag `{ $tag }`
tag-without-device = `{ $tag }` is not a tag: a tag is written DEVICE.NAME
tag-list-hint = `labtwin tags SCENE` lists the tags
tag-read-only = `{ $tag }` can only be read
wire-types-differ = a wire cannot carry { $from } to { $to }
wire-target-taken = `{ $tag }` has a wire to it already
wire-lost = the wire from `{ $from }` to `{ $to }` is gone with its variable
force-lost = the force on `{ $tag }` is gone with its variable
request-not-understood = this device takes no program

frame-ignored = ignored by { $node }: { $why }
frame-problems = { $first }; { $second }

device-status-off = No power
device-status-real = Real hardware
bus-status-cut = Cut
bus-status-noisy = Noisy
bus-status-load = { $percent } % load

tag-power = Whether the device has power
tag-bus-frames = Frames since the start
tag-bus-errors = Frames that were lost, damaged or ignored
tag-bus-load = Share of the last second in which the wire was in use
tag-bus-cut = Whether the cable is cut
tag-bus-noise = Chance that a bit is flipped

## Layers and waveforms

layer-user = User
layer-service = DP
layer-link = FDL
layer-wire = Wire
waveform-rs485 = RS-485: start bit S, eight data bits with the lowest first, even parity P, stop bit E
waveform-manchester = Manchester: a one falls in mid-bit and a zero rises, highest bit first. N+ and N− have no edge
waveform-preamble = Preamble
waveform-start = Start delimiter
waveform-end = End delimiter
