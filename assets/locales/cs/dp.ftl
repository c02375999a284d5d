dp-nothing = nic
dp-slave = slave { $address }
dp-for-slave = slave { $address }: { $what }
dp-slave-kind = { $kind }, slave { $address }
dp-master-kind = DP master { $address }, třída 1, s CPU Tecomatu
dp-master-init = { $count ->
        [one] 1 stanice slave
        [few] { $count } stanice slave
       *[other] { $count } stanic slave
    }
dp-slave-init = adresa { $address }, ident { $ident }h
dp-token = od { $from } pro { $to }
dp-who-is-there = kdo má adresu { $address }?
dp-control-response = { $byte }: { $name }, { $kind }
dp-missing-sap = adresa ohlašuje SAP, který chybí
dp-poll = SAP { $sap }: je odpověď hotová?
dp-not-yet = ještě ne
dp-acknowledged = potvrzeno
dp-accepted = přijato
dp-inputs = vstupy { $bytes }
dp-inputs-and-diagnosis = vstupy { $bytes }, čeká nová diagnostika
dp-outputs = výstupy { $bytes }
dp-outputs-safe = výstupy přejdou do bezpečného stavu
dp-new-address = nová adresa { $address }
dp-configuration = { $bytes }: { $inputs } B vstupů, { $outputs } B výstupů
dp-parameters = ident { $ident }h, { $millis ->
        [0] bez watchdogu
       *[other] watchdog { $millis } ms
    }, uživatelská data { $user }
dp-diagnosis = { $state }; ident { $ident }h
dp-diagnosis-modules = diagnostika v modulech { $modules }
dp-diagnosis-device = diagnostika zařízení { $bytes }
dp-diagnosis-channel = modul { $module }, kanál { $channel }: { $error ->
        [1] zkrat
        [2] podpětí
        [3] přepětí
        [4] přetížení
        [5] přehřátí
        [6] přerušený vodič
        [7] nad horní mezí
        [8] pod dolní mezí
       *[other] chyba { $error }
    }
dp-ready = připraven
dp-not-ready = nepřipraven
dp-stays-not-ready = stále není připraven, a tak jeho náběh začíná znovu
dp-wants-parameters = čeká na parametry
dp-refuses-parameters = odmítá parametry (Prm_Fault)
dp-refuses-configuration = odmítá konfiguraci (Cfg_Fault)
dp-refuses-service = odmítá s kódem { $code }
dp-silent = neodpovídá
dp-well-again = je opět v pořádku
dp-other-ident = očekával se ident { $expected }h, ale má { $got }h
dp-locked = patří masteru { $master }
dp-not-started = nedostal Set_Prm a Chk_Cfg
dp-no-such-sap = tento SAP takovou službu nemá
dp-class-1-closed = služby třídy 1 jsou jen pro jeho master při výměně dat, po DPV1_Enable v Set_Prm
dp-wrong-ident = Očekáván ident { $expected }h, přišel { $got }h
dp-wrong-length = Očekáváno { $expected } B, přišlo { $got }
dp-wrong-user-length = Očekáváno { $expected } B uživatelských parametrů, přišlo { $got }
dp-wrong-configuration = Očekávána konfigurace { $expected }, přišla { $got }
dp-zero-watchdog = Očekáván faktor watchdogu od 1 do 255, přišla 0
dp-lacks-mode = je požadován režim { $mode }, který nemá
dp-address-refused = jeho adresu lze změnit jen před Set_Prm, na nižší než 126, a ne po No_Add_Chg
dp-watchdog-expired = jeho master mlčí už { $millis } ms, proto výstupy přecházejí do bezpečného stavu
dp-watchdog-about = Běží od každého rámce jeho masteru. Po vypršení přejdou výstupy do bezpečného stavu a slave čeká na parametry
dp-on-watchdog = watchdog, Unlock
dp-no-slot = má sloty { $known }, ale přišel slot { $slot }
dp-no-index = slot { $slot } má indexy { $known } a na indexu { $index } žádný záznam
dp-read-only = { $name } je jen pro čtení
dp-plate-not-called = nejprve je nutné zapsat volání I&M
dp-order-form = `{ $written }` není příkaz. Pište jej takto: { $form }
dp-record-form = `{ $written }` není nejvýše { $limit } B v šestnáctkovém zápisu
dp-too-many-orders = fronta příkazů je plná ({ $limit })
dp-write-needs-permit = má-li sběrnice spojení, zápis vyžaduje Povolit pohyb
dp-address-in-use = adresu { $address } má jiná stanice
dp-status-wait-prm = Čeká na parametry
dp-status-wait-cfg = Čeká na konfiguraci
dp-status-exchange = Výměna dat
dp-status-starting = Spouští se
dp-status-short-circuit = Zkrat
dp-status-online = Slave: { $online } z { $all }
dp-slaves = Stanice slave
dp-saps = Aktivní SAP
dp-default-sap = Výchozí
dp-any-master = Libovolný
dp-column-service = Služba
dp-column-master = Master
dp-column-slave = Slave
dp-column-ident = Ident
dp-column-inputs = Vstupy
dp-column-outputs = Výstupy
dp-column-state = Stav

