## Building and loading a module

tg-native = { $path } is native code, such as a Windows DLL, and the Virtual PLC runs WebAssembly
tg-newer = { $path } was built by a newer labtwin
tg-foreign = { $path } is not a module from `labtwin plc build`: { $cause }
tg-rebuild-hint = rebuild it from its source: `labtwin plc build main.c -o main.tgm`
tg-too-large = { $path } has too much code; the limit is { $limit } MiB
tg-too-much-data = the variables of { $path } take more than { $limit } MiB
tg-missing-export = { $path } has no function `{ $name }`
tg-missing-export-hint = all six are needed; add `long { $name }(PLC_DATA *pData) {"{"} return 1; {"}"}`
tg-forbidden = { $path } needs `{ $name }`, which the Virtual PLC does not have
tg-forbidden-hint = a module has no heap, files, clock or libraries; if the function is your own, build its file too
tg-no-sources = { $path } is no C or C++ source
tg-no-sources-hint = name files that end in .c or .cpp, or a folder of them
tg-same-name = two files are called { $name }
tg-too-many-files = a module is built from at most { $limit } files
tg-no-tool = `{ $name }` is needed to build C, and is not installed
tg-install-windows = run `winget install LLVM.LLVM`, or unpack LLVM anywhere and set LABTWIN_LLVM to that folder
tg-install-macos = run `brew install llvm lld`
tg-install-linux = install clang and lld, as with `sudo apt install clang lld`
tg-tool-failed = { $tool } has failed: { $cause }
tg-build-too-long = the build was ended after { $seconds } s, or for its flood of messages
tg-build-too-large = the build was ended, because it took over { $limit } MB of memory
tg-no-workshop = the build's temporary folder cannot be used: { $cause }
tg-include-outside = { $name } includes a file from outside its folder
tg-header-hint = a module may include tgm.h, the common C headers, and files in or below its own folder
tg-no-instance = the module cannot be given its memory: { $cause }
tg-no-module = no module is loaded
tg-built = built { $path }: { $bytes } bytes
tg-output-ending = { $path } should end in .tgm
tg-needs-scene = a TG Motion module runs only in a scene
tg-needs-scene-hint = try `labtwin run tg-motion --program tg=FILE --for 1s`
help-plc-build = Compile C or C++ to a TG Motion module
help-plc-build-files = Source files, or a folder of them
help-plc-build-output = The module to write
help-plc-header = Print tgm.h, for an editor or a compiler of your own

## The ini file

tg-cycle-time = the cycle time is 250, 500 or 1000 µs
tg-ini-value = `{ $key }` takes a whole number from { $least } to { $most }
tg-ini-line = a line is `Key = value`, a `[section]` or a `; comment`
tg-ini-key = this key is not known, and has no effect

## Running

tg-kind = TG Motion Virtual PLC
tg-status-remote = Remote
tg-control-restart = Restart
tg-fault = `{ $program }` has stopped the PLC: { $cause }
tg-fault-within = `{ $function }`, called from `{ $program }`, has stopped the PLC: { $cause }
tg-cause-ini = it returned { $result }, and only 1 starts the module
tg-cause-stack = its stack of { $limit } KiB has overflowed
tg-cause-endless = one call has run for more than a second, as in an endless loop
tg-cause-cycle = one call has outlasted the cycle of { $micros } µs, as in an endless loop
tg-cause-sleep = it called `SleepFt`, which only Program_01 to Program_03 may
tg-cause-pointer = it used a null or wild pointer
tg-cause-division = it divided by zero
tg-cause-call = it called through a null or wild function pointer
tg-cause-undefined = it reached code that C leaves undefined, such as a division by zero
tg-overrun = `{ $program }` has taken longer than its budget of { $micros } µs
tg-overrun-hint = the System Timer counts further overruns; slow work belongs in Program_01, spread over several calls
tg-prints = { $line }
tg-prints-too-many = (lines beyond { $limit } a second are dropped)
tg-capture-recording = Recording: { $count ->
    [one] 1 sample
   *[other] { $count } samples
}
tg-capture-waiting = Waiting for the trigger
tg-capture-done = { $count ->
    [one] 1 sample
   *[other] { $count } samples
}

