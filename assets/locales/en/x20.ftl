x20-kind = B&R X20 PLC
x20-status-boot = System update (mode switch 00)
x20-status-diagnosis = Diagnosis (mode switch FF)
x20-switch-changed = the mode switch is read only at power-on
x20-overrun = cycle time violation: the task class { $class } needs more than { $limit } ms, its period and tolerance
x20-overrun-hint = spread the work over several cycles, or move it to a slower class
x20-needs-text = an X20 runs only Structured Text in B&R's dialect
x20-inputs = Switches
x20-logbook = logbook entry { $number } ({ $info }): { $words }

x20-block-status = { $block } gives status { $status }: { $why }
x20-no-controller = `device` must point to 'IF3', the CAN port, which /BD=RATE and /EX=1 may follow
x20-wrong-bit-rate = `baud_rate` is 1, 2, 5, 10, 12, 25, 50, 80 or 100, in tens of kbit/s, and alike in every CANopen block
x20-wrong-object-count = `cob_anz` is 1 to 2047
x20-null-address = an address is null or outside the memory: give it with ADR
x20-wrong-handle = `us_ident` is not what a CANopen block has given
x20-wrong-identifier = `can_id` is above 2047
x20-wrong-length = `data_lng` is above 8
x20-no-entry = more identifiers are in use than `cob_anz` allows, or more than 32 CANopen blocks
x20-queue-full = 32 frames are waiting already, so the bus is too slow for them or nobody acknowledges
x20-bus-off = the controller is bus-off
x20-wrong-device = `device` must point to 'IF1' or 'IF6.ST1.IF1'
x20-wrong-mode = `mode` must point to a text such as 'RS232,9600,N,8,1' or '/PHY=RS232 /BD=9600 /PA=N /DB=8 /SB=1'
x20-wrong-character = parity is N, O or E, with 5 to 8 data bits and 1 or 2 stop bits
x20-open-already = the port is open already
x20-no-resources = `config` must point to an XOPENCONFIG with at most 8 buffers each way, and 4096 bytes in all
x20-not-opened = `ident` is not that of an open port
x20-no-buffer = every buffer is in use: give each back with FRM_rbuf, FRM_write or FRM_robuf
x20-invalid-buffer = `buffer` is not one that the program holds
x20-transmit-overrun = `buflng` is more than the buffer holds
x20-input-error = a character was damaged, or the frame before was lost for want of a buffer

tag-x20-input = The switch X{ $number }
tag-x20-mode-switch = Read at power-on: 0 system update, 1 to 254 run, 255 diagnosis
tag-x20-cpu-time = The processor's time for the last scan of the most urgent class
