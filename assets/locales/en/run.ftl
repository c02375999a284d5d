url-wrong = `{ $url }` is not a link: { $why }
url-scheme = it must start with udp:// or udp-listen://
url-port = its port must be a number from 1 to 65535
url-host = its host is neither a name nor an address
url-option = it has no option `{ $option }`
url-hint = write udp://HOST:61682 for a PLC outside, or udp-listen://HOST:PORT to let programs outside reach the simulated PLC

link-failed = cannot open { $url }: { $cause }
link-port-in-use = port { $port } is in use
link-port-hint = close the program that has it, such as SoftPLC or another labtwin, or choose another port. Port 0 picks a free one
link-not-our-address = this computer does not have that address
link-address-hint = leave the host out for this computer alone, or write 0.0.0.0 for its whole network
link-host-unknown = the host `{ $host }` cannot be found
link-host-hint = check its spelling, or give its IP address
link-wrong-bus = UDP carries EPSNET, and `{ $bus }` is another kind of bus
link-second-bridge = `{ $bus }` can have only one udp:// link
link-too-many = a lab can have { $limit } links at most

speed-unreadable = `{ $written }` is not a speed. Write max, or a number from 0.001 to 10000
option-needs-value = `{ $tag }` needs a value, as in { $tag }=1 or { $tag }=1@2s
option-release-value = a release takes no value. Write { $tag }@2s
option-link-speed = with a link, time follows the wall clock, so --speed must be 1
option-link-unused = nothing will be sent to { $url }, because the simulated `{ $plc }` answers
option-link-unused-hint = add --real { $plc }
option-real-needs-link = the outside cannot play `{ $device }` without a link on its bus
option-real-hint = add --link { $bus }=URL
option-csv-needs-print = --csv samples the tags of --print, and none is given
option-every = --every must be a whole number of milliseconds, at least 1ms, or `cycle`
option-layer-log-ending = a device's log must end in .log, which { $path } does not. Only a bus has .pcapng
option-capture-ending = a capture's name must end in .pcapng or .log, which { $path } does not
option-file-twice = { $path } is named for two outputs
option-link-break = with a link, time cannot stop, so there can be no --break
option-break-place = `{ $place }` is not a line of one of the program's files
option-break-hint = write FILE:LINE. The files are { $files }
option-break-no-statement = no statement starts at `{ $place }`
option-break-nearest = the nearest is on line { $line }
run-halted = [{ $time } s] stopped before { $file }:{ $line }, in { $stack }