tg-register-outside = { $memory } has { $size } bytes
tg-register-form = write the type and the byte offset, as in `{ $word }.i32[0]`; the types are i32, u32, i64, f64, f32, i16, u16 and u8
tg-register-index = the index runs from 0 to { $last }
tg-tag-register = { $memory }, at byte { $offset }
tg-tag-running = The module's functions are being called. TRUE starts it anew, and FALSE stops it.
tg-tag-restart = TRUE starts the module anew
tg-tag-cycle = Cycle_Time: 250, 500 or 1000. A change starts the module anew.
tg-tag-calls = Calls of { $program } since the start
tg-tag-overruns = Calls of { $program } that have passed their budget
tg-tag-last = The last call of { $program }
tg-tag-longest = The longest call of { $program }
tg-tag-load = The share of time that { $program } has taken
tg-tag-in = Digital input { $pin }: this bit of DIO[0].In[0]
tg-tag-out = Digital output { $pin }: this bit of DIO[0].Out[0]
tg-tag-ai = Analog input { $pin }: this word of DIO[0].AI
tg-tag-ao = Analog output { $pin }: this word of DIO[0].AO

## Servos and their bus

tg-drive-kind = Servo drive, SERVO[{ $axis }]
tg-servo-bus-fault = Bus fault
tg-servo-no-reply = No reply
tg-servo-fault = Fault
tg-servo-disabled = Disabled
tg-servo-enabled = Enabled
tg-servo-failed = the drive has faulted: { $cause }
tg-servo-failed-hint = bit 0 of its `Control` register resets it
tg-error-none = None
tg-error-following = Following error
tg-error-limit = Limit switch
tg-error-no-orders = No setpoints
tg-tag-position = Where the motor stands
tg-tag-speed = The motor's speed over the last cycle
tg-tag-setpoint = Where the PLC wants it
tg-tag-following = How far it lags behind the setpoint
tg-tag-enabled = The motor has torque
tg-tag-error = 0 none, 1 following error, 2 limit switch, 3 no setpoints
tg-tag-home = The home switch: bit 0 of DigitalIn
tg-tag-low-limit = Going further back faults the drive: bit 1 of DigitalIn
tg-tag-high-limit = Going further on faults the drive: bit 2 of DigitalIn
tg-tag-input = A free input: bit 3 of DigitalIn
tg-tag-outputs = The low byte of DigitalOut
tg-tag-blocked = The motor cannot turn
tg-bus-kind = Servo bus
tg-frame-cut = lost: the cable is cut
tg-frame-damaged = lost: noise has damaged it
tg-field-axis = Axis
tg-field-order = Order
tg-order-reset = reset
tg-order-follow = follow
tg-order-off = off
tg-order-summary = SERVO[{ $axis }]: { $wish }, setpoint { $position }
tg-answer-summary = SERVO[{ $axis }]: { $status }, at { $position }

## The XY table

xy-kind = XY table
xy-drawing = Drawing
xy-pen-up = Pen up
xy-ink = Ink
xy-new-sheet = New sheet
tag-xy-place = The pen's distance from the home switch
tag-xy-pen = The pen is down
tag-xy-clear = TRUE wipes the sheet
tag-xy-motor = The motor's position. 1000 increments are a millimetre.
tag-xy-home = The home switch: on at 0 mm and below
tag-xy-low = The limit switch at −10 mm
tag-xy-high = The limit switch at 410 mm
kind-servo-bus = Servo bus
kind-servo = Servo drive

## The remote Observer

tg-observer-server = Control Observer's server for { $device }
tg-observer-client = Control Observer of a remote { $device }
tg-observer-version = this lab speaks version { $version } of the protocol
tg-observer-full = this lab already has { $limit } observers
tg-observer-wrong-token = the token is not this lab's, so you can only read
tg-observer-read-only = you can only read; to write, both links need the same `?token=`
tg-observer-busy = another module is still being loaded
tg-observer-too-long = the line is too long; only one who has the token can send a module
tg-remote-refuses = the other lab says: { $why }
tg-remote-unreadable = this is not the Control Observer's protocol
