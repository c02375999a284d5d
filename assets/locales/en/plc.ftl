program-language-unknown = { $path } is in no language that labtwin knows
program-folder-empty = { $path } holds no program
program-endings-hint = a program is a file that ends in .st (Structured Text) or .mos (mnemocode), or a folder of them
program-needs-tecomat = { $path } is mnemocode, which only a Tecomat runs
program-languages-mixed = { $path } is left out: a program is in one language, and there is Structured Text beside it
program-variable-unknown = the program has no variable `{ $name }`
address-outside = { $address } is outside the memory: { $area } ends at byte { $last }

tecomat-kind = Tecomat PLC, address { $address }
plc-status-run = Running
plc-status-halt = Halted
plc-status-fault = Faulted
plc-fault-watchdog = the watchdog stopped the PLC: the scan took longer than { $limit } ms
plc-watchdog-for-hint = this FOR loop, or a loop around it, has too many passes or never ends. A FOR loop never ends if its body sets the counter back, if its step is 0, or if the counter's type cannot hold a value past the end
plc-watchdog-call-hint = the time ran out here. Look for a loop around this call that has too many passes or never ends
plc-no-program = { $path } has no PROGRAM to run, so the PLC does nothing
plc-variable-hidden = the PLC has a tag `{ $name }` of its own, so your variable of that name cannot be watched, set or wired
plc-variable-hidden-hint = give the variable another name
plc-watchdog-hint = inputs change only between scans, so a loop cannot wait for one. Remember the step in a variable, and let the scan end
plc-controls = PLC
plc-control-run = Run
plc-control-warm = Warm restart
plc-control-cold = Cold restart

area-inputs = Inputs
area-outputs = Outputs
area-system = System
area-registers = Registers

tag-plc-running = Whether the program runs. Write it to run or halt
tag-plc-faulted = Whether an error has stopped the program
tag-plc-warm-restart = Write TRUE to restart and keep what is retained
tag-plc-cold-restart = Write TRUE to restart and forget everything
tag-plc-scan-count = Scans since the last restart
tag-plc-scan-time = Time from the last scan but one to the last
tag-plc-memory = PLC memory
tag-variable-at = Variable at { $address }
tag-variable = Variable of the program

sharing-title = Exchange with other PLCs
sharing-read = Read
sharing-write = Write
sharing-column-way = Way
sharing-column-station = Station
sharing-column-theirs = There
sharing-column-own = Here
sharing-column-bytes = Bytes
sharing-column-state = State
sharing-silent = it does not answer
sharing-failed = the exchange with station { $station } fails: { $why }
sharing-outside = { $count ->
    [one] 1 byte at { $address } does
   *[other] { $count } bytes from { $address } on do
} not lie in a Tecomat's memory
sharing-needs-byte = a block starts at a byte, a word or a long, such as %R100, and not at a bit
sharing-two-masters = `{ $other }` is a master of `{ $bus }` too, so their frames will collide
sharing-two-masters-hint = give the bus `multimaster: true`
tag-plc-exchanging = Whether the last try of every block of its exchange has worked
