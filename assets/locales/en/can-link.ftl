can-link-kind = CAN link { $url }
can-link-alone = Nobody there
tag-can-link-sent = Frames sent, counted for each client
tag-can-link-received = Frames received
tag-can-link-damaged = Lines and elements that meant nothing
tag-can-link-withheld = Frames kept from a real node, because motion was not allowed
socketcand-refused = the server refuses the bus `{ $bus }`: { $why }
socketcand-refused-hint = end the URL with a bus that socketcand was started with, such as can0
slcan-bit-rate = an slcan adapter cannot do bitrate={ $rate }, only { $rates }

minder-only-read = node { $node } is outside the lab, so it is only read
minder-silent = node { $node } does not answer, so it is not written to
minder-neither = node { $node } has neither a heartbeat consumer nor guarding, so it will NOT stop when the link is lost
minder-neither-hint = keep its emergency stop within reach. Guarding needs remote frames, which socketcand cannot carry
minder-limit-refused = node { $node } refuses the scene's limit in { $address }
minder-limit-hint = set its limits with the vendor's tool
minder-stop-unconfirmed = node { $node } has not confirmed the stop
minder-stop-hint = make sure that it stands
minder-title = Nodes outside
minder-column-node = Node-ID
minder-column-watch = On a lost link
minder-watch-not-set = Not set up: nothing was written to it
minder-watch-heartbeat = Stops, by its heartbeat consumer
minder-watch-guarding = Stops, by guarding
minder-watch-neither = Does not stop

scan-node = node { $node }: device type { $kind }, vendor { $vendor }, product { $product }
scan-drive = node { $node }: a drive in { $state }, vendor { $vendor }, product { $product }
scan-nobody = no CANopen node answers
scan-nobody-hint = check the bit rate, both terminators, CAN_H and CAN_L, and the nodes' power
canopen-scene-range = the first limit must be below the second
scan-listen-only = a scan must send, so leave `listen_only` out for it
