## The scope

ui-tab-scope = Scope
ui-scope-empty = Drag a tag here from the Inspector, or add one with +
ui-scope-add = Add a tag
ui-scope-remove = Take it off the scope
ui-scope-show = Show on the scope
ui-scope-full = the scope has at most { $limit } channels
ui-scope-xy = Plot the second channel against the first
ui-scope-help = Click for cursor A, and right-click for B. Drag to move the picture. Ctrl and the wheel zoom it. A double click takes the lab to that time.
ui-trigger = Trigger
ui-trigger-channel = Channel
ui-trigger-none = None: the picture rolls
ui-trigger-edge = Edge
ui-trigger-rising = Rising
ui-trigger-falling = Falling
ui-trigger-level = Level
ui-trigger-single = Once, and then hold
ui-export = Export
ui-export-csv = Save as CSV…
ui-export-png = Save as PNG…
ui-capture = In the PLC
ui-capture-tooltip = The Virtual PLC records its own registers in TGM_Oscilloscope. It misses no cycle, even over a network.
ui-capture-start = Record
ui-capture-stop = Stop
ui-capture-every = { $cycles ->
    [1] Every cycle
   *[other] Every { $cycles } cycles
}
ui-capture-empty = Nothing has been recorded in the PLC yet
ui-capture-no-registers = the PLC records only its registers; add one to the scope, such as `servo[0].Position`
ui-capture-trigger = the PLC can trigger only on a register, and `{ $tag }` is none

## The Control Observer

ui-desk-observer = Observer
ui-tab-tester = Servo Tester
ui-tab-loader = PLC Loader
ui-tab-timer = System Timer
ui-tab-graphic = Graphic Viewer
ui-tab-registers = Registers
ui-no-virtual-plc = This scene has no Virtual PLC
ui-no-module = No module
ui-load-module = Load…
ui-module-start = Start
ui-module-stop = Stop
ui-observer-read-only = The other lab lets you only read
ui-console-empty = What the module prints shows here
ui-timer-note = Times are in µs
ui-timer-period = Period
ui-timer-calls = Calls
ui-timer-budget = Budget
ui-timer-last = Last
ui-timer-longest = Longest
ui-timer-overruns = Overruns
ui-timer-load = Load
ui-no-servos = No drive is on this PLC's bus
ui-tester-enable = Enable
ui-tester-reset = Reset fault
ui-tester-jog = Hold to jog
ui-tester-speed = Speed
ui-tester-ramp = Ramp
ui-tester-move = Move to
ui-tester-rival = The module may overwrite these orders. Stop it to have the axis alone.
ui-registers-named = By name
ui-registers-free = Free registers
ui-register-offset = The offset, in bytes
ui-graphic-count = How many values
ui-graphic-empty = There are no numbers here to draw
