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
frame-kind-fixed = Eight data bytes (SD3)
field-start = Start
field-length = Length (LE), twice
field-second-start = Start again
field-receiver = Receiver (DA)
field-sender = Sender (SA)
field-address-extended = { $address }, with a SAP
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

fdl-sap-of = { $address } (SAP { $sap })
fdl-details = { $function } from { $from } to { $to }{ $count ->
    [0] {""}
   *[other] : { $data }
}
fdl-passive-at = a passive station at address { $address }
fdl-active-at = an active station at address { $address }
fdl-parameters = { $baud } bit/s, slot time { $slot } bits; listening for the token
fdl-repeats-reply = the frame count is unchanged, so the last reply goes again
fdl-retries = station { $address } has not answered within the slot time, so the request goes again
fdl-no-answer = station { $address } does not answer
fdl-second-token = another master is sending, so this one gives up its token
fdl-duplicate-master = another master has address { $address } too, so this one stays silent
fdl-token-lost = the line was silent for { $bits } bit times, so this master claims a new token
fdl-token-collided = the token met another frame, so this master listens again
fdl-token-dropped = the token is dropped on purpose
fdl-new-successor = master { $address } is ready, and joins the ring
fdl-successor-lost = master { $address } has not taken the token in three tries, and is left out of the ring

fdl-kind-slave = slave
fdl-kind-not-ready = master, not ready
fdl-kind-ready = master, ready for the ring
fdl-kind-in-ring = master in the ring
fdl-kind-self = this master
fdl-kind-passive = passive station
fdl-status-no-cable = No cable
fdl-status-duplicate = Address taken
fdl-status-listening = Waiting for the token
fdl-machine = Token passing (FDL)
fdl-on-silence = silence
fdl-on-ring-known = ring known
fdl-on-token = token
fdl-on-request = request
fdl-on-reply = reply or Tsl
fdl-on-done = done
fdl-on-taken = taken
fdl-timer-slot = Slot time: a reply must begin within it, or the request is repeated
fdl-timer-hold = Hold time: the target rotation time less the last rotation. Then the token must go on
fdl-timer-time-out = After so much silence the token counts as lost, and this master claims a new one
fdl-timer-gap = The pause between two searches for new masters
fdl-live-list = Live list
fdl-column-address = Address
fdl-column-station = Station

serial-kind = Serial link on { $port }
serial-status = { $sent } sent, { $received } received
serial-late = ignored: nobody waits for this reply any more
tag-serial-sent = Frames sent to the port
tag-serial-received = Whole frames received from the port
tag-serial-damaged = Runs of bytes that were no frame
tag-serial-late = Replies ignored because their time had run out
