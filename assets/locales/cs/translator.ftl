route-unpaired = tento port nemá bránu
route-other-student = tento port je pro { $student }
route-short = na EPSNET je příliš krátký
route-unasked = na tuto odpověď nikdo nečeká
gateway-full = na linku čeká příliš mnoho požadavků
gateway-late = na tento rámec nikdo nečeká
gateway-stale = čekal na linku příliš dlouho
gateway-silent = PLC neodpovědělo do { $millis } ms
translator-log-style = `{ $written }` není styl logu. Napište decoded, hex, decimal nebo off
translator-not-an-ip = `{ $written }` není IP adresa, například 192.168.1.20

network-kind = Ethernet
network-full = ztraceno: na cestě je příliš mnoho datagramů
network-noise = ztraceno: šum poškodil kontrolní součet
network-field-from = Od
network-field-to = Komu
network-field-ports = Porty
network-field-header = Hlavička EPSNET
network-field-frames = Rámce
student-pc-kind = PC studenta { $address }, nastavené na { $router }
router-kind = Směrovač převodníku { $address }
router-status = { $count ->
        [one] 1 pár
        [few] { $count } páry
       *[other] { $count } párů
    }
router-pairs = Páry
router-column-port = Port
router-column-student = Student
router-column-gateway = Brána
router-column-requests = Požadavky
router-column-replies = Odpovědi
router-column-dropped = Zahozeno
gateway-kind = Brána převodníku { $address }
gateway-status-idle = Nečinná
tag-router-pairs = Porty, které mají bránu
tag-router-replies = Odpovědi předané zpět studentům
tag-router-gateway = IP adresa brány za portem { $port }. Prázdná: nespárováno
tag-router-student = Jediná IP adresa, která smí používat port { $port }. Prázdná: libovolná
tag-gateway-replies = Zodpovězené datagramy
tag-gateway-timeouts = Požadavky, na které PLC neodpovědělo
tag-translator-dropped = Datagramy a rámce, které nikam nedošly

translator-not-a-port = `{ $written }` není port od 1 do 65535
router-too-many = směrovač má nejvýše { $limit } párů
router-port-twice = dva páry mají port { $port }
router-loopback = směrovač naslouchá jen na loopbacku, takže je z jiných počítačů nedostupný
router-loopback-hint = pro celou síť nastavte jeho hostitele na 0.0.0.0
router-no-file = { $path } zatím neexistuje, takže žádný port není spárován
router-no-file-hint = spárujte port příkazem `labtwin translator pair 61600=GATEWAY`. Směrovač soubor za běhu sleduje
router-reloaded = konfigurace se změnila. { $count ->
        [one] Spárován je 1 port
        [few] Spárovány jsou { $count } porty
       *[other] Spárováno je { $count } portů
    }
router-keeps-pairs = směrovač pokračuje s dosavadními páry
router-summary = port { $port }: požadavků { $requests }, odpovědí { $replies }, zahozeno { $dropped }
gateway-loopback = brána naslouchá jen na loopbacku, takže je z jiných počítačů nedostupná
gateway-wrong-link = brána na tomto místě nemůže použít { $url }
gateway-summary = odpovědí { $replies }, bez odpovědi { $timeouts }, zahozeno { $dropped }
translator-skipped = log nestíhal a vynechal { $count ->
        [one] { $count } řádek
        [few] { $count } řádky
       *[other] { $count } řádků
    }

help-translator = Zpřístupní Mosaicu na libovolném PC Tecomat, který má jen sériovou linku
help-route = Předává datagramy každého studenta jeho bráně a odpovědi zpět
help-route-config = Konfigurace směrovače. Výchozí je translator.ron ve vaší složce s nastavením
help-route-host = Adresa, na které se naslouchá: 0.0.0.0 pro celou síť
help-route-pair = Pár pro tento běh, místo párů z konfigurace. Lze opakovat
help-pair = Změní páry v konfiguraci, kterou běžící směrovač sleduje, a vypíše je
help-pair-pairs = Port s bránou a případně jediný student, který jej smí používat. PORT= pár zruší
help-translator-log = Jak zobrazovat provoz
help-gateway = Předává datagramy na sériovou linku PLC a jeho odpovědi zpět
help-gateway-listen = Kde je klientům dostupná, například udp-listen://0.0.0.0:61682
help-gateway-serial = Port PLC, například serial:COM3?baud=19200&parity=even&stop=1
help-gateway-timeout = Jak dlouho smí PLC trvat odpověď
help-gateway-interval = Nejdelší prodleva uvnitř rámce
