dpv1-coded = { $meaning } ({ $code }h)
dpv1-code-unknown = neznámý kód
dpv1-refusal = { $code }: { $why }

dpv1-abort-ue = uživatel FDL u partnera selhal
dpv1-abort-rr = partner nemá pro požadavek místo
dpv1-abort-rs = SAP není aktivní
dpv1-abort-nr = partner nedodal data
dpv1-abort-fdl = neočekávaná odpověď FDL
dpv1-abort-no-ring = master není v logickém kruhu
dpv1-abort-no-answer = stanice neodpovídá
dpv1-abort-sequence = požadavek přišel mimo pořadí
dpv1-abort-bad-request = požadavek je neplatný
dpv1-abort-timeout = časový limit spojení vypršel
dpv1-abort-bad-response = odpověď je neplatná
dpv1-abort-bad-service = služba uživatele je neplatná
dpv1-abort-timeout-small = Send_Timeout je příliš malý
dpv1-abort-address = adresní údaje jsou neplatné
dpv1-abort-pending = ještě se čeká na potvrzení FDL
dpv1-abort-resource = nezbývají prostředky
dpv1-abort-user = zavřel je uživatel

dpv1-error-read = chyba čtení
dpv1-error-write = chyba zápisu
dpv1-error-module = porucha modulu
dpv1-error-version = konflikt verzí
dpv1-error-not-supported = nepodporováno
dpv1-error-index = neplatný index
dpv1-error-length = chybná délka zápisu
dpv1-error-slot = neplatný slot
dpv1-error-type-conflict = konflikt typů
dpv1-error-area = neplatná oblast
dpv1-error-state = konflikt stavů
dpv1-error-denied = přístup odepřen
dpv1-error-range = mimo rozsah
dpv1-error-parameter = neplatný parametr
dpv1-error-type = neplatný typ
dpv1-error-read-only = parametr jen pro čtení
dpv1-error-not-now = nyní to není možné
dpv1-error-read-conflict = konflikt při čtení
dpv1-error-write-conflict = konflikt při zápisu
dpv1-error-busy = zaneprázdněno
dpv1-error-unavailable = nedostupné

dpv1-alarm = { $kind } slotu { $slot }: { $event }
dpv1-alarm-diagnosis = diagnostický alarm
dpv1-alarm-process = procesní alarm
dpv1-alarm-pull = alarm vyjmutí
dpv1-alarm-plug = alarm zasunutí
dpv1-alarm-status = stavový alarm
dpv1-alarm-update = aktualizační alarm
dpv1-alarm-vendor = alarm výrobce
dpv1-status-module = stav modulu
dpv1-status-message = stavové hlášení
dpv1-alarm-specifier =
    { $event ->
        [1] vzniká
        [2] zaniká
        [3] zaniká, ale slot má stále poruchu
       *[0] obecný
    }, číslo { $sequence }

dpv1-im-call = očekáváno volání { $expected }, přišlo { $got }
dpv1-im0-call = žádá o typový štítek, I&M0
dpv1-im0 = I&M0: { $order }, sériové číslo { $serial }, výrobce { $manufacturer }h, hardware { $hardware }, software { $software }, profil { $profile }h

dpv1-pdu-empty = PDU je prázdná
dpv1-pdu-function = { $byte }h není v tomto směru funkce DP-V1
dpv1-pdu-length = { $service } zde potřebuje { $needed } B, přišlo { $got }
dpv1-pdu-addresses = adresa musí mít typ 0 se 2 bajty, nebo typ 1 s alespoň 8

dpv1-poll = ptá se, zda je odpověď hotová
dpv1-read = čtení slotu { $slot }, indexu { $index }, nejvýše { $length } B
dpv1-read-response = slot { $slot }, index { $index } obsahuje { $data }
dpv1-write = zápis { $data } do slotu { $slot }, indexu { $index }
dpv1-write-response = slot { $slot }, index { $index } přijal { $length ->
        [one] 1 bajt
        [few] { $length } bajty
       *[other] { $length } bajtů
    }
dpv1-transport = slot { $slot }, index { $index }: { $data }
dpv1-alarm-ack = potvrzeno: { $alarm }
dpv1-initiate = otevřít spojení s API { $api }, SCL { $scl }, Send_Timeout { $millis } ms
dpv1-resource-manager = pokračovat na SAP { $sap }, Send_Timeout alespoň { $millis } ms
dpv1-initiate-response = spojení je otevřeno: profil { $profile }h, nejvýše { $length } B
dpv1-idle = stále tu jsem
dpv1-abort = zavřít spojení: { $why }
dpv1-refused = { $service } odmítnuto: { $why }

