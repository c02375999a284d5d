window-no-display = there is no display for the window
window-display-hint = on Linux it needs X11 or XWayland, named by DISPLAY. `labtwin run SCENE` needs no window
window-no-graphics = the window cannot open: there is no usable GPU
window-graphics-hint = install or update the graphics driver, which needs DirectX 12, Vulkan or Metal. `labtwin run SCENE` needs no window
window-graphics-hint-linux = install a Vulkan driver: on Debian or Ubuntu, `libvulkan1 mesa-vulkan-drivers`. `labtwin run SCENE` needs no window
window-crashed = the window has ended on an error in labtwin itself
window-crashed-hint = please report it, with { $log }
window-lost = the window has lost its graphics device

ui-open = Open
ui-close = Close
ui-cancel = Cancel
ui-clear = Clear
ui-quit = Quit
ui-quit-question = Quit labtwin?
ui-key = Key: { $key }
ui-dialog-places = Places
ui-dialog-drives = Drives
ui-dialog-home = Home
ui-dialog-desktop = Desktop
ui-dialog-documents = Documents
ui-dialog-downloads = Downloads
ui-dialog-folder = Folder
ui-dialog-file = File
ui-dialog-all-files = All files

ui-gallery-title = Choose a station
ui-gallery-lead = Watch a PLC program work a machine, read what it says on the bus, then write your own
ui-gallery-watch = Watch it run
ui-gallery-start = Program it
ui-gallery-start-tooltip = Opens your own copy, with the starter program. It is kept in the labtwin folder of your documents
ui-gallery-drop = or drop one on this window
ui-open-scene = Open a scene…
ui-open-scene-title = Open a scene
ui-scene-not-opened = The scene cannot be opened
ui-scene-empty = No devices to show yet
ui-back-to-gallery = Back to the gallery
ui-view-settings = Appearance
ui-light-theme = Light theme
ui-dark-theme = Dark theme
ui-larger-text = Larger text
ui-smaller-text = Smaller text
ui-reset-layout = Reset layout
ui-messages = Messages
ui-no-messages = No messages so far

ui-run = Run
ui-pause = Pause
ui-paused = Paused
ui-run-tooltip = Run or pause the whole lab (Space or F5)
ui-step = Step
ui-step-tick = One millisecond (F6)
ui-step-frame = One telegram (F7)
ui-step-scan = One PLC scan (F8)
ui-reset = Reset
ui-reset-tooltip = Start again from time 0
ui-speed-max = Max
ui-achieved-speed = The speed that the lab achieves, in times real time
ui-time-locked = A link is up, so time follows the wall clock
ui-link-banner = Connected to the outside: { $links }. Time follows the wall clock
ui-release-all = { $count } forced · Release all

ui-tab-lab = Lab
ui-tab-task = Task
ui-tab-view = 3D view
ui-tab-inspector = Inspector
ui-tab-controls = Controls
ui-tab-monitor = Bus monitor
ui-tab-memory = PLC memory
ui-tab-links = Links

ui-view-help =
    Drag to orbit
    Right-drag or Shift-drag to pan
    Scroll to zoom
    Click to select, double-click to look at
    Press buttons, and drag sensors to move them
ui-viewpoints = Viewpoints
ui-view-home = As at the start
ui-view-follow = Follow { $device }
ui-view-top = From above
ui-view-front = From the front
ui-view-side = From the side

ui-find-tag = Find a tag or an address
ui-no-such-tag = No tag has such a name
ui-force-tooltip = Force: hold this value against every writer
ui-release-tooltip = Forced. Click to release
ui-panel-empty = The program has none of this panel's variables
ui-no-controls = No device here has buttons or lamps

ui-load-program = Load program…
ui-load-program-title = Load a program
ui-program-loaded = `{ $plc }` now runs { $name }
ui-no-plc = this scene has no PLC to give a program to

ui-no-memory = No PLC here has memory with addresses
ui-go-to-address = Go to, as %R100

ui-all-buses = All buses
ui-only-changes = Changes only
ui-only-changes-tooltip = Hides telegrams that only repeat those of the last cycles
ui-follow = Follow
ui-hold = Hold
ui-column-time = Time (s)
ui-column-from = From
ui-column-service = Service
ui-column-meaning = Meaning
ui-monitor-empty = No telegrams yet. They come while the lab runs and its devices have power
ui-monitor-choose = Click a telegram to see its fields and bytes
ui-frame-time = { $micros } µs on the wire

ui-no-linkable-bus = This scene has no bus that can be linked
ui-open-links = Open links
ui-new-link = New link
ui-link-connect-help = The machine talks to a real Tecomat or to SoftPLC at this address, in place of the simulated PLC
ui-link-listen-help = Other programs reach the simulated PLC at this address, by EPSNET over UDP
ui-connect = Connect
ui-disconnect = Disconnect
ui-played-outside = Played by the outside

ui-desk-machine = Machine
ui-desk-program = Program
ui-tab-editor = Editor
ui-tab-watch = Watch
ui-tab-states = States
ui-tab-dictionary = Dictionary
ui-tab-sender = Send

