x20-kind = PLC B&R X20
x20-status-boot = Aktualizace systému (přepínač režimu 00)
x20-status-diagnosis = Diagnostika (přepínač režimu FF)
x20-switch-changed = přepínač režimu se čte jen při zapnutí
x20-overrun = překročení doby cyklu: třída úloh { $class } potřebuje více než { $limit } ms, což je její perioda s tolerancí
x20-overrun-hint = rozložte práci do více cyklů, nebo ji přesuňte do pomalejší třídy
x20-needs-text = na X20 běží jen strukturovaný text v dialektu B&R
x20-inputs = Spínače
x20-logbook = položka deníku { $number } ({ $info }): { $words }

x20-block-status = { $block } vrací status { $status }: { $why }
x20-no-controller = `device` musí ukazovat na 'IF3', port CAN, za kterým může být /BD=RATE a /EX=1
x20-wrong-bit-rate = `baud_rate` je 1, 2, 5, 10, 12, 25, 50, 80 nebo 100, v desítkách kbit/s, a ve všech blocích CANopen stejné
x20-wrong-object-count = `cob_anz` je 1 až 2047
x20-null-address = adresa je nulová nebo mimo paměť: zadejte ji pomocí ADR
x20-wrong-handle = `us_ident` není hodnota, kterou vrátil blok CANopen
x20-wrong-identifier = `can_id` je větší než 2047
x20-wrong-length = `data_lng` je větší než 8
x20-no-entry = používá se více identifikátorů, než dovoluje `cob_anz`, nebo více než 32 bloků CANopen
x20-queue-full = čeká už 32 rámců, takže je na ně sběrnice příliš pomalá, nebo je nikdo nepotvrzuje
x20-bus-off = řadič je ve stavu bus-off
x20-wrong-device = `device` musí ukazovat na 'IF1' nebo 'IF6.ST1.IF1'
x20-wrong-mode = `mode` musí ukazovat na text jako 'RS232,9600,N,8,1' nebo '/PHY=RS232 /BD=9600 /PA=N /DB=8 /SB=1'
x20-wrong-character = parita je N, O nebo E, s 5 až 8 datovými bity a 1 nebo 2 stop bity
x20-open-already = port už je otevřen
x20-no-resources = `config` musí ukazovat na XOPENCONFIG s nejvýše 8 buffery v každém směru a celkem 4096 bajty
x20-not-opened = `ident` nepatří otevřenému portu
x20-no-buffer = všechny buffery jsou obsazeny: každý vraťte pomocí FRM_rbuf, FRM_write nebo FRM_robuf
x20-invalid-buffer = `buffer` není žádný z těch, které program drží
x20-transmit-overrun = `buflng` je větší, než buffer pojme
x20-input-error = znak byl poškozen, nebo se předchozí rámec ztratil, protože nebyl volný buffer

tag-x20-input = Spínač X{ $number }
tag-x20-mode-switch = Čte se při zapnutí: 0 aktualizace systému, 1 až 254 běh, 255 diagnostika
tag-x20-cpu-time = Čas procesoru na poslední cyklus třídy s nejvyšší prioritou
