## The scope

ui-tab-scope = Osciloskop
ui-scope-empty = Přetáhněte sem tag z Inspektoru, nebo jej přidejte tlačítkem +
ui-scope-add = Přidat tag
ui-scope-remove = Odebrat z osciloskopu
ui-scope-show = Na osciloskop
ui-scope-full = osciloskop má nejvýše { $limit ->
        [one] { $limit } kanál
        [few] { $limit } kanály
       *[other] { $limit } kanálů
    }
ui-scope-xy = Vykreslit druhý kanál v závislosti na prvním
ui-scope-help = Levé tlačítko umístí kurzor A, pravé kurzor B. Tažením obraz posunete, Ctrl a kolečkem přiblížíte. Dvojklik přenese laboratoř do daného času.
ui-trigger = Spoušť
ui-trigger-channel = Kanál
ui-trigger-none = Žádný: obraz běží
ui-trigger-edge = Hrana
ui-trigger-rising = Náběžná
ui-trigger-falling = Sestupná
ui-trigger-level = Úroveň
ui-trigger-single = Jednou a podržet
ui-export = Export
ui-export-csv = Uložit CSV…
ui-export-png = Uložit PNG…
ui-capture = V PLC
ui-capture-tooltip = Virtuální PLC zaznamenává své registry do TGM_Oscilloscope. Nevynechá žádný cyklus, ani přes síť.
ui-capture-start = Záznam
ui-capture-stop = Stop
ui-capture-every = { $cycles ->
        [1] Každý cyklus
        [few] Každé { $cycles } cykly
       *[other] Každých { $cycles } cyklů
    }
ui-capture-empty = V PLC zatím není žádný záznam
ui-capture-no-registers = PLC zaznamenává jen své registry; přidejte některý na osciloskop, například `servo[0].Position`
ui-capture-trigger = PLC umí spouštět záznam jen registrem, a tím `{ $tag }` není

## The Control Observer

ui-desk-observer = Observer
ui-tab-tester = Test serv
ui-tab-loader = Zavaděč
ui-tab-timer = Časování
ui-tab-graphic = Grafy
ui-tab-registers = Registry
ui-no-virtual-plc = Tato scéna nemá virtuální PLC
ui-no-module = Bez modulu
ui-load-module = Nahrát…
ui-module-start = Start
ui-module-stop = Stop
ui-observer-read-only = Druhá laboratoř dovoluje jen čtení
ui-console-empty = Zde se zobrazí výpisy modulu
ui-timer-note = Časy jsou v µs
ui-timer-period = Perioda
ui-timer-calls = Volání
ui-timer-budget = Limit
ui-timer-last = Posl.
ui-timer-longest = Max.
ui-timer-overruns = Překroč.
ui-timer-load = Zátěž
ui-no-servos = Na sběrnici tohoto PLC není pohon
ui-tester-enable = Zapnout
ui-tester-reset = Reset poruchy
ui-tester-jog = Držte pro jízdu
ui-tester-speed = Rychlost
ui-tester-ramp = Rampa
ui-tester-move = Jet na
ui-tester-rival = Modul může tyto příkazy přepsat. Zastavte jej, chcete-li osu jen pro sebe.
ui-registers-named = Názvem
ui-registers-free = Volné registry
ui-register-offset = Offset v bajtech
ui-graphic-count = Počet hodnot
ui-graphic-empty = Nejsou zde čísla k vykreslení