ui-program-files = Load or copy a program
ui-load-folder = Load a project folder…
ui-load-folder-title = Load a folder or a project
ui-save-copy = Save a copy…
ui-save-copy-title = Choose a folder for the copy
ui-no-problems = No problems
ui-save = Save
ui-apply = Apply
ui-save-tooltip = The PLC goes on with the new text, and keeps its values (Ctrl+S)
ui-program-reloaded = `{ $plc }` goes on with the changed { $name }
ui-held-back = The saved program has errors, so the PLC still runs the old one
ui-conflict = The file has changed outside, and you have unsaved edits
ui-conflict-unsaved = { $name } has changed outside, so it was not saved. Choose between the two in its editor
ui-no-program-yet = The saved program has errors, so the PLC has none to run
ui-restored = Your unsaved edits from last time are back
ui-bundled-edits = This program is bundled, so your edits are kept as a draft
ui-keep-mine = Keep mine
ui-take-theirs = Use the file
ui-discard = Discard edits
ui-drafts-fail = unsaved edits will not survive a crash: { $cause }
ui-halted = Stopped before line { $line }, in { $stack }
ui-step-over = Next statement (F10)
ui-step-into = Next statement, into calls (F11)
ui-step-out = Out of this call (Shift+F11)
ui-watch = Watch
ui-force-to = Force to { $value }
ui-release = Release
ui-watch-add = Variable, address or tag
ui-watch-empty = Type a name above, or click a value beside the code
ui-watch-remove = Remove from the list
ui-watch-gone = { $tag } is not in the program

ui-no-states = No device here has a state diagram
ui-no-canopen-node = This scene has no CANopen node
ui-no-tool = this bus has no tool to send from. Add one to the scene's devices
ui-find-object = Find an object
ui-choose-object = Click an object to read or write it by SDO
ui-sdo-read = Read
ui-sdo-write = Write
ui-new-value = New value
ui-send = Send
ui-frame-form = The identifier, #, and up to eight bytes, all in hexadecimal. #R is a remote frame
ui-sender-empty = Type a frame or choose an example. Replies show in the bus monitor
ui-examples = Examples
ui-example-start = Start the node
ui-example-reset = Reset the node
ui-example-status = Read the statusword
ui-example-guard = Ask for the NMT state

ui-link-state = State
ui-link-delay = Delay
ui-link-bytes = Bytes out / in
ui-link-errors = Errors
ui-link-dropped = Dropped
ui-link-asking = Asking…
ui-link-banner-real = Real: { $devices }
ui-link-serial-help = A real serial port. Settings may follow its name, as in ?baud=19200&parity=even&stop=1.
ui-link-pty-help = A new pseudo-terminal, which another program opens as a serial port.
ui-link-socketcan-help = A CAN interface of Linux. With ?listen_only, nothing is sent.
ui-link-slcan-help = A USB adapter such as a CANable. Its bit rate is the scene's, unless ?bitrate= follows.
ui-link-can-server-help = A CAN bus behind a server, such as socketcand or another labtwin.
ui-link-can-listen-help = Programs such as python-can, or another labtwin, join this bus over TCP.
ui-link-modbus-help = This device polls a Modbus server, such as OpenPLC.
ui-link-modbus-listen-help = Modbus clients read and write this device. `labtwin tags` prints its map.
ui-link-observer-help = Another labtwin watches this Virtual PLC. With ?token=, one that knows it may also write.
ui-serial-ports = Ports
ui-test-connection = Test connection
ui-allow-motion = Allow motion
ui-allow-motion-tooltip = Lets real drives be enabled and real outputs be set. Until then they are only read.
ui-motion-allowed = Motion is allowed
ui-stop-real = Stop
ui-stop-real-tooltip = Stops real drives and clears real outputs. This is not an emergency stop.

ui-tab-tables = Tables
ui-no-tables = No device keeps a table or a timer. A CAN link lists the real nodes here.
ui-table-empty = None

ui-tab-translator = Translator
ui-translator-start = Start
ui-translator-stop = Stop
ui-translator-loopback = Only this computer can reach it. For the whole network, listen on 0.0.0.0.
ui-router = Router
ui-router-host = Listens on
ui-router-add = Add a pair
ui-router-remove = Remove this pair
ui-router-anyone = Anyone
ui-router-unpaired = Not paired
ui-router-read-again = Read the file again
ui-gateway = Gateway
ui-gateway-port = Serial port
ui-gateway-client = last client { $client }
ui-gateway-timeout = Timeout
ui-gateway-interval = Read interval
ui-parity = { $parity ->
        [even] Even parity
        [odd] Odd parity
       *[none] No parity
    }
ui-stop-bits = { $count ->
        [one] 1 stop bit
       *[other] { $count } stop bits
    }
ui-log-decoded = Decoded
ui-log-hex = Hexadecimal
ui-log-decimal = Decimal
ui-log-off = No log
ui-dialog-reload = Read again
ui-dialog-working = The working folder
ui-dialog-hidden = Hidden files
ui-dialog-system = System files
ui-dialog-pinned = Pinned
ui-dialog-removable = Removable drives
ui-dialog-music = Music
ui-dialog-pictures = Pictures
ui-dialog-videos = Videos
ui-dialog-pin = Pin
ui-dialog-unpin = Unpin
ui-dialog-rename = Rename
ui-dialog-no-name = It needs a name
ui-dialog-taken = That name is taken
