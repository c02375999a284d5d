## Building and loading a module

tg-native = { $path } je nativní kód, například DLL pro Windows, ale virtuální PLC spouští WebAssembly
tg-newer = modul { $path } byl sestaven novější verzí programu labtwin
tg-foreign = { $path } není modul z `labtwin plc build`: { $cause }
tg-rebuild-hint = sestavte jej znovu ze zdrojového kódu: `labtwin plc build main.c -o main.tgm`
tg-too-large = { $path } má příliš mnoho kódu; limit je { $limit } MiB
tg-too-much-data = proměnné modulu { $path } zabírají více než { $limit } MiB
tg-missing-export = { $path } nemá funkci `{ $name }`
tg-missing-export-hint = je třeba všech šest; přidejte `long { $name }(PLC_DATA *pData) {"{"} return 1; {"}"}`
tg-forbidden = { $path } potřebuje `{ $name }`, což virtuální PLC nemá
tg-forbidden-hint = modul nemá haldu, soubory, hodiny ani knihovny; je-li funkce vaše, přeložte i její soubor
tg-no-sources = { $path } není zdrojový kód v C ani C++
tg-no-sources-hint = zadejte soubory s příponou .c nebo .cpp, případně jejich složku
tg-same-name = dva soubory se jmenují { $name }
tg-too-many-files = modul se sestavuje nejvýše z { $limit } souborů
tg-no-tool = k překladu C je potřeba nástroj `{ $name }`, který není nainstalován
tg-install-windows = spusťte `winget install LLVM.LLVM`, nebo LLVM kamkoli rozbalte a nastavte LABTWIN_LLVM na tuto složku
tg-install-macos = spusťte `brew install llvm lld`
tg-install-linux = nainstalujte clang a lld, například příkazem `sudo apt install clang lld`
tg-tool-failed = nástroj { $tool } selhal: { $cause }
tg-build-too-long = sestavení bylo ukončeno po { $seconds } s, nebo kvůli záplavě hlášení
tg-build-too-large = sestavení bylo ukončeno, protože zabralo přes { $limit } MB paměti
tg-no-workshop = dočasnou složku pro sestavení nelze použít: { $cause }
tg-include-outside = { $name } vkládá soubor, který leží mimo jeho složku
tg-header-hint = modul smí vkládat tgm.h, běžné hlavičky C a soubory ze své složky a jejích podsložek
tg-no-instance = modulu nelze přidělit paměť: { $cause }
tg-no-module = není nahrán žádný modul
tg-built = sestaveno { $path }: { $bytes } B
tg-output-ending = { $path } má končit na .tgm
tg-needs-scene = modul TG Motion běží jen ve scéně
tg-needs-scene-hint = zkuste `labtwin run tg-motion --program tg=FILE --for 1s`
help-plc-build = Přeloží C nebo C++ na modul TG Motion
help-plc-build-files = Zdrojové soubory, nebo jejich složka
help-plc-build-output = Výstupní modul
help-plc-header = Vypíše tgm.h pro váš editor nebo překladač

## The ini file

tg-cycle-time = doba cyklu je 250, 500 nebo 1000 µs
tg-ini-value = `{ $key }` vyžaduje celé číslo od { $least } do { $most }
tg-ini-line = řádek je `Key = value`, `[section]` nebo `; comment`
tg-ini-key = tento klíč je neznámý a nemá účinek

## Running

tg-kind = Virtuální PLC TG Motion
tg-status-remote = Vzdálené
tg-control-restart = Restart
tg-fault = funkce `{ $program }` zastavila PLC: { $cause }
tg-fault-within = funkce `{ $function }`, volaná z `{ $program }`, zastavila PLC: { $cause }
tg-cause-ini = vrátila { $result }, ale modul spustí jen hodnota 1
tg-cause-stack = přetekl její zásobník o velikosti { $limit } KiB
tg-cause-endless = jedno volání běželo déle než sekundu, jako v nekonečné smyčce
tg-cause-cycle = jedno volání trvalo déle než cyklus { $micros } µs, jako v nekonečné smyčce
tg-cause-sleep = zavolala `SleepFt`, což smějí jen Program_01 až Program_03
tg-cause-pointer = použila nulový nebo neplatný ukazatel
tg-cause-division = dělila nulou
tg-cause-call = volala přes nulový nebo neplatný ukazatel na funkci
tg-cause-undefined = došla ke kódu, jehož chování C nedefinuje, například k dělení nulou
tg-overrun = funkce `{ $program }` překročila svůj limit { $micros } µs
tg-overrun-hint = další překročení počítá panel Časování; pomalá práce patří do Program_01, rozložená do více volání
tg-prints = { $line }
tg-prints-too-many = (řádky nad { $limit } za sekundu se zahazují)
tg-capture-recording = Záznam: { $count ->
        [one] { $count } vzorek
        [few] { $count } vzorky
       *[other] { $count } vzorků
    }
