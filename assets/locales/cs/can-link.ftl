can-link-kind = Spojení CAN { $url }
can-link-alone = Nikdo tam není
tag-can-link-sent = Odeslané rámce, počítané za každého klienta
tag-can-link-received = Přijaté rámce
tag-can-link-damaged = Řádky a prvky, které nedávaly smysl
tag-can-link-withheld = Rámce nepředané skutečnému uzlu, protože nebyl povolen pohyb
socketcand-refused = server odmítá sběrnici `{ $bus }`: { $why }
socketcand-refused-hint = zakončete URL sběrnicí, se kterou byl socketcand spuštěn, například can0
slcan-bit-rate = adaptér slcan neumí bitrate={ $rate }, jen { $rates }

minder-only-read = uzel { $node } je mimo laboratoř, proto se z něj jen čte
minder-silent = uzel { $node } neodpovídá, proto se do něj nezapisuje
minder-neither = uzel { $node } nemá heartbeat consumer ani guarding, takže se při ztrátě spojení NEZASTAVÍ
minder-neither-hint = mějte jeho nouzové zastavení na dosah. Guarding potřebuje rámce RTR, které socketcand nepřenáší
minder-limit-refused = uzel { $node } odmítá mez ze scény v { $address }
minder-limit-hint = nastavte jeho meze nástrojem výrobce
minder-stop-unconfirmed = uzel { $node } nepotvrdil zastavení
minder-stop-hint = přesvědčte se, že stojí
minder-title = Vnější uzly
minder-column-node = ID uzlu
minder-column-watch = Při ztrátě spojení
minder-watch-not-set = Nenastaveno: nic do něj nebylo zapsáno
minder-watch-heartbeat = Zastaví se (heartbeat consumer)
minder-watch-guarding = Zastaví se (guarding)
minder-watch-neither = Nezastaví se

scan-node = uzel { $node }: typ zařízení { $kind }, výrobce { $vendor }, produkt { $product }
scan-drive = uzel { $node }: pohon ve stavu { $state }, výrobce { $vendor }, produkt { $product }
scan-nobody = žádný uzel CANopen neodpovídá
scan-nobody-hint = zkontrolujte přenosovou rychlost, oba terminátory, CAN_H a CAN_L a napájení uzlů
canopen-scene-range = první mez musí být menší než druhá
scan-listen-only = hledání uzlů musí vysílat, proto pro ně `listen_only` vynechte
