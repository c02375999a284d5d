rs232-kind = RS-232 line
rs232-kind-in-use = RS-232 line, { $format }
rs232-cut = lost: the cable is cut
rs232-noise = { $count ->
    [one] noise flipped 1 bit
   *[other] noise flipped { $count } bits
}
rs232-no-format = lost: the sender is no serial port
rs232-too-fast = lost: the sender has more to say than the line can carry
rs232-mismatch = the serial port reads garbage: it runs at { $read }, but the sender at { $sent }
rs232-mismatch-hint = give both ends the same settings. Their clocks must agree within 4 %, which is easier at a low speed

mouse-kind = Optical mouse, { $protocol }
mouse-kind-converter = Optical mouse with an RS-232 converter
mouse-status-tracking = Tracking
mouse-status-no-mouse = No mouse in the converter
mouse-status-not-started = Not started by the host
mouse-status-glass = Blind on glass
mouse-status-overflow = Losing counts
mouse-glass = the mouse is on glass and sees no movement
mouse-glass-hint = its camera needs a pattern. Trust the encoders on this floor
mouse-overflow = the mouse moves farther between two packets than one can say, and counts are lost
mouse-overflow-hint = drive more slowly. The tag `lost` counts them
mouse-trail = Mouse

mouse-moved = moved by { $x }, { $y }
mouse-with-overflow = { $moved }, with overflow
mouse-greeting = a mouse is here
mouse-no-packet = { $count ->
    [one] 1 byte that is no mouse packet
   *[other] { $count } bytes that are no mouse packet
}
mouse-counts = { $count ->
    [one] { $count } count
   *[other] { $count } counts
}
mouse-left = left
mouse-middle = middle
mouse-right = right
mouse-both = { $first }, { $second }
mouse-no-button = none
mouse-plugged-microsoft = a Microsoft mouse is plugged in
mouse-plugged-mouse-systems = a Mouse Systems mouse is plugged in
mouse-plugged-keyboard = a keyboard is plugged in
mouse-plugged-unknown = an unknown device is plugged in
mouse-plugged-nothing = nothing is plugged in
mouse-ps2-reset = reset
mouse-ps2-start = start reporting
mouse-ps2-stop = stop reporting
mouse-ps2-set-rate = set the rate
mouse-ps2-rate = { $rate } reports a second
mouse-ps2-acknowledge = understood
mouse-ps2-resend = not understood
mouse-field-bytes = Bytes
mouse-field-start = Start
mouse-field-device = Device
mouse-field-step = Step in { $axis }
mouse-field-buttons = Buttons
mouse-field-end = End

tag-mouse-total = Sum of all steps in { $axis } that it has sent
tag-mouse-lost = Counts that did not fit in their packets
tag-mouse-protocol = What it puts on its line
tag-mouse-plugged = What the converter finds in its socket
tag-mouse-baud = The speed that the converter is set to
tag-mouse-rts = The RTS signal, which powers a serial mouse
tag-mouse-resolution = The sensor's resolution
tag-mouse-noise = Each reading is off by up to this share of its length
tag-mouse-button = Whether the button is pressed
tag-mouse-travel = How far it has been carried along its own { $axis } axis
tag-mouse-over-glass = Whether the floor under it is glass
tag-rs232-link-sent = Bytes sent to the port
tag-rs232-link-received = Bytes received from the port
