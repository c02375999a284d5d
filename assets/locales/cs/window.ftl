window-no-display = pro okno není k dispozici displej
window-display-hint = v Linuxu je třeba X11 nebo XWayland, určený proměnnou DISPLAY. `labtwin run SCENE` okno nepotřebuje
window-no-graphics = okno nelze otevřít: chybí použitelná grafická karta
window-graphics-hint = nainstalujte nebo aktualizujte grafický ovladač; musí umět DirectX 12, Vulkan nebo Metal. `labtwin run SCENE` okno nepotřebuje
window-graphics-hint-linux = nainstalujte ovladač Vulkan: v Debianu či Ubuntu `libvulkan1 mesa-vulkan-drivers`. `labtwin run SCENE` okno nepotřebuje
window-crashed = okno skončilo chybou v programu labtwin
window-crashed-hint = nahlaste ji prosím a přiložte { $log }
window-lost = okno ztratilo grafické zařízení

ui-open = Otevřít
ui-close = Zavřít
ui-cancel = Zrušit
ui-clear = Smazat
ui-quit = Ukončit
ui-quit-question = Ukončit labtwin?
ui-key = Klávesa: { $key }
ui-dialog-places = Místa
ui-dialog-drives = Disky
ui-dialog-home = Domů
ui-dialog-desktop = Plocha
ui-dialog-documents = Dokumenty
ui-dialog-downloads = Stažené
ui-dialog-folder = Složka
ui-dialog-file = Soubor
ui-dialog-all-files = Všechny soubory

ui-gallery-title = Vyberte pracoviště
ui-gallery-lead = Sledujte, jak program PLC řídí stroj, přečtěte si, co posílá po sběrnici, a pak napište vlastní
ui-gallery-watch = Předvést
ui-gallery-start = Programovat
ui-gallery-start-tooltip = Otevře vaši kopii s výchozím programem. Ukládá se do složky labtwin ve vašich dokumentech
ui-gallery-drop = nebo ji přetáhněte do okna
ui-open-scene = Otevřít scénu…
ui-open-scene-title = Otevřít scénu
ui-scene-not-opened = Scénu nelze otevřít
ui-scene-empty = Zatím žádná zařízení
ui-back-to-gallery = Zpět do galerie
ui-view-settings = Vzhled
ui-light-theme = Světlý motiv
ui-dark-theme = Tmavý motiv
ui-larger-text = Větší text
ui-smaller-text = Menší text
ui-reset-layout = Výchozí rozložení
ui-messages = Zprávy
ui-no-messages = Zatím žádné zprávy

ui-run = Běh
ui-pause = Pauza
ui-paused = Pauza
ui-run-tooltip = Spustí nebo pozastaví celou laboratoř (mezerník nebo F5)
ui-step = Krok
ui-step-tick = Jedna milisekunda (F6)
ui-step-frame = Jeden telegram (F7)
ui-step-scan = Jeden cyklus PLC (F8)
ui-reset = Reset
ui-reset-tooltip = Začít znovu od času 0
ui-speed-max = Max
ui-achieved-speed = Dosažená rychlost laboratoře v násobcích reálného času
ui-time-locked = Spojení je aktivní, proto běží reálný čas
ui-link-banner = Spojeno s okolím: { $links }. Běží reálný čas
ui-release-all = Vnuceno: { $count } · Uvolnit vše

ui-tab-lab = Laboratoř
ui-tab-task = Zadání
ui-tab-view = 3D pohled
ui-tab-inspector = Inspektor
ui-tab-controls = Ovládání
ui-tab-monitor = Sběrnice
ui-tab-memory = Paměť PLC
ui-tab-links = Spojení

ui-view-help =
    Tažením otáčíte pohled
    Pravým tlačítkem nebo se Shiftem jej posouváte
    Kolečkem přibližujete
    Kliknutím vyberete, dvojklikem zaměříte
    Tlačítka lze mačkat a snímače přetahovat
ui-viewpoints = Pohledy
ui-view-home = Jako na začátku
ui-view-follow = Sledovat { $device }
ui-view-top = Shora
ui-view-front = Zepředu
ui-view-side = Z boku

