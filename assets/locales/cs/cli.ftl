help-labtwin = Digitální dvojče výukové laboratoře automatizace. Bez příkazu otevře okno
help-window-scene = Název přibalené scény, soubor .ron nebo složka se scene.ron. Bez něj se otevře galerie
help-scene = Název přibalené scény, soubor .ron, zadání .zip nebo složka se scene.ron
help-list = Vypíše přibalené scény
help-new = Zkopíruje přibalenou scénu do složky, s výchozím programem místo řešení
help-new-name = Název přibalené scény
help-new-folder = Kam ji uložit. Nic se tam nepřepíše
help-validate = Načte scény, programy a soubory směrovače, EDS, GSD, .pa.ron a .ini a ohlásí všechny problémy
help-validate-files = Soubory nebo složky
help-export = Zapíše popis zařízení pro jiné nástroje
help-export-device = Název zařízení ve scéně
help-export-file = Výstupní soubor. Formát určuje jeho přípona
help-tags = Vypíše všechny tagy scény: název, typ, jednotku, přístup a význam
help-run = Spustí scénu bez okna
help-epsnet = Dotáže se libovolného PLC s EPSNET, skutečného i simulovaného
help-epsnet-ident = Vypíše typ a verze CPU
help-epsnet-read = Vypíše hodnoty, například: read udp://HOST %R30 4
help-epsnet-write = Zapíše hodnoty, například: write udp://HOST %Y3.0=1 %RW102=500
help-epsnet-status = Vypíše, zda program běží
help-epsnet-run = Spustí program
help-epsnet-halt = Zastaví program
help-epsnet-address = Adresa stanice PLC
help-epsnet-timeout = Jak dlouho čekat při každém ze tří pokusů

help-for = Simulovaná doba běhu, například 250ms, 10s, 2min nebo 1h
help-speed = Násobek reálného času. Výchozí je max pro `run` a 1 v okně nebo se spojením
help-seed = Semínko pro šum a poruchy
help-program = Nahraje do PLC jiný program, soubor nebo složku
help-link = Spojí sběrnici s okolím, například epsnet=udp://HOST:61682 nebo epsnet=udp-listen://:61682
help-real = Toto zařízení zastoupí okolí, přes spojení jeho sběrnice
help-off = Toto zařízení nemá napájení
help-set = Jednou zapíše tag, v čase 0 nebo v čase TIME
help-force = Vnutí tagu hodnotu navzdory všem zápisům
help-release = Uvolní vnucený tag
help-break = Zastaví laboratoř před tímto řádkem programu. `run` tam skončí
help-print = Na konci vypíše řádky TAG=VALUE
help-csv = Vzorkuje tagy z --print do souboru CSV
help-every = Doba mezi vzorky, nebo `cycle` pro každý cyklus [výchozí: 10ms]
help-capture = Zapíše provoz sběrnice do souboru .pcapng či .log, nebo primitiva zařízení do souboru .log
help-screenshot = Doběhne plnou rychlostí do --for, uloží PNG okna a skončí

option-needs-pair = je třeba `=` a něco na obou jeho stranách
new-done = Scéna { $name } je nyní v { $folder }. Otevřete ji příkazem: labtwin "{ $folder }"
export-unfit = `{ $device }` nemá popis, který by šel zapsat jako { $path }
export-hint = uzel CANopen se zapisuje jako .eds, Profibus slave jako .gsd, adresář zařízení PA jako .pa.ron a Tecomat jako .pub
validate-ok = { $path }: v pořádku
run-no-interrupt = Ctrl-C výstupy nezapíše: { $cause }
window-not-built = tento labtwin byl sestaven bez okna
window-run-hint = `labtwin run SCENE` okno nepotřebuje

client-refused = PLC odmítlo { $service }: { $why }
client-no-reply = na { $url } neodpovídá žádné PLC ani po { $tries ->
        [one] { $tries } pokusu
       *[other] { $tries } pokusech
    } po { $timeout } ms
client-no-reply-hint = zkontrolujte jeho napájení, IP adresu a port, zda má adresu stanice { $address } a zda UDP neblokuje firewall
client-past-the-end = blok { $count ->
        [one] { $count } hodnoty
       *[other] { $count } hodnot
    } od { $address } by sahal za bajt 65535
option-needs-scene = tyto volby vyžadují SCENE
option-link-screenshot = --screenshot běží plnou rychlostí, což spojení nedovoluje
call-unknown = `{ $name }` sem nepatří
call-missing = chybí: { $name }
call-no-value = `{ $name }` potřebuje hodnotu
call-wrong-value = `{ $value }` se nehodí pro `{ $name }`
call-conflict = `{ $name }` nelze použít spolu s `{ $other }`
call-near = nemysleli jste `{ $name }`?
call-help = více řekne --help
