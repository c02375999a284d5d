pa-kind-level = Snímač hladiny
pa-kind-pressure = Snímač tlaku
pa-kind-temperature = Snímač teploty
pa-kind-flow = Snímač průtoku
pa-kind-valve = Regulační ventil
pa-block-physical = Fyzický blok
pa-block-level = Převodník hladiny
pa-block-pressure = Převodník tlaku
pa-block-temperature = Převodník teploty
pa-block-flow = Převodník průtoku
pa-block-actuator = Převodník akčního členu
pa-block-analog-input = Analogový vstup
pa-block-analog-output = Analogový výstup

pa-directory-version = tento adresář má verzi { $version }, ale tento labtwin čte verzi { $known }
pa-directory-too-large = soubor adresáře má nejvýše { $limit } KB
pa-directory-one-physical = zařízení má právě jeden fyzický blok
pa-directory-counts = počet převodníkových bloků zařízení je nejvýše { $transducers } a funkčních bloků od 1 do { $functions }
pa-directory-beyond = sloty a indexy končí na 254, ale blok { $name } i se svým pohledem končí na indexu { $last }
pa-directory-reserved = blok { $name } musí začínat nejdříve na indexu 14: pod ním je ve slotu 1 samotný adresář
pa-directory-slot-taken = slot obsahuje jeden funkční blok, ale { $name } sdílí slot s { $other }
pa-directory-overlap = blok { $name } se překrývá s blokem { $other }, který zabírá indexy { $first } až { $last }
pa-parameter-name = `{ $name }` není název z nejvýše 32 písmen, číslic a podtržítek
pa-parameter-twice = { $name } má stejný název nebo offset jako { $other } na offsetu { $offset }
pa-parameter-size = { $name } musí mít 1 až { $most } bajtů
pa-parameter-type = na offsetu { $offset } má profil parametr { $usual } typu { $kind }
pa-parameter-not-writable = na offsetu { $offset } má profil parametr { $usual }, do kterého nelze zapisovat
pa-parameter-value = { $name }: { $why }

pa-value-unknown = `{ $written }` není číslo ani jedna z hodnot { $known }
pa-form-number = jedno číslo
pa-form-text = text o nejvýše { $size } znacích ASCII
pa-form-bytes = { $size ->
        [one] { $size } bajt
        [few] { $size } bajty
       *[other] { $size } bajtů
    } šestnáctkově, například 01 0A
pa-form-unit = jednotka, například mbar nebo 1138
pa-form-mode = režim: OS, Man, Auto nebo RCas
pa-form-modes = aktuální, povolený a normální režim, například Auto OS+Man+Auto Auto
pa-form-value = hodnota a její status, například 21.5 16#80
pa-form-range = dvojice hodnot při 100 % a 0 %, například 100 0
pa-form-scale = dvojice hodnot při 100 % a 0 %, jednotka a počet desetinných míst, například 100 0 mbar 1
pa-form-simulate = status, hodnota a 1 pro zapnutí, například 16#80 50 1
pa-expected-finite = konečné číslo
pa-expected-span = stupnice se dvěma různými konci
pa-expected-positive = nezáporné číslo

pa-crc = CRC je { $found }, ale má být { $computed }
pa-coupler-kind = Vazební člen DP/PA
pa-coupler-status = Předává
pa-locked = WRITE_LOCKING je 0. Nejprve do něj zapište 2457
pa-needs-manual = očekáván režim Man, ale blok je v režimu { $mode }
pa-status-sensor = Porucha čidla
pa-status-fail-safe = Bezpečný stav
pa-status-mode = Režim { $mode }
tag-coupler-requests = Požadavky předané do segmentu PA
tag-coupler-replies = Odpovědi předané zpět
tag-pa-value = OUT snímače, nebo SP ventilu
tag-pa-status = Status této hodnoty: 128 je dobrá
tag-pa-mode = Režim prvního funkčního bloku
tag-pa-sensor-fault = Způsobí poruchu čidla
tag-pa-input = Co čidlo snímá. Připojte sem vodičem proces
tag-pa-position = Míra otevření ventilu
tag-pa-parameter = Slot { $slot }, index { $index }

tank-kind = Nádrž na vodu, 200 L
tank-status = Naplněno { $percent } %
tank-overflows = Přetéká
tag-tank-level = Míra naplnění
tag-tank-inlet = Míra otevření přítoku. Připojte sem vodičem ventil
tag-tank-drain = Míra otevření odtoku
tag-tank-height = Výška hladiny
tag-tank-pressure = Tlak u dna
tag-tank-inflow = Průtok přítokem
tag-tank-outflow = Průtok odtokem
tag-tank-temperature = Teplota vody v nádrži
tag-tank-supply = Teplota přitékající vody
tag-tank-spilled = Voda, která přetekla