ui-find-tag = Najít tag nebo adresu
ui-no-such-tag = Takový tag neexistuje
ui-force-tooltip = Vnutit: držet tuto hodnotu navzdory všem zápisům
ui-release-tooltip = Vnuceno. Kliknutím uvolníte
ui-panel-empty = Program nemá žádnou z proměnných tohoto panelu
ui-no-controls = Žádné zařízení zde nemá tlačítka ani kontrolky

ui-load-program = Nahrát program…
ui-load-program-title = Nahrát program
ui-program-loaded = V `{ $plc }` nyní běží { $name }
ui-no-plc = tato scéna nemá PLC, do kterého by šel program nahrát

ui-no-memory = Žádné PLC zde nemá paměť s adresami
ui-go-to-address = Přejít na %R100

ui-all-buses = Všechny
ui-only-changes = Jen změny
ui-only-changes-tooltip = Skryje telegramy, které jen opakují ty z posledních cyklů
ui-follow = Sledovat
ui-hold = Držet
ui-column-time = Čas (s)
ui-column-from = Od
ui-column-service = Služba
ui-column-meaning = Význam
ui-monitor-empty = Zatím žádné telegramy. Přicházejí, když laboratoř běží a zařízení mají napájení
ui-monitor-choose = Kliknutím na telegram zobrazíte jeho pole a bajty
ui-frame-time = { $micros } µs na vodiči

ui-no-linkable-bus = Tato scéna nemá sběrnici, kterou lze spojit s okolím
ui-open-links = Otevřená spojení
ui-new-link = Nové spojení
ui-link-connect-help = Stroj komunikuje místo simulovaného PLC se skutečným Tecomatem nebo se SoftPLC na této adrese
ui-link-listen-help = Na této adrese je simulované PLC dostupné jiným programům, protokolem EPSNET přes UDP
ui-connect = Připojit
ui-disconnect = Odpojit
ui-played-outside = Zastoupeno okolím

ui-desk-machine = Stroj
ui-desk-program = Program
ui-tab-editor = Editor
ui-tab-watch = Hodnoty
ui-tab-states = Stavy
ui-tab-dictionary = Slovník
ui-tab-sender = Odeslat

ui-program-files = Nahrát či zkopírovat program
ui-load-folder = Nahrát složku projektu…
ui-load-folder-title = Nahrát složku nebo projekt
ui-save-copy = Uložit kopii…
ui-save-copy-title = Vyberte složku pro kopii
ui-no-problems = Bez problémů
ui-save = Uložit
ui-apply = Použít
ui-save-tooltip = PLC pokračuje s novým textem a zachová své hodnoty (Ctrl+S)
ui-program-reloaded = `{ $plc }` pokračuje se změnami v { $name }
ui-held-back = Uložený program má chyby, proto v PLC stále běží starý
ui-conflict = Soubor byl změněn zvenčí a vy máte neuložené úpravy
ui-conflict-unsaved = { $name } se změnil zvenčí, a proto nebyl uložen. Vyberte jednu z verzí v jeho editoru
ui-no-program-yet = Uložený program má chyby, proto v PLC žádný neběží
ui-restored = Vaše neuložené úpravy z minula jsou obnoveny
ui-bundled-edits = Tento program je přibalený, proto se úpravy uchovají jako koncept
ui-keep-mine = Nechat mé
ui-take-theirs = Použít soubor
ui-discard = Zahodit úpravy
ui-drafts-fail = neuložené úpravy nepřežijí pád programu: { $cause }
ui-halted = Zastaveno před řádkem { $line }, v { $stack }
ui-step-over = Další příkaz (F10)
ui-step-into = Další příkaz, i do volání (F11)
ui-step-out = Ven z volání (Shift+F11)
ui-watch = Sledovat
ui-force-to = Vnutit { $value }
ui-release = Uvolnit
ui-watch-add = Proměnná, adresa či tag
ui-watch-empty = Napište nahoře název, nebo klikněte na hodnotu vedle kódu
ui-watch-remove = Odebrat ze seznamu
ui-watch-gone = { $tag } v programu není

