## Archives

archive-path = { $name } obsahuje soubor, jehož cesta vede ven z archivu nebo je příliš hluboká: `{ $path }`
archive-too-large = archiv { $name } je příliš velký; limity jsou { $files } souborů, { $each } MiB na každý a { $all } MiB celkem
archive-broken = { $name } nelze číst jako zip: { $cause }

## Faults

fault-form = `{ $written }` není porucha; pište stuck:TAG=VALUE, bounce:TAG, swap:TAG=TAG, jam:AXIS, power:DEV, cut:BUS, noise:BUS=CHANCE nebo delay:NAME=TIME, případně s @FROM..UNTIL
fault-too-long = zpoždění nebo zakmitávání trvá nejvýše 10 s
fault-unreachable = `{ $tag }` není na žádném vodiči a nelze do něj zapisovat, proto nemůže mít poruchu
fault-wrong-target = `{ $name }` nemůže mít poruchu tohoto druhu
fault-not-a-contact = `{ $tag }` není BOOL, proto nemůže zakmitávat
fault-swap = prohodit lze dva tagy téhož typu: oba na vodičích, nebo oba signály jednoho stroje
fault-too-many = laboratoř má nejvýše { $limit ->
        [one] { $limit } poruchu
        [few] { $limit } poruchy
       *[other] { $limit } poruch
    }
tag-bus-delay = O tolik později dorazí každý rámec
help-fault = Způsobí poruchu: stuck:TAG=VALUE, bounce:TAG, swap:TAG=TAG, jam:AXIS, power:DEV, cut:BUS, noise:BUS=CHANCE nebo delay:NAME=TIME

## Recordings

recording-not-one = { $path } není záznam programu labtwin
recording-newer = záznam { $path } pořídil novější labtwin
recording-empty = { $path } končí dříve, než jeho běh začne
recording-damaged = záznam je poškozen
recording-cut-short = záznam je neúplný a přehraje se do času { $time } s
recording-diverged = přehrávání se od zaznamenaného běhu odchýlilo během sekundy před časem { $time } s
recording-diverged-hint = `--as-recorded` ukáže vzorky a rámce uložené přímo v záznamu
recording-unusable = záznam, který pořídil labtwin { $release }, nelze znovu spustit
recording-not-sampled = záznam neobsahuje vzorky `{ $tag }`
recording-too-long = tento běh měl příliš mnoho příkazů, než aby šel uložit od začátku; pro tak dlouhý běh použijte `--record`
mark-force = { $tag }: vnuceno { $value }
mark-release = { $tag }: uvolněno
mark-notice = { $device }: { $message }
mark-program = Byl nahrán program
mark-mend = Opraveno: { $fault }
help-record = Zapíše do jednoho souboru vše, co potřebuje `labtwin replay`
help-replay = Zopakuje zaznamenaný běh
help-replay-file = Záznam
help-replay-window = Otevře jej v okně, na jeho konci
help-as-recorded = Použije vzorky a rámce ze záznamu místo těch z nového běhu
help-lang = Jazyk okna a zpráv
option-language = jazyky jsou en a cs

## Parts and machines

kind-box = Krabice
kind-conveyor = Pás
kind-pusher = Píst
kind-light-barrier = Světelná závora
kind-button = Tlačítko
kind-lamp = Kontrolka
kind-wall = Stěna
kind-patch = Úsek podlahy
kind-machine = Stroj z modelu
part-on = Zapnuto
part-off = Vypnuto
part-controls = Tlačítka a kontrolky
tag-part-count = Kolik krabic už bylo vyžádáno
tag-part-jammed = Nemůže se pohnout
tag-part-feed = Náběžná hrana položí další krabici, jakmile je místo
tag-part-run = Pás běží
tag-part-reverse = Běží pozpátku
tag-part-speed = Rychlost pásu
tag-part-extend = Píst jede vpřed. Jinak ho vrací pružina.
tag-part-retracted = Jeho spínač vzadu
tag-part-extended = Jeho spínač vpředu
tag-part-position = Jak daleko je vysunut
tag-part-detects = Její výstup: krabice je v závoře
tag-part-interrupted = Něco přerušuje paprsek, ať má závora napájení, nebo ne
tag-part-pressed = Je stisknuté
tag-part-contact = Jeho výstup
tag-part-lamp = Svítí
world-kind = Fyzika krabic
world-status = { $count ->
        [one] 1 krabice
        [few] { $count } krabice
       *[other] { $count } krabic
    }
