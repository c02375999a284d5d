## Archives

archive-path = { $name } holds a file whose path leads out of it or is too deep: `{ $path }`
archive-too-large = { $name } is too large; the limits are { $files } files, { $each } MiB for each and { $all } MiB together
archive-broken = { $name } cannot be read as a zip: { $cause }

## Faults

fault-form = `{ $written }` is no fault; write stuck:TAG=VALUE, bounce:TAG, swap:TAG=TAG, jam:AXIS, power:DEV, cut:BUS, noise:BUS=CHANCE or delay:NAME=TIME, and perhaps @FROM..UNTIL
fault-too-long = a delay or a bounce lasts at most 10 s
fault-unreachable = `{ $tag }` is on no wire and cannot be written, so no fault can reach it
fault-wrong-target = `{ $name }` cannot have this kind of fault
fault-not-a-contact = `{ $tag }` is no BOOL, so it cannot bounce
fault-swap = swap two tags of one type: both on wires, or both signals of one machine
fault-too-many = a lab has at most { $limit } faults
tag-bus-delay = Every frame arrives this much later
help-fault = Breaks something: stuck:TAG=VALUE, bounce:TAG, swap:TAG=TAG, jam:AXIS, power:DEV, cut:BUS, noise:BUS=CHANCE or delay:NAME=TIME

## Recordings

recording-not-one = { $path } is not a labtwin recording
recording-newer = { $path } was recorded by a newer labtwin
recording-empty = { $path } ends before its run begins
recording-damaged = the recording is damaged
recording-cut-short = the recording was cut short, and plays up to { $time } s
recording-diverged = the replay has left the recorded run in the second before { $time } s
recording-diverged-hint = `--as-recorded` shows the samples and frames that the recording itself holds
recording-unusable = the recording, made by labtwin { $release }, cannot be run again
recording-not-sampled = the recording holds no samples of `{ $tag }`
recording-too-long = this run has had too many commands to be saved from its start; use `--record` for so long a run
mark-force = { $tag } forced to { $value }
mark-release = { $tag } released
mark-notice = { $device }: { $message }
mark-program = A program was loaded
mark-mend = Mended: { $fault }
help-record = Writes all that `labtwin replay` needs, as one file
help-replay = Repeat a recorded run
help-replay-file = A recording
help-replay-window = Opens it in the window, at its end
help-as-recorded = Gives the recording's own samples and frames, in place of those of a new run
help-lang = The language of the window and the messages
option-language = the languages are en and cs

## Parts and machines

kind-box = Boxes
kind-conveyor = Conveyor
kind-pusher = Pusher
kind-light-barrier = Light barrier
kind-button = Button
kind-lamp = Lamp
kind-wall = Wall
kind-patch = Floor patch
kind-machine = Machine from a model
part-on = On
part-off = Off
part-controls = Buttons and lamps
tag-part-count = How many boxes have been asked for
tag-part-jammed = It cannot move
tag-part-feed = A rising edge puts down another box, as soon as there is room
tag-part-run = The belt runs
tag-part-reverse = It runs backwards
tag-part-speed = The belt's speed
tag-part-extend = It goes out. Without this its spring takes it back.
tag-part-retracted = Its switch at the back
tag-part-extended = Its switch at the front
tag-part-position = How far it is out
tag-part-detects = Its output: a box is in the beam
tag-part-interrupted = Something is in the beam, whether it has power or not
tag-part-pressed = It is held down
tag-part-contact = Its output
tag-part-lamp = It shines
world-kind = The boxes' physics
world-status = { $count ->
    [one] 1 box
   *[other] { $count } boxes
}
tag-world-boxes = The boxes that there are
tag-world-fallen = The boxes that have fallen to the floor so far
model-unreadable = the model { $path } cannot be used: { $cause }
model-unreadable-hint = export it as glTF 2.0, with no compression; until then a red block stands in its place
model-bad-mesh = the mesh of the node `{ $node }` is damaged, compressed, too large or too far out
model-too-large = it has more than { $nodes } nodes, { $meshes } meshes or { $triangles } triangles
model-empty = it has no triangles
machine-too-many = a machine has at most { $joints } joints and { $sensors } sensors
machine-name = each joint and sensor needs a name of its own, of letters, digits and `_`
machine-no-node = the model has no node `{ $name }`, so this joint moves nothing
machine-no-joint = the machine has no joint `{ $name }`
machine-no-model = No model
machine-status = { $count ->
    [one] 1 joint
   *[other] { $count } joints
}
tag-joint-position = Where the joint stands
tag-joint-forward = Its motor runs forward at full speed
tag-joint-back = Its motor runs back at full speed
tag-joint-drive = Its motor runs at this share of its speed
tag-joint-shaft = Wire a drive's position here, and the joint follows it through its `gear`
tag-joint-sensor = A switch on the joint `{ $joint }`
terminal-kind = Terminal
terminal-status = Replies: { $count }
terminal-bytes = write up to { $limit } bytes in hexadecimal, with spaces between them, as in `10 00 7E 69 E7 16`
terminal-no-frame = no frame starts with `00`. Leave out the header of a UDP datagram, and start with `10` or `68`
tag-terminal-send = Write a frame's bytes in hexadecimal to send it
tag-terminal-reply = The frame that followed the last one sent
tag-terminal-replies = How many frames have been answered

## In the window

ui-ask-for-help = Ask for help
ui-ask-for-help-tooltip = Saves this run with its programs as one file, which your teacher can replay
ui-help-saving = Saving…
ui-help-saved = saved { $path }; send it to your teacher
ui-timeline-tooltip = Go to { $time } s
ui-shows-recorded = From { $time } s on, only the monitor and the scope show the recording
ui-tab-faults = Faults
ui-faults-empty = No faults have been given. You can also right-click a tag, a device or a bus
ui-break = Break
ui-mend = Mend
ui-fault-stuck = Stuck at
ui-fault-bounce = Bouncing
ui-fault-swap = Swapped wires
ui-fault-jam = Jammed
ui-fault-power = Power loss
ui-fault-cut = Cut cable
ui-fault-noise = Noise
ui-fault-delay = Delay
ui-fault-target = Tag or name
ui-fault-other = The other tag
ui-fault-when = Now, or 5s..8s
ui-monitor-search = Search
ui-monitor-search-tooltip = Words of the sender, the service or the meaning, or bytes
ui-only-errors = Errors
ui-statistics = Statistics
ui-statistics-title = The last { $seconds } s, with repeats
ui-column-bus = Bus
ui-column-frames = Frames
ui-column-rate = A second
ui-column-faulty = Errors
ui-column-size = Bytes
ui-export-pcapng = Save for Wireshark…
ui-export-log = Save as text…
ui-export-one-bus = this format holds one bus; choose a bus that has frames
ui-tab-room = Room
ui-manual = Manual
ui-manual-search = Search the manual
ui-low-graphics = Low graphics
ui-low-graphics-tooltip = No shadows and fewer pixels, for a weak laptop
ui-settings-unsaved = your settings cannot be kept: { $cause }
ui-parts = Parts
