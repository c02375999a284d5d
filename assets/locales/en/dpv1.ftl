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
dpv1-read = read slot { $slot }, index { $index }, up to { $length } bytes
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
dpv1-initiate-response = the connection is open: profile { $profile }h, up to { $length } bytes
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