tg-capture-waiting = Čeká na spoušť
tg-capture-done = { $count ->
        [one] { $count } vzorek
        [few] { $count } vzorky
       *[other] { $count } vzorků
    }

tg-register-outside = { $memory } má { $size } B
tg-register-form = napište typ a offset v bajtech, například `{ $word }.i32[0]`; typy jsou i32, u32, i64, f64, f32, i16, u16 a u8
tg-register-index = index je od 0 do { $last }
tg-tag-register = { $memory }, na bajtu { $offset }
tg-tag-running = Funkce modulu se volají. TRUE jej spustí znovu a FALSE jej zastaví.
tg-tag-restart = TRUE spustí modul znovu
tg-tag-cycle = Cycle_Time: 250, 500 nebo 1000. Změna spustí modul znovu.
tg-tag-calls = Volání { $program } od spuštění
tg-tag-overruns = Volání { $program }, která překročila svůj limit
tg-tag-last = Poslední volání { $program }
tg-tag-longest = Nejdelší volání { $program }
tg-tag-load = Podíl času, který zabírá { $program }
tg-tag-in = Digitální vstup { $pin }: tento bit v DIO[0].In[0]
tg-tag-out = Digitální výstup { $pin }: tento bit v DIO[0].Out[0]
tg-tag-ai = Analogový vstup { $pin }: toto slovo v DIO[0].AI
tg-tag-ao = Analogový výstup { $pin }: toto slovo v DIO[0].AO

## Servos and their bus

tg-drive-kind = Servopohon, SERVO[{ $axis }]
tg-servo-bus-fault = Porucha sběrnice
tg-servo-no-reply = Bez odpovědi
tg-servo-fault = Porucha
tg-servo-disabled = Vypnuto
tg-servo-enabled = Zapnuto
tg-servo-failed = pohon přešel do poruchy: { $cause }
tg-servo-failed-hint = resetuje ji bit 0 jeho registru `Control`
tg-error-none = Žádná
tg-error-following = Chyba sledování
tg-error-limit = Koncový spínač
tg-error-no-orders = Chybí žádané hodnoty
tg-tag-position = Poloha motoru
tg-tag-speed = Rychlost motoru za poslední cyklus
tg-tag-setpoint = Poloha, kterou žádá PLC
tg-tag-following = O kolik zaostává za žádanou hodnotou
tg-tag-enabled = Motor je pod momentem
tg-tag-error = 0 žádná, 1 chyba sledování, 2 koncový spínač, 3 chybí žádané hodnoty
tg-tag-home = Referenční spínač: bit 0 v DigitalIn
tg-tag-low-limit = Další pohyb vzad uvede pohon do poruchy: bit 1 v DigitalIn
tg-tag-high-limit = Další pohyb vpřed uvede pohon do poruchy: bit 2 v DigitalIn
tg-tag-input = Volný vstup: bit 3 v DigitalIn
tg-tag-outputs = Dolní bajt DigitalOut
tg-tag-blocked = Motor se nemůže otáčet
tg-bus-kind = Sběrnice serv
tg-frame-cut = ztraceno: kabel je přerušen
tg-frame-damaged = ztraceno: poškozeno šumem
tg-field-axis = Osa
tg-field-order = Příkaz
tg-order-reset = reset
tg-order-follow = sledovat
tg-order-off = vypnout
tg-order-summary = SERVO[{ $axis }]: { $wish }, žádaná poloha { $position }
tg-answer-summary = SERVO[{ $axis }]: { $status }, poloha { $position }

## The XY table

xy-kind = Stůl XY
xy-drawing = Kreslí
xy-pen-up = Pero nahoře
xy-ink = Inkoust
xy-new-sheet = Nový list
tag-xy-place = Vzdálenost pera od referenčního spínače
tag-xy-pen = Pero je dole
tag-xy-clear = TRUE vymaže list
tag-xy-motor = Poloha motoru. 1000 inkrementů je jeden milimetr.
tag-xy-home = Referenční spínač: sepnut na 0 mm a níže
tag-xy-low = Koncový spínač na −10 mm
tag-xy-high = Koncový spínač na 410 mm
kind-servo-bus = Sběrnice serv
kind-servo = Servopohon

## The remote Observer

tg-observer-server = Server Control Observeru pro { $device }
tg-observer-client = Control Observer vzdáleného { $device }
tg-observer-version = tato laboratoř používá verzi protokolu { $version }
tg-observer-full = tato laboratoř už má { $limit ->
        [one] { $limit } pozorovatele
        [few] { $limit } pozorovatele
       *[other] { $limit } pozorovatelů
    }
tg-observer-wrong-token = token nepatří této laboratoři, proto můžete jen číst
tg-observer-read-only = můžete jen číst; pro zápis potřebují obě spojení stejný `?token=`
tg-observer-busy = ještě se nahrává jiný modul
tg-observer-too-long = řádek je příliš dlouhý; modul může poslat jen ten, kdo má token
tg-remote-refuses = druhá laboratoř hlásí: { $why }
tg-remote-unreadable = toto není protokol Control Observeru