ui-no-states = Žádné zařízení zde nemá stavový diagram
ui-no-canopen-node = Tato scéna nemá uzel CANopen
ui-no-tool = na této sběrnici není nástroj, ze kterého lze vysílat. Přidejte jej mezi zařízení scény
ui-find-object = Najít objekt
ui-choose-object = Klikněte na objekt, který chcete číst nebo zapsat přes SDO
ui-sdo-read = Číst
ui-sdo-write = Zapsat
ui-new-value = Nová hodnota
ui-send = Poslat
ui-frame-form = Identifikátor, # a nejvýše osm bajtů, vše šestnáctkově. #R je rámec RTR
ui-sender-empty = Napište rámec nebo vyberte příklad. Odpovědi ukazuje monitor sběrnice
ui-examples = Příklady
ui-example-start = Spustit uzel
ui-example-reset = Resetovat uzel
ui-example-status = Číst stavové slovo
ui-example-guard = Zjistit stav NMT

ui-link-state = Stav
ui-link-delay = Odezva
ui-link-bytes = Bajty Tx / Rx
ui-link-errors = Chyby
ui-link-dropped = Zahozeno
ui-link-asking = Dotaz…
ui-link-banner-real = Skutečné: { $devices }
ui-link-serial-help = Skutečný sériový port. Za názvem může být nastavení, například ?baud=19200&parity=even&stop=1.
ui-link-pty-help = Nový pseudoterminál, který jiný program otevře jako sériový port.
ui-link-socketcan-help = Rozhraní CAN v Linuxu. S ?listen_only se nic nevysílá.
ui-link-slcan-help = Adaptér USB, například CANable. Rychlost má podle scény, pokud nenásleduje ?bitrate=.
ui-link-can-server-help = Sběrnice CAN za serverem, jako je socketcand nebo jiný labtwin.
ui-link-can-listen-help = Programy jako python-can nebo jiný labtwin se k této sběrnici připojí přes TCP.
ui-link-modbus-help = Toto zařízení se dotazuje serveru Modbus, například OpenPLC.
ui-link-modbus-listen-help = Klienti Modbus z tohoto zařízení čtou a zapisují do něj. Jeho mapu vypíše `labtwin tags`.
ui-link-observer-help = Jiný labtwin sleduje toto virtuální PLC. S ?token= smí ten, kdo jej zná, i zapisovat.
ui-serial-ports = Porty
ui-test-connection = Test spojení
ui-allow-motion = Povolit pohyb
ui-allow-motion-tooltip = Dovolí zapínat skutečné pohony a nastavovat skutečné výstupy. Do té doby se jen čtou.
ui-motion-allowed = Pohyb je povolen
ui-stop-real = Stop
ui-stop-real-tooltip = Zastaví skutečné pohony a vynuluje skutečné výstupy. Toto není nouzové zastavení.

ui-tab-tables = Tabulky
ui-no-tables = Žádné zařízení nevede tabulku ani časovač. Spojení CAN zde vypisuje skutečné uzly.
ui-table-empty = Nic

ui-tab-translator = Převodník
ui-translator-start = Start
ui-translator-stop = Stop
ui-translator-loopback = Dostupné jen z tohoto počítače. Pro celou síť naslouchejte na 0.0.0.0.
ui-router = Směrovač
ui-router-host = Naslouchá na
ui-router-add = Přidat pár
ui-router-remove = Odebrat tento pár
ui-router-anyone = Kdokoli
ui-router-unpaired = Bez páru
ui-router-read-again = Znovu načíst soubor
ui-gateway = Brána
ui-gateway-port = Sériový port
ui-gateway-client = poslední klient { $client }
ui-gateway-timeout = Timeout
ui-gateway-interval = Interval čtení
ui-parity = { $parity ->
        [even] Sudá parita
        [odd] Lichá parita
       *[none] Bez parity
    }
ui-stop-bits = { $count ->
        [one] 1 stop bit
        [few] { $count } stop bity
       *[other] { $count } stop bitů
    }
ui-log-decoded = Dekódovaně
ui-log-hex = Šestnáctkově
ui-log-decimal = Desítkově
ui-log-off = Bez logu
ui-dialog-reload = Načíst znovu
ui-dialog-working = Pracovní složka
ui-dialog-hidden = Skryté soubory
ui-dialog-system = Systémové soubory
ui-dialog-pinned = Připnuté
ui-dialog-removable = Vyměnitelné disky
ui-dialog-music = Hudba
ui-dialog-pictures = Obrázky
ui-dialog-videos = Videa
ui-dialog-pin = Připnout
ui-dialog-unpin = Odepnout
ui-dialog-rename = Přejmenovat
ui-dialog-no-name = Chybí název
ui-dialog-taken = Tento název už existuje
