dpv1-coded = { $meaning } ({ $code }h)
dpv1-code-unknown = unknown code
dpv1-refusal = { $code }: { $why }

dpv1-abort-ue = the partner's FDL user failed
dpv1-abort-rr = the partner has no room for the request
dpv1-abort-rs = the SAP is not active
dpv1-abort-nr = the partner gave no data
dpv1-abort-fdl = FDL gave an unexpected answer
dpv1-abort-no-ring = the master is not in the token ring
dpv1-abort-no-answer = the station does not answer
dpv1-abort-sequence = a request came out of turn
dpv1-abort-bad-request = the request is not valid
dpv1-abort-timeout = the connection timed out
dpv1-abort-bad-response = the response is not valid
dpv1-abort-bad-service = the user's service is not valid
dpv1-abort-timeout-small = Send_Timeout is too small
dpv1-abort-address = the address data are not valid
dpv1-abort-pending = an FDL confirmation is still due
dpv1-abort-resource = no resource is left
dpv1-abort-user = the user has closed it

dpv1-error-read = read error
dpv1-error-write = write error
dpv1-error-module = module failure
dpv1-error-version = version conflict
dpv1-error-not-supported = not supported
dpv1-error-index = invalid index
dpv1-error-length = wrong write length
dpv1-error-slot = invalid slot
dpv1-error-type-conflict = type conflict
dpv1-error-area = invalid area
dpv1-error-state = state conflict
dpv1-error-denied = access denied
dpv1-error-range = out of range
dpv1-error-parameter = invalid parameter
dpv1-error-type = invalid type
dpv1-error-read-only = read-only parameter
dpv1-error-not-now = not possible at present
dpv1-error-read-conflict = read conflict
dpv1-error-write-conflict = write conflict
dpv1-error-busy = busy
dpv1-error-unavailable = unavailable

dpv1-alarm = { $kind } of slot { $slot }: { $event }
dpv1-alarm-diagnosis = diagnosis alarm
dpv1-alarm-process = process alarm
dpv1-alarm-pull = pull alarm
dpv1-alarm-plug = plug alarm
dpv1-alarm-status = status alarm
dpv1-alarm-update = update alarm
dpv1-alarm-vendor = vendor's alarm
dpv1-status-module = module status
dpv1-status-message = status message
dpv1-alarm-specifier =
    { $event ->
        [1] appears
        [2] disappears
        [3] disappears, but the slot is still faulty
       *[0] general
    }, number { $sequence }

dpv1-im-call = expected the call { $expected }, and { $got } came
dpv1-im0-call = asks for the name plate, I&M0
dpv1-im0 = I&M0: { $order }, serial number { $serial }, manufacturer { $manufacturer }h, hardware { $hardware }, software { $software }, profile { $profile }h

dpv1-pdu-empty = the PDU is empty
dpv1-pdu-function = { $byte }h is no DP-V1 function in this direction
dpv1-pdu-length = this { $service } needs { $needed } bytes, and { $got } came
dpv1-pdu-addresses = an address needs type 0 with 2 bytes, or type 1 with at least 8

dpv1-poll = asks whether the response is ready
dpv1-read = read slot { $slot }, index { $index }, up to { $length ->
    [one] 1 byte
   *[other] { $length } bytes
}
dpv1-read-response = slot { $slot }, index { $index } holds { $data }
dpv1-write = write { $data } to slot { $slot }, index { $index }
dpv1-write-response = slot { $slot }, index { $index } took { $length ->
        [one] 1 byte
       *[other] { $length } bytes
    }
dpv1-transport = slot { $slot }, index { $index }: { $data }
dpv1-alarm-ack = acknowledged: { $alarm }
dpv1-initiate = open a connection to API { $api }, SCL { $scl }, with a Send_Timeout of { $millis } ms
dpv1-resource-manager = go on at SAP { $sap }, with a Send_Timeout of at least { $millis } ms
dpv1-initiate-response = the connection is open: profile { $profile }h, up to { $length ->
    [one] 1 byte
   *[other] { $length } bytes
}
dpv1-idle = still here
dpv1-abort = close the connection: { $why }
dpv1-refused = { $service } refused: { $why }