tag-world-boxes = Kolik je krabic
tag-world-fallen = Kolik krabic dosud spadlo na podlahu
model-unreadable = model { $path } nelze použít: { $cause }
model-unreadable-hint = exportujte jej jako glTF 2.0 bez komprese; do té doby jej zastoupí červený kvádr
model-bad-mesh = síť uzlu `{ $node }` je poškozená, komprimovaná, příliš velká nebo příliš daleko
model-too-large = má více než { $nodes } uzlů, { $meshes } sítí nebo { $triangles } trojúhelníků
model-empty = nemá žádné trojúhelníky
machine-too-many = stroj má nejvýše { $joints } kloubů a { $sensors } snímačů
machine-name = každý kloub a snímač potřebuje vlastní název z písmen, číslic a `_`
machine-no-node = model nemá uzel `{ $name }`, proto tento kloub ničím nehýbe
machine-no-joint = stroj nemá kloub `{ $name }`
machine-no-model = Bez modelu
machine-status = { $count ->
        [one] 1 kloub
        [few] { $count } klouby
       *[other] { $count } kloubů
    }
tag-joint-position = Poloha kloubu
tag-joint-forward = Jeho motor běží plnou rychlostí vpřed
tag-joint-back = Jeho motor běží plnou rychlostí zpět
tag-joint-drive = Jeho motor běží tímto podílem své rychlosti
tag-joint-shaft = Připojte sem polohu pohonu a kloub ji bude sledovat přes svůj převod `gear`
tag-joint-sensor = Spínač na kloubu `{ $joint }`
terminal-kind = Terminál
terminal-status = Odpovědi: { $count }
terminal-bytes = napište šestnáctkově nejvýše { $limit } B a oddělte je mezerami, například `10 00 7E 69 E7 16`
terminal-no-frame = žádný rámec nezačíná `00`. Vynechte hlavičku datagramu UDP a začněte `10` nebo `68`
tag-terminal-send = Zápisem bajtů v šestnáctkovém tvaru rámec odešlete
tag-terminal-reply = Rámec, který následoval po posledním odeslaném
tag-terminal-replies = Kolik rámců dostalo odpověď

## In the window

ui-ask-for-help = Žádat o radu
ui-ask-for-help-tooltip = Uloží tento běh i s programy do jednoho souboru, který si učitel může přehrát
ui-help-saving = Ukládám…
ui-help-saved = uloženo do { $path }; pošlete soubor učiteli
ui-timeline-tooltip = Přejít na { $time } s
ui-shows-recorded = Od času { $time } s ukazují záznam jen monitor a osciloskop
ui-tab-faults = Poruchy
ui-faults-empty = Žádná porucha není zadána. Lze také kliknout pravým tlačítkem na tag, zařízení či sběrnici
ui-break = Rozbít
ui-mend = Opravit
ui-fault-stuck = Trvale na
ui-fault-bounce = Zákmity
ui-fault-swap = Záměna vodičů
ui-fault-jam = Zadrhnutí
ui-fault-power = Bez napájení
ui-fault-cut = Přerušení
ui-fault-noise = Šum
ui-fault-delay = Zpoždění
ui-fault-target = Tag či název
ui-fault-other = Druhý tag
ui-fault-when = Hned, či 5s..8s
ui-monitor-search = Hledat
ui-monitor-search-tooltip = Slova z odesílatele, služby či významu, nebo bajty
ui-only-errors = Chyby
ui-statistics = Statistika
ui-statistics-title = Posledních { $seconds } s, včetně opakování
ui-column-bus = Sběrnice
ui-column-frames = Rámce
ui-column-rate = Za s
ui-column-faulty = Chyby
ui-column-size = Bajty
ui-export-pcapng = Uložit pro Wireshark…
ui-export-log = Uložit jako text…
ui-export-one-bus = tento formát pojme jen jednu sběrnici; vyberte takovou, která má rámce
ui-tab-room = Učebna
ui-manual = Příručka
ui-manual-search = Hledat v příručce
ui-low-graphics = Úsporná grafika
ui-low-graphics-tooltip = Bez stínů a s nižším rozlišením, pro slabý notebook
ui-settings-unsaved = vaše nastavení nelze uložit: { $cause }
ui-parts = Díly
