help-labtwin = A digital twin of an automation teaching lab. With no command, it opens the window
help-window-scene = A bundled scene's name, a .ron file, or a folder that holds scene.ron. Without it, the gallery opens
help-scene = A bundled scene's name, a .ron file, a handout's .zip, or a folder that holds scene.ron
help-list = List the bundled scenes
help-new = Copy a bundled scene to a folder, with the starter in place of the solution
help-new-name = A bundled scene's name
help-new-folder = Where to put it. Nothing there is overwritten
help-validate = Read scenes, programs, and router, EDS, GSD, .pa.ron and .ini files, and report every problem
help-validate-files = Files or folders
help-export = Write a device's description for other tools
help-export-device = The device's name in the scene
help-export-file = The file to write. Its ending gives the format
help-tags = List every tag of a scene: name, type, unit, access and meaning
help-run = Run a scene with no window
help-epsnet = Ask any EPSNET PLC, real or simulated
help-epsnet-ident = Print the CPU's type and versions
help-epsnet-read = Print values, as in: read udp://HOST %R30 4
help-epsnet-write = Write values, as in: write udp://HOST %Y3.0=1 %RW102=500
help-epsnet-status = Print whether the program runs
help-epsnet-run = Let the program run
help-epsnet-halt = Halt the program
help-epsnet-address = The PLC's station address
help-epsnet-timeout = How long to wait for each of three tries

help-for = Simulated time to run, such as 250ms, 10s, 2min or 1h
help-speed = Times real time. The default is max for `run`, and 1 in the window or with a link
help-seed = Seeds noise and faults
help-program = Load another program, a file or a folder, into a PLC
help-link = Connect a bus to the outside, as in epsnet=udp://HOST:61682 or epsnet=udp-listen://:61682
help-real = The outside plays this device, through its bus's link
help-off = This device has no power
help-set = Write a tag once, at time 0 or at TIME
help-force = Hold a tag against every writer
help-release = Let go of a forced tag
help-break = Stop the lab before this line of a program. `run` ends there
help-print = Print TAG=VALUE lines at the end
help-csv = Sample the --print tags into a CSV file
help-every = The time between samples, or `cycle` for every cycle [default: 10ms]
help-capture = Write a bus's traffic to a .pcapng or .log file, or a device's primitives to a .log file
help-screenshot = Run to --for at full speed, save a PNG of the window and exit

option-needs-pair = it needs a `=` with something on each side
new-done = { $name } is now in { $folder }. Open it with: labtwin "{ $folder }"
export-unfit = `{ $device }` has no description to write as { $path }
export-hint = a CANopen node is written as .eds, a Profibus slave as .gsd, a PA device's directory as .pa.ron, and a Tecomat as .pub
validate-ok = { $path }: ok
run-no-interrupt = Ctrl-C will not write the outputs: { $cause }
window-not-built = this labtwin was built without the window
window-run-hint = `labtwin run SCENE` needs no window

client-refused = the PLC refused { $service }: { $why }
client-no-reply = no PLC answers at { $url }, after { $tries } tries of { $timeout } ms
client-no-reply-hint = check its power, its IP address and port, that its station address is { $address }, and that no firewall stops UDP
client-past-the-end = { $count ->
    [one] 1 value
   *[other] { $count } values
} from { $address } on would reach past byte 65535
option-needs-scene = these options need a SCENE
option-link-screenshot = --screenshot runs at full speed, which a link does not allow
call-unknown = `{ $name }` is not expected here
call-missing = this is missing: { $name }
call-no-value = `{ $name }` needs a value
call-wrong-value = `{ $value }` does not suit `{ $name }`
call-conflict = `{ $name }` cannot go with `{ $other }`
call-near = did you mean `{ $name }`?
call-help = --help tells more