dpv1-field-function = Function
dpv1-field-rest = Reserved or left over
dpv1-field-slot = Slot
dpv1-field-index = Index
dpv1-field-length = Length
dpv1-field-data = Record
dpv1-field-features = Features
dpv1-field-profile-features = Profile features
dpv1-field-profile = Profile ident
dpv1-field-address-types = Address types
dpv1-field-source = Source
dpv1-field-destination = Destination
dpv1-field-network = Network address
dpv1-field-alarm-type = Alarm type
dpv1-field-specifier = Specifier
dpv1-field-sap = Server SAP
dpv1-field-least-timeout = Least Send_Timeout
dpv1-field-max-length = Longest record
dpv1-field-subnet = Subnet
dpv1-field-reason = Reason
dpv1-address-lengths = { $source } and { $destination } bytes
dpv1-endpoint = API { $api }, SCL { $scl }
dpv1-millis = { $millis } ms
dpv1-subnet =
    { $subnet ->
        [1] local
        [2] remote
       *[0] unspecified
    }

dpv1-server-init = up to { $count ->
    [one] 1 connection
   *[other] { $count } connections
}
dpv1-sap-given = SAP { $sap } is given to master { $master }
dpv1-no-sap-free = { $count ->
    [one] its only class 2 SAP is
   *[other] all its { $count } class 2 SAPs are
} in use
dpv1-no-connection = this master has no connection at this SAP
dpv1-one-at-a-time = the last response has not been fetched yet
dpv1-timeout-too-small = a Send_Timeout of at least { $expected } ms expected, { $got } ms came
dpv1-no-such-api = API 0 and SCL 0 expected, API { $api } and SCL { $scl } came
dpv1-expired = Expired. { $about }
dpv1-closed-by-timer = timer { $timer } has expired, so the connection at SAP { $sap } is closed
dpv1-timer-s = S runs while the master has nothing to ask. On expiry it sends Idle
dpv1-timer-r = R runs until the response comes. On expiry the master aborts
dpv1-timer-u = U runs while the application works. On expiry the slave offers Idle
dpv1-timer-f = F runs until the master fetches the reply. On expiry the slave closes
dpv1-timer-i = I runs until the next request or Idle. On expiry the slave closes
dpv1-connections = Class 2 connections
dpv1-state-open = Open
dpv1-state-working = Working on a request
dpv1-state-offering = A reply waits
dpv1-state-sending = Waits for the token
dpv1-state-polling = Polls for { $service }
dpv1-tool-kind = DP master { $address }, class 2
dpv1-tool-status = { $count ->
        [0] No connection
        [one] 1 connection
       *[other] { $count } connections
    }
dpv1-on-reference = C_ref { $reference }: { $what }
dpv1-order-failed = { $order }: { $why }
dpv1-reference-taken = C_ref { $reference } is in use. Abort it, or choose another
dpv1-not-connected = C_ref { $reference } is not connected
dpv1-refused-connection = the slave has no class 2 SAP free (RS)
dpv1-connected = connected to slave { $slave } at SAP { $sap }
dpv1-closed = closed
dpv1-no-response = timer R has expired: no response in { $millis } ms
dpv1-blocks-found = { $count ->
    [one] 1 block
   *[other] { $count } blocks
}
dpv1-bad-directory = slot 1 holds no directory of the PA profile
dpv1-no-parameter = its directory has no { $name }. Did you mean { $near }?

tag-c2-connect = Write a slave's address to connect to it, under `c_ref`
tag-c2-read = Reads a parameter: AI.OUT, SLOT/INDEX, SLOT/INDEX/LENGTH or IM0
tag-c2-write = Writes a parameter: AI.HI_LIM=80, or SLOT/INDEX=BYTES
tag-c2-transport = The same by Data_Transport, which also brings the record back
tag-c2-ask = Asks with no connection: SLAVE:diag, :cfg, :inputs or :outputs
tag-c2-set-address = Changes a slave's address: OLD:NEW
tag-c2-walk = Write TRUE to read the slave's directory
tag-c2-abort = Write TRUE to close the connection
tag-c2-result = The outcome of the last order
tag-c2-value = The number in the last parameter that was read by name
tag-c2-failed = Whether the last order has failed
tag-c2-busy = Whether an order has not ended yet
tag-c2-reference = C_ref: the connection that orders go to
tag-c2-api = The application process that the next connection asks for
tag-c2-scl = The access level that the next connection asks for
tag-c2-timeout = The Send_Timeout of the next connection
