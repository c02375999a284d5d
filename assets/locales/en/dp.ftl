dp-nothing = none
dp-slave = slave { $address }
dp-for-slave = slave { $address }: { $what }
dp-slave-kind = { $kind }, slave { $address }
dp-master-kind = DP master { $address }, class 1, with a Tecomat's CPU
dp-master-init = { $count ->
        [one] 1 slave
       *[other] { $count } slaves
    }
dp-slave-init = address { $address }, ident { $ident }h
dp-token = from { $from } to { $to }
dp-who-is-there = who has address { $address }?
dp-control-response = { $byte }: { $name }, { $kind }
dp-missing-sap = an address announces a SAP that is not there
dp-poll = SAP { $sap }: is the response ready?
dp-not-yet = not yet
dp-acknowledged = acknowledged
dp-accepted = accepted
dp-inputs = inputs { $bytes }
dp-inputs-and-diagnosis = inputs { $bytes }, and a new diagnosis waits
dp-outputs = outputs { $bytes }
dp-outputs-safe = the outputs go to their safe state
dp-new-address = new address { $address }
dp-configuration = { $bytes }: { $inputs ->
    [one] 1 byte
   *[other] { $inputs } bytes
} in, { $outputs } out
dp-parameters = ident { $ident }h, { $millis ->
        [0] no watchdog
       *[other] watchdog { $millis } ms
    }, user data { $user }
dp-diagnosis = { $state }; ident { $ident }h
dp-diagnosis-modules = diagnosis in modules { $modules }
dp-diagnosis-device = device diagnosis { $bytes }
dp-diagnosis-channel = module { $module }, channel { $channel }: { $error ->
        [1] short circuit
        [2] undervoltage
        [3] overvoltage
        [4] overload
        [5] overtemperature
        [6] wire break
        [7] above its limit
        [8] below its limit
       *[other] error { $error }
    }
dp-ready = ready
dp-not-ready = not ready
dp-stays-not-ready = it is still not ready, so its start-up begins again
dp-wants-parameters = it waits for parameters
dp-refuses-parameters = it refuses the parameters (Prm_Fault)
dp-refuses-configuration = it refuses the configuration (Cfg_Fault)
dp-refuses-service = it refuses with { $code }
dp-silent = it does not answer
dp-well-again = it is well again
dp-other-ident = ident { $expected }h was expected, and it has { $got }h
dp-locked = it belongs to master { $master }
dp-not-started = it has not had Set_Prm and Chk_Cfg
dp-no-such-sap = this SAP has no such service
dp-class-1-closed = class 1 services are for its own master in data exchange, after DPV1_Enable in Set_Prm
dp-wrong-ident = Ident { $expected }h expected, { $got }h came
dp-wrong-length = { $expected ->
    [one] 1 byte
   *[other] { $expected } bytes
} expected, { $got } came
dp-wrong-user-length = { $expected ->
    [one] 1 byte
   *[other] { $expected } bytes
} of user parameters expected, { $got } came
dp-wrong-configuration = Configuration { $expected } expected, { $got } came
dp-zero-watchdog = A watchdog factor from 1 to 255 expected, 0 came
dp-lacks-mode = { $mode } is asked for, and it has none
dp-address-refused = its address changes only before Set_Prm, to one below 126, and not after No_Add_Chg
dp-watchdog-expired = its master has been silent for { $millis } ms, so its outputs go safe
dp-watchdog-about = Runs from each frame of its master. On expiry the outputs go safe, and it waits for parameters
dp-on-watchdog = watchdog, Unlock
dp-no-slot = it has slots { $known }, and { $slot } came
dp-no-index = slot { $slot } has indexes { $known }, and no record at { $index }
dp-read-only = { $name } can only be read
dp-plate-not-called = the I&M call must be written first
dp-order-form = `{ $written }` is no order. Write one like these: { $form }
dp-record-form = `{ $written }` is not up to { $limit } bytes in hexadecimal
dp-too-many-orders = { $limit } orders wait already
dp-write-needs-permit = with a link on the bus, a write needs Allow motion
dp-address-in-use = another station has address { $address }
dp-status-wait-prm = Waits for parameters
dp-status-wait-cfg = Waits for its configuration
dp-status-exchange = Data exchange
dp-status-starting = Starting
dp-status-short-circuit = Short circuit
dp-status-online = { $online } of { $all ->
    [one] 1 slave
   *[other] { $all } slaves
}
dp-slaves = Slaves
dp-saps = Active SAPs
dp-default-sap = Default
dp-any-master = Any
dp-column-service = Service
dp-column-master = Master
dp-column-slave = Slave
dp-column-ident = Ident
dp-column-inputs = Inputs
dp-column-outputs = Outputs
dp-column-state = State

tag-dp-state = Where it stands in its start-up
tag-dp-address = Its address, as if set by its switches
tag-dp-exchanges = Data_Exchange requests served
tag-dp-connections = Open class 2 connections
tag-dp-answer = How long its application needs for a read or a write
tag-dp-least-timeout = The shortest Send_Timeout that it accepts
tag-dp-timer = The length of timer { $timer }. 0 derives it from Send_Timeout
tag-dp-inputs = Its first eight input bytes as one number, the first of them highest
tag-dp-outputs = Its first eight output bytes as one number, the first of them highest
tag-dp-input-byte = Input byte { $place }
tag-dp-output-byte = Output byte { $place }
tag-dp-fault = Shorts its first output, which gives a diagnosis and an alarm
tag-dp-alarm = A rising edge sends a process alarm
tag-dp-control = Sends Global_Control: Sync, Unsync, Freeze or Unfreeze, joined by +, and :GROUPS
tag-dp-read = A class 1 read: SLAVE:SLOT/INDEX, or SLAVE:IM0
tag-dp-write = A class 1 write: SLAVE:SLOT/INDEX=BYTES
tag-dp-result = The outcome of the last class 1 read or write
tag-dp-online = Slaves that exchange data
tag-dp-cycle = The length of the last bus cycle
tag-dp-alarms = Alarms received
tag-dp-retries = Requests that had to be repeated
tag-dp-masters = Masters in the token ring
tag-dp-lose-token = Write TRUE to make it drop the token once

dp-scene-bytes = `{ $written }` is not up to { $limit } bytes in hexadecimal, such as "11 21"
dp-scene-configuration = a configuration has 1 to 244 identifier bytes, none cut short, for at most 244 bytes each way
dp-scene-rate = Profibus DP runs at one of these rates: { $rates }
dp-scene-slot-time = slot_time must be at least max_tsdr + 15, which is { $least }, and max_tsdr at least min_tsdr
dp-scene-lacks-rate = `{ $model }` cannot run at { $baud } bit/s
dp-scene-unknown-slave = nothing is known of slave { $address }
dp-scene-unknown-slave-hint = give it `gsd`, or `ident` and `configuration`, or put a slave with that address on the bus
dp-scene-slave-twice = the master has slave { $address } twice
dp-scene-area = write a byte of { $area }, such as "{ $area }0"
dp-scene-outside = the data of slave { $address } would not fit in the PLC's memory
dp-scene-overlap = the data of slave { $address } overlap those of slave { $other }
dp-scene-needs-gsd = `modules` and `parameters` need a `gsd`
dp-scene-coupler-slot = `{ $bus }` waits too briefly for replies from behind a coupler
dp-scene-coupler-hint = make it Profibus(baud: 93750, slot_time: 4095, min_tsdr: 22, max_tsdr: 1000, setup_time: 150)

scan-dp-busy = another master is sending on the line, so nothing was asked
