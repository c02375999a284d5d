frame-truncated = the frame ends after { $got } of { $needed } bytes
frame-unknown-start = no frame starts with { $byte }
frame-lengths-differ = the two length bytes differ: { $first } and { $second }
frame-length-out-of-range = the length is { $length }, but must be 3 to 249
frame-second-start = the second start byte is { $byte }, not 68
frame-end = the end byte is { $byte }, not 16
frame-checksum = the checksum is { $found }, but the bytes add up to { $computed }
frame-trailing = { $count ->
    [one] 1 byte follows
   *[other] { $count } bytes follow
} the frame's end

frame-kind-short-ack = Short acknowledge
frame-kind-token = Token (SD4)
frame-kind-no-data = No data (SD1)
frame-kind-data = With data (SD2)
field-start = Start
field-length = Length (LE), twice
field-second-start = Start again
field-receiver = Receiver (DA)
field-sender = Sender (SA)
field-control = Control (FC)
field-data = Data
field-checksum = Checksum (FCS)
field-end = End
field-unknown = Unknown
byte-count = { $count ->
    [one] 1 byte
   *[other] { $count } bytes
}
checksum-right = { $found }, right
checksum-wrong = { $found }, should be { $computed }

line-kind = { $protocol } line, { $baud } Bd
line-cut = lost: the cable is cut
line-collision = lost: two stations sent at once
line-noise = { $count ->
    [one] noise flipped 1 bit
   *[other] noise flipped { $count } bits
}
