address-malformed = `{ $written }` není adresa. Adresy vypadají jako %X3.1, %R100, %RW102 nebo %SL52
address-index-too-high = `{ $written }` leží za bajtem 65535
address-bad-bit = `{ $written }` má chybný bit. Bity se číslují 0 až 7 a patří k bajtu, například %X3.1

refusal-unknown-service = služba je neznámá
refusal-not-active = služba není aktivní
refusal-locked = PLC je zamčeno heslem
refusal-not-ready = data ještě nejsou připravena
refusal-malformed = chybné parametry: nesprávná délka nebo číslo bitu
refusal-outside-memory = chybné parametry: adresa je mimo paměť
refusal-too-much = chybné parametry: odpověď by se nevešla do rámce
refusal-no-such-time = chybné parametry: takové datum nebo čas neexistuje
refusal-bad-parameters = chybné parametry, kód chyby { $code }

datagram-short = datagram končí po { $got } z { $needed } bajtů
datagram-long = datagram má { $got } B, ale jeho hlavička uvádí { $needed }
datagram-mode = režim datagramu je { $mode }, ne 02 (režim PC)
datagram-frame-count = datagram obsahuje 1 až { $limit } rámců

link-kind-bridge = Spojení s { $plc }
link-kind-listener = Naslouchá na { $address }
link-status-answering = Odpovídá
link-status-silent = Bez odpovědi
link-status-listening = Zodpovězeno { $answered }, ignorováno { $ignored }
link-ignored = ignorováno: { $why }
link-unasked = požadavek { $number } nebyl odeslán
link-repeated = požadavek { $number } už odpověď dostal
link-late = odpověď na požadavek { $number } přišla pozdě
link-not-the-reply = toto není odpověď na požadavek { $number }
link-stranger = přišlo to od { $peer }, což není dané PLC
link-not-a-request = není to požadavek
link-nobody-answers = žádné napájené simulované PLC nemá adresu { $address }
tag-link-sent = Odeslané datagramy
tag-link-received = Přijaté datagramy, dobré i vadné
tag-link-damaged = Datagramy ignorované pro chybnou délku, rámec nebo kontrolní součet
tag-link-short = Datagramy ignorované pro předčasný konec
tag-link-late = Odpovědi ignorované, protože už odešel další požadavek
tag-link-repeated = Odpovědi ignorované, protože už jednou přišly
tag-link-foreign = Datagramy ignorované kvůli odesílateli, režimu, číslu nebo adrese

explain-datagram = Datagram zvenčí
explain-token = Token pro stanici { $to }
explain-lone-reply = Odpověď na neznámý požadavek
explain-connect = Jsi tam?
explain-connected = Jsem tu
explain-ident = Kdo jsi?
explain-identity = { $cpu }, firmware { $firmware }
explain-get-status = Čtení stavového slova
explain-status-run = Běží, stavové slovo { $word }
explain-status-halt = Zastaveno, stavové slovo { $word }
explain-get-errors = Čtení chyb
explain-errors = { $count ->
        [one] 1 chyba
        [few] { $count } chyby
       *[other] { $count } chyb
    }
explain-set-clock = Nastavení hodin na { $time }
explain-set-control = Nastavení řídicího slova na { $word }
explain-mask-control = Změna řídicího slova: AND { $and }, OR { $or }
explain-read = Čtení { $what }
explain-read-and-clear = Čtení a nulování { $what }
explain-write = Zápis { $what }
explain-write-and-read = Zápis { $what }. { $then }
explain-write-bits = { $on } (zápis { $what })
explain-on = Zapnuto: { $bits }
explain-all-off = Vše vypnuto
explain-done = Hotovo
explain-refused = Odmítnuto: { $why }

control-value = { $byte }, { $meaning }
control-connect = žádost o známku života
control-ident = žádost o identifikaci
control-write = požadavek na zápis
control-read = požadavek na čtení
control-ok = odpověď
control-data = odpověď s daty
control-refused = záporná odpověď
control-unknown = neznámý

field-service = Služba
field-read = Čtení
field-write = Zápis
field-time = Datum a čas
field-weekday = Den v týdnu
field-control-word = Řídicí slovo
field-status-word = Stavové slovo
field-error = Kód chyby
field-lengths = Délky
field-cpu = CPU
field-protocol = Protokol
field-structure = Verze struktury
field-firmware = Firmware

scan-plc = adresa { $address }: { $cpu }, firmware { $firmware }, { $state }
scan-plc-runs = běží
scan-plc-halted = zastaveno
