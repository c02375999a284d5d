can-kind = Sběrnice CAN, { $rate } kbit/s
can-status-bus-off = Bus-off

can-frame-unreadable = `{ $written }` není rámec CAN: { $why }
can-frame-form = pište ID#DATA šestnáctkově, například 602#4041600000000000, 080# nebo 702#R
can-frame-id = identifikátor je nejvýše 7FF, s více než 3 číslicemi nejvýše 1FFFFFFF
can-frame-data = data tvoří nejvýše 8 dvojic šestnáctkových číslic, u rámce RTR písmeno R a délka

can-lost = ztraceno: { $cause }
can-cut = kabel je přerušen
can-noise = šum převrátil bit
can-no-terminator = sběrnice nemá terminátor
can-termination = terminátory zatěžují sběrnici odporem { $ohms } Ω, mimo rozsah 45 až 70 Ω
can-termination-hint = sběrnice CAN potřebuje na každém z obou konců jeden terminátor 120 Ω
can-bit-rates = přenosové rychlosti se liší: { $one } má { $rate } bit/s a { $other } má { $other_rate } bit/s
can-unacknowledged = rámce od { $sender } nikdo nepotvrzuje
can-unacknowledged-hint = rámec se opakuje, dokud jej neuslyší jiná napájená stanice s otevřeným řadičem
can-same-identifier = { $one } a { $other } vysílají stejný identifikátor s různými daty
can-same-node-id = { $one } i { $other } mají ID uzlu { $id }
can-bus-off = { $name } je po příliš mnoha chybách ve stavu bus-off
can-no-such-node = žádný uzel nemá ID { $id }
can-no-such-node-unpowered = na sběrnici není uzel s ID { $id } (bez napájení: { $names })
can-node-starting = { $name } ještě není na sběrnici

can-explain-no-frame = Není to rámec CAN
can-explain-extended = Rozšířený rámec, který CANopen nepoužívá
can-explain-remote = Žádá o data { $id }h
can-explain-unassigned = Identifikátor, který CANopen nepřiděluje
can-field-id = Identifikátor
can-field-id-remote = { $id }h, RTR
can-field-length = Délka (DLC)
can-field-data = Data
can-field-outcome = Výsledek
can-field-unacknowledged = Nepotvrzen
can-field-destroyed = Zničen chybovým příznakem

tag-can-terminators = Počet terminátorů na sběrnici
tag-can-terminator-ohms = Odpor každého terminátoru
tag-can-bit-rate = Přenosová rychlost od 10000, nebo 0 pro rychlost sběrnice
tag-can-tx-errors = Čítač chyb vysílání: od 128 error passive, od 256 bus-off
tag-can-rx-errors = Čítač chyb příjmu: od 128 error passive

tool-kind = Nástroj CANopen
tool-status-silent = Do použití mlčí
tool-status-idle = Na sběrnici
tool-status-busy = Čeká na uzel
tool-no-power = nástroj nemá napájení
tool-closed = nástroj je odpojen od sběrnice
tool-too-many = fronta příkazů nástroje je plná ({ $most })
tool-entry-form = `{ $written }` neoznačuje položku: pište UZEL:INDEX nebo UZEL:INDEX:SUB, například 2:6041 nebo 2:1018:01, s ID uzlu od 1 do 127
tool-write-form = `{ $written }` nemá hodnotu: pište UZEL:INDEX=HODNOTA, například 2:607A=1000
tool-type-needed = typ `{ $entry }` není znám: pište { $entry }/TYP=HODNOTA s jedním z typů { $types }
tool-type-unknown = `{ $name }` není typ: použijte jeden z { $types }
tool-queued = ve frontě: { $frame }
tool-written = uzel { $node }, { $address }: zapsáno
tool-read = uzel { $node }, { $address } = { $value }
tool-failed = uzel { $node }, { $address }: { $why }

tag-tool-send = Zapsaný rámec se odešle, například 000#0102 nebo 702#R
tag-tool-read = Zapsaná položka se přečte přes SDO, například 2:6041 nebo 2:1018:01
tag-tool-write = Zadaná hodnota se zapíše do položky přes SDO, například 2:607A=1000
tag-tool-result = Hodnota z posledního přenosu, OK, nebo ABORT s kódem
tag-tool-value = Poslední přečtená hodnota jako celé číslo
tag-tool-abort-code = Kód přerušení posledního přenosu, nebo 0
tag-tool-reply = Poslední odpověď SDO nebo LSS na sběrnici
tag-tool-busy = Zda některý příkaz ještě neskončil
tag-tool-acknowledge = Zda je nástroj na sběrnici a potvrzuje rámce. Použitím se zapne
tag-can-segment-rate = Přenosová rychlost stanic, které si žádnou nezvolí
