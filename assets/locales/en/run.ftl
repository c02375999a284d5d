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
option-link-rewind = with a link, time cannot go back, so there can be no --rewind
option-rewind-outside = --rewind needs a time within the run, whose length --for gives
help-rewind = At the end goes back to this instant, for --print or --screenshot to show. May repeat
option-link-break = with a link, time cannot stop, so there can be no --break
option-break-place = `{ $place }` is not a line of one of the program's files
option-break-hint = write FILE:LINE. The files are { $files }
option-break-no-statement = no statement starts at `{ $place }`
option-break-nearest = the nearest is on line { $line }
run-halted = [{ $time } s] stopped before { $file }:{ $line }, in { $stack }
