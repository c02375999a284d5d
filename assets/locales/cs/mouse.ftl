rs232-kind = Linka RS-232
rs232-kind-in-use = Linka RS-232, { $format }
rs232-cut = ztraceno: kabel je přerušen
rs232-noise = šum převrátil { $count ->
        [one] 1 bit
        [few] { $count } bity
       *[other] { $count } bitů
    }
rs232-no-format = ztraceno: odesílatel není sériový port
rs232-too-fast = ztraceno: odesílatel vysílá více, než linka přenese
rs232-mismatch = sériový port čte nesmysly: je nastaven na { $read }, ale odesílatel na { $sent }
rs232-mismatch-hint = nastavte oba konce stejně. Jejich hodiny se smějí lišit nejvýše o 4 %, což je snazší při nízké rychlosti

mouse-kind = Optická myš, { $protocol }
mouse-kind-converter = Optická myš s převodníkem na RS-232
mouse-status-tracking = Snímá
mouse-status-no-mouse = V převodníku není myš
mouse-status-not-started = Hostitel ji nespustil
mouse-status-glass = Na skle nevidí
mouse-status-overflow = Ztrácí impulzy
mouse-glass = myš je na skle a nevidí pohyb
mouse-glass-hint = její kamera potřebuje vzorek. Na této podlaze se spolehněte na enkodéry
mouse-overflow = myš urazí mezi dvěma pakety více, než se do jednoho vejde, a impulzy se ztrácejí
mouse-overflow-hint = jeďte pomaleji. Počítá je tag `lost`
mouse-trail = Myš

mouse-moved = posun o { $x }, { $y }
mouse-with-overflow = { $moved }, s přetečením
mouse-greeting = je tu myš
mouse-no-packet = { $count ->
        [one] 1 bajt, který není
        [few] { $count } bajty, které nejsou
       *[other] { $count } bajtů, které nejsou
    } paketem myši
mouse-counts = { $count ->
        [one] { $count } impulz
        [few] { $count } impulzy
       *[other] { $count } impulzů
    }
mouse-left = levé
mouse-middle = prostřední
mouse-right = pravé
mouse-both = { $first }, { $second }
mouse-no-button = žádné
mouse-plugged-microsoft = je připojena myš Microsoft
mouse-plugged-mouse-systems = je připojena myš Mouse Systems
mouse-plugged-keyboard = je připojena klávesnice
mouse-plugged-unknown = je připojeno neznámé zařízení
mouse-plugged-nothing = nic není připojeno
mouse-ps2-reset = reset
mouse-ps2-start = zahájit hlášení
mouse-ps2-stop = ukončit hlášení
mouse-ps2-set-rate = nastavit četnost
mouse-ps2-rate = { $rate } hlášení za sekundu
mouse-ps2-acknowledge = rozumím
mouse-ps2-resend = nerozumím
mouse-field-bytes = Bajty
mouse-field-start = Začátek
mouse-field-device = Zařízení
mouse-field-step = Krok v ose { $axis }
mouse-field-buttons = Tlačítka
mouse-field-end = Konec

tag-mouse-total = Součet všech odeslaných kroků v ose { $axis }
tag-mouse-lost = Impulzy, které se nevešly do paketů
tag-mouse-protocol = Co vysílá na linku
tag-mouse-plugged = Co převodník našel ve svém konektoru
tag-mouse-baud = Rychlost nastavená na převodníku
tag-mouse-rts = Signál RTS, který napájí sériovou myš
tag-mouse-resolution = Rozlišení snímače
tag-mouse-noise = Každé měření má chybu až do tohoto podílu své délky
tag-mouse-button = Zda je tlačítko stisknuto
tag-mouse-travel = Dráha, kterou urazila podél své osy { $axis }
tag-mouse-over-glass = Zda je podlaha pod ní skleněná
tag-rs232-link-sent = Bajty odeslané na port
tag-rs232-link-received = Bajty přijaté z portu