tag-dp-state = Fáze jeho náběhu
tag-dp-address = Jeho adresa, jako by byla nastavena přepínači
tag-dp-exchanges = Obsloužené požadavky Data_Exchange
tag-dp-connections = Otevřená spojení třídy 2
tag-dp-answer = Doba, kterou jeho aplikace potřebuje na čtení nebo zápis
tag-dp-least-timeout = Nejkratší Send_Timeout, který přijme
tag-dp-timer = Délka časovače { $timer }. Při 0 se odvodí ze Send_Timeout
tag-dp-inputs = Prvních osm vstupních bajtů jako jedno číslo, první z nich nejvyšší
tag-dp-outputs = Prvních osm výstupních bajtů jako jedno číslo, první z nich nejvyšší
tag-dp-input-byte = Vstupní bajt { $place }
tag-dp-output-byte = Výstupní bajt { $place }
tag-dp-fault = Zkratuje první výstup, což vyvolá diagnostiku a alarm
tag-dp-alarm = Náběžná hrana odešle procesní alarm
tag-dp-control = Odešle Global_Control: Sync, Unsync, Freeze nebo Unfreeze, spojené znakem +, a :SKUPINY
tag-dp-read = Čtení třídy 1: SLAVE:SLOT/INDEX, nebo SLAVE:IM0
tag-dp-write = Zápis třídy 1: SLAVE:SLOT/INDEX=BAJTY
tag-dp-result = Výsledek posledního čtení nebo zápisu třídy 1
tag-dp-online = Stanice slave, které si vyměňují data
tag-dp-cycle = Délka posledního cyklu sběrnice
tag-dp-alarms = Přijaté alarmy
tag-dp-retries = Požadavky, které bylo nutné opakovat
tag-dp-masters = Stanice master v logickém kruhu
tag-dp-lose-token = Po zápisu TRUE jednou zahodí token

dp-scene-bytes = `{ $written }` není nejvýše { $limit } B v šestnáctkovém zápisu, například "11 21"
dp-scene-configuration = konfigurace má 1 až 244 bajtů identifikátorů, žádný neúplný, pro nejvýše 244 bajtů každým směrem
dp-scene-rate = Profibus DP pracuje jednou z těchto rychlostí: { $rates }
dp-scene-slot-time = slot_time musí být alespoň max_tsdr + 15, tedy { $least }, a max_tsdr alespoň min_tsdr
dp-scene-lacks-rate = `{ $model }` neumí rychlost { $baud } bit/s
dp-scene-unknown-slave = o stanici slave { $address } není nic známo
dp-scene-unknown-slave-hint = zadejte jí `gsd`, nebo `ident` a `configuration`, anebo připojte na sběrnici slave s touto adresou
dp-scene-slave-twice = master má slave { $address } dvakrát
dp-scene-area = napište bajt oblasti { $area }, například "{ $area }0"
dp-scene-outside = data stanice slave { $address } by se nevešla do paměti PLC
dp-scene-overlap = data stanice slave { $address } se překrývají s daty stanice slave { $other }
dp-scene-needs-gsd = `modules` a `parameters` vyžadují `gsd`
dp-scene-coupler-slot = `{ $bus }` čeká příliš krátce na odpovědi zpoza vazebního členu
dp-scene-coupler-hint = nastavte ji na Profibus(baud: 93750, slot_time: 4095, min_tsdr: 22, max_tsdr: 1000, setup_time: 150)

scan-dp-busy = na lince vysílá jiný master, proto nebyl odeslán žádný dotaz