dpv1-field-function = Funkce
dpv1-field-rest = Rezerva nebo zbytek
dpv1-field-slot = Slot
dpv1-field-index = Index
dpv1-field-length = Délka
dpv1-field-data = Záznam
dpv1-field-features = Vlastnosti
dpv1-field-profile-features = Vlastnosti profilu
dpv1-field-profile = Ident profilu
dpv1-field-address-types = Typy adres
dpv1-field-source = Zdroj
dpv1-field-destination = Cíl
dpv1-field-network = Síťová adresa
dpv1-field-alarm-type = Typ alarmu
dpv1-field-specifier = Specifikátor
dpv1-field-sap = SAP serveru
dpv1-field-least-timeout = Nejmenší Send_Timeout
dpv1-field-max-length = Nejdelší záznam
dpv1-field-subnet = Podsíť
dpv1-field-reason = Důvod
dpv1-address-lengths = { $source } a { $destination } B
dpv1-endpoint = API { $api }, SCL { $scl }
dpv1-millis = { $millis } ms
dpv1-subnet =
    { $subnet ->
        [1] místní
        [2] vzdálená
       *[0] neurčená
    }

dpv1-server-init = nejvýše { $count } spojení
dpv1-sap-given = SAP { $sap } je přidělen masteru { $master }
dpv1-no-sap-free = všechny jeho SAP třídy 2 ({ $count }) jsou obsazeny
dpv1-no-connection = tento master nemá na tomto SAP spojení
dpv1-one-at-a-time = poslední odpověď ještě nebyla vyzvednuta
dpv1-timeout-too-small = očekáván Send_Timeout alespoň { $expected } ms, přišlo { $got } ms
dpv1-no-such-api = očekáváno API 0 a SCL 0, přišlo API { $api } a SCL { $scl }
dpv1-expired = Vypršel. { $about }
dpv1-closed-by-timer = časovač { $timer } vypršel, proto je spojení na SAP { $sap } zavřeno
dpv1-timer-s = S běží, když master nemá žádný požadavek. Po vypršení pošle Idle
dpv1-timer-r = R běží do příchodu odpovědi. Po vypršení master spojení přeruší
dpv1-timer-u = U běží, dokud aplikace pracuje. Po vypršení slave nabídne Idle
dpv1-timer-f = F běží, dokud si master nevyzvedne odpověď. Po vypršení slave spojení zavře
dpv1-timer-i = I běží do dalšího požadavku nebo Idle. Po vypršení slave spojení zavře
dpv1-connections = Spojení třídy 2
dpv1-state-open = Otevřeno
dpv1-state-working = Zpracovává požadavek
dpv1-state-offering = Odpověď čeká
dpv1-state-sending = Čeká na token
dpv1-state-polling = Dotazuje se na { $service }
dpv1-tool-kind = DP master { $address }, třída 2
dpv1-tool-status = { $count ->
        [0] Bez spojení
       *[other] { $count } spojení
    }
dpv1-on-reference = C_ref { $reference }: { $what }
dpv1-order-failed = { $order }: { $why }
dpv1-reference-taken = C_ref { $reference } se už používá. Přerušte toto spojení, nebo zvolte jiné
dpv1-not-connected = C_ref { $reference } nemá spojení
dpv1-refused-connection = slave nemá volný SAP třídy 2 (RS)
dpv1-connected = připojeno ke stanici slave { $slave } na SAP { $sap }
dpv1-closed = zavřeno
dpv1-no-response = časovač R vypršel: žádná odpověď do { $millis } ms
dpv1-blocks-found = { $count ->
        [one] 1 blok
        [few] { $count } bloky
       *[other] { $count } bloků
    }
dpv1-bad-directory = slot 1 neobsahuje adresář profilu PA
dpv1-no-parameter = v jeho adresáři není { $name }. Mysleli jste { $near }?

tag-c2-connect = Zápisem adresy stanice slave se k ní připojíte, pod `c_ref`
tag-c2-read = Přečte parametr: AI.OUT, SLOT/INDEX, SLOT/INDEX/DÉLKA nebo IM0
tag-c2-write = Zapíše parametr: AI.HI_LIM=80, nebo SLOT/INDEX=BAJTY
tag-c2-transport = Totéž službou Data_Transport, která záznam také vrátí
tag-c2-ask = Dotaz bez spojení: SLAVE:diag, :cfg, :inputs nebo :outputs
tag-c2-set-address = Změní adresu stanice slave: STARÁ:NOVÁ
tag-c2-walk = Zápis TRUE přečte adresář stanice slave
tag-c2-abort = Zápis TRUE zavře spojení
tag-c2-result = Výsledek posledního příkazu
tag-c2-value = Číslo v posledním parametru přečteném podle názvu
tag-c2-failed = Zda poslední příkaz selhal
tag-c2-busy = Zda některý příkaz ještě neskončil
tag-c2-reference = C_ref: spojení, kterému příkazy patří
tag-c2-api = Aplikační proces, o který požádá příští spojení
tag-c2-scl = Úroveň přístupu, o kterou požádá příští spojení
tag-c2-timeout = Send_Timeout příštího spojení
