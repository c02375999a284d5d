pa-kind-level = Level transmitter
pa-kind-pressure = Pressure transmitter
pa-kind-temperature = Temperature transmitter
pa-kind-flow = Flow transmitter
pa-kind-valve = Control valve
pa-block-physical = Physical block
pa-block-level = Level transducer
pa-block-pressure = Pressure transducer
pa-block-temperature = Temperature transducer
pa-block-flow = Flow transducer
pa-block-actuator = Actuator transducer
pa-block-analog-input = Analog input
pa-block-analog-output = Analog output

pa-directory-version = this directory has version { $version }, and this labtwin reads version { $known }
pa-directory-too-large = a directory file has at most { $limit } KB
pa-directory-one-physical = a device has exactly one physical block
pa-directory-counts = a device has at most { $transducers } transducer blocks, and from 1 to { $functions } function blocks
pa-directory-beyond = slots and indexes end at 254, and block { $name } with its view ends at index { $last }
pa-directory-reserved = block { $name } must start at index 14 or later: below that, slot 1 holds the directory itself
pa-directory-slot-taken = a slot holds one function block, and { $name } shares its slot with { $other }
pa-directory-overlap = block { $name } overlaps { $other }, which takes indexes { $first } to { $last }
pa-parameter-name = `{ $name }` is not a name of up to 32 letters, digits and underscores
pa-parameter-twice = { $name } has the name or the offset of { $other }, at offset { $offset }
pa-parameter-size = { $name } must have from 1 to { $most } bytes
pa-parameter-type = offset { $offset } is the profile's { $usual }, whose type is { $kind }
pa-parameter-not-writable = offset { $offset } is the profile's { $usual }, which cannot be written
pa-parameter-value = { $name }: { $why }

pa-value-unknown = `{ $written }` is neither a number nor one of { $known }
pa-form-number = one number
pa-form-text = a text of up to { $size ->
    [one] 1 ASCII character
   *[other] { $size } ASCII characters
}
pa-form-bytes = { $size ->
    [one] 1 byte
   *[other] { $size } bytes
} in hex, such as 01 0A
pa-form-unit = a unit, such as mbar or 1138
pa-form-mode = a mode: OS, Man, Auto or RCas
pa-form-modes = the actual, permitted and normal modes, such as Auto OS+Man+Auto Auto
pa-form-value = a value and its status, such as 21.5 16#80
pa-form-range = the values at 100 % and at 0 %, such as 100 0
pa-form-scale = the values at 100 % and at 0 %, a unit and the decimals, such as 100 0 mbar 1
pa-form-simulate = a status, a value and 1 for on, such as 16#80 50 1
pa-expected-finite = a finite number
pa-expected-span = a scale with two different ends
pa-expected-positive = zero or more

pa-crc = the CRC is { $found }, and should be { $computed }
pa-coupler-kind = DP/PA coupler
pa-coupler-status = Passing
pa-locked = WRITE_LOCKING is 0. Write 2457 to it first
pa-needs-manual = mode Man expected, and the block is in { $mode }
pa-status-sensor = Sensor fault
pa-status-fail-safe = Fail-safe
pa-status-mode = Mode { $mode }
tag-coupler-requests = Requests passed to the PA segment
tag-coupler-replies = Replies passed back
tag-pa-value = A transmitter's OUT, or a valve's SP
tag-pa-status = The status of that value: 128 is good
tag-pa-mode = The mode of its first function block
tag-pa-sensor-fault = Breaks its sensor
tag-pa-input = What its sensor senses. Wire the process to it
tag-pa-position = How far the valve is open
tag-pa-parameter = Slot { $slot }, index { $index }

tank-kind = Water tank, 200 L
tank-status = { $percent } % full
tank-overflows = Overflowing
tag-tank-level = How full it is
tag-tank-inlet = How far its inlet is open. Wire a valve to it
tag-tank-drain = How far its drain is open
tag-tank-height = The height of the water
tag-tank-pressure = The pressure at its bottom
tag-tank-inflow = The flow through its inlet
tag-tank-outflow = The flow through its drain
tag-tank-temperature = The temperature of its water
tag-tank-supply = The temperature of the water that comes in
tag-tank-spilled = The water that has run over
