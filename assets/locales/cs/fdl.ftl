frame-truncated = rámec končí po { $got } z { $needed } bajtů
frame-unknown-start = žádný rámec nezačíná bajtem { $byte }
frame-lengths-differ = oba bajty délky se liší: { $first } a { $second }
frame-length-out-of-range = délka je { $length }, ale musí být 3 až 249
frame-second-start = druhý počáteční bajt je { $byte }, ne 68
frame-end = koncový bajt je { $byte }, ne 16
frame-checksum = kontrolní součet je { $found }, ale součet bajtů je { $computed }
frame-trailing = za koncem rámce { $count ->
        [one] následuje 1 bajt
        [few] následují { $count } bajty
       *[other] následuje { $count } bajtů
    }

frame-kind-short-ack = Krátké potvrzení
frame-kind-token = Token (SD4)
frame-kind-no-data = Bez dat (SD1)
frame-kind-data = S daty (SD2)
frame-kind-fixed = Osm datových bajtů (SD3)
field-start = Začátek
field-length = Délka (LE), dvakrát
field-second-start = Znovu začátek
field-receiver = Příjemce (DA)
field-sender = Odesílatel (SA)
field-address-extended = { $address }, se SAP
field-control = Řídicí bajt (FC)
field-data = Data
field-checksum = Kontrolní součet (FCS)
field-end = Konec
field-unknown = Neznámé
byte-count = { $count ->
        [one] 1 bajt
        [few] { $count } bajty
       *[other] { $count } bajtů
    }
checksum-right = { $found }, správně
checksum-wrong = { $found }, má být { $computed }

line-kind = Linka { $protocol }, { $baud } Bd
line-cut = ztraceno: kabel je přerušen
line-collision = ztraceno: dvě stanice vysílaly současně
line-noise = šum převrátil { $count ->
        [one] 1 bit
        [few] { $count } bity
       *[other] { $count } bitů
    }

fdl-sap-of = { $address } (SAP { $sap })
fdl-details = { $function } od { $from } pro { $to }{ $count ->
        [0] {""}
       *[other] : { $data }
    }
fdl-passive-at = pasivní stanice na adrese { $address }
fdl-active-at = aktivní stanice na adrese { $address }
fdl-parameters = { $baud } bit/s, slot time { $slot } bitů; čeká na token
fdl-repeats-reply = bit čítání rámců se nezměnil, proto se opakuje poslední odpověď
fdl-retries = stanice { $address } neodpověděla během slot time, proto se požadavek opakuje
fdl-no-answer = stanice { $address } neodpovídá
fdl-second-token = vysílá jiný master, proto se tento vzdává tokenu
fdl-duplicate-master = adresu { $address } má i jiný master, proto tento mlčí
fdl-token-lost = linka mlčela { $bits } bitových dob, proto si tento master vytváří nový token
fdl-token-collided = token se srazil s jiným rámcem, proto tento master znovu naslouchá
fdl-token-dropped = token je záměrně zahozen
fdl-new-successor = master { $address } je připraven a vstupuje do kruhu
fdl-successor-lost = master { $address } nepřevzal token ani na třetí pokus a je z kruhu vyřazen

fdl-kind-slave = slave
fdl-kind-not-ready = master, nepřipraven
fdl-kind-ready = master, připraven do kruhu
fdl-kind-in-ring = master v kruhu
fdl-kind-self = tento master
fdl-kind-passive = pasivní stanice
fdl-status-no-cable = Bez kabelu
fdl-status-duplicate = Adresa obsazena
fdl-status-listening = Čeká na token
fdl-machine = Předávání tokenu (FDL)
fdl-on-silence = ticho
fdl-on-ring-known = kruh znám
fdl-on-token = token
fdl-on-request = požadavek
fdl-on-reply = odpověď či Tsl
fdl-on-done = hotovo
fdl-on-taken = převzat
fdl-timer-slot = Slot time: během této doby musí začít odpověď, jinak se požadavek opakuje
fdl-timer-hold = Doba držení: cílová doba oběhu minus poslední oběh. Pak je nutné token předat
fdl-timer-time-out = Po tak dlouhém tichu se token považuje za ztracený a tento master si vytvoří nový
fdl-timer-gap = Prodleva mezi dvěma hledáními nových stanic master
fdl-live-list = Seznam živých stanic
fdl-column-address = Adresa
fdl-column-station = Stanice

serial-kind = Sériové spojení na { $port }
serial-status = Odesláno { $sent }, přijato { $received }
serial-late = ignorováno: na tuto odpověď už nikdo nečeká
tag-serial-sent = Rámce odeslané na port
tag-serial-received = Celé rámce přijaté z portu
tag-serial-damaged = Úseky bajtů, které nebyly rámcem
tag-serial-late = Odpovědi ignorované, protože jejich čas vypršel
