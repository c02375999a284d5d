time-unreadable = `{ $written }` není čas. Pište jej s jednotkou, například 250ms, 10s, 2min nebo 1h
time-too-long = `{ $written }` přesahuje limit 365 dní

value-refused = `{ $written }` není { $expected }
expected-bool = TRUE ani FALSE
expected-time = hodnota jako `{ $example }` ani { $number }
expected-integer = celé číslo od { $least } do { $most }
expected-real = číslo
expected-real-between = číslo od { $least } do { $most }
expected-choice = jedna z hodnot { $names }
expected-text = text

node-unknown = scéna nemá zařízení ani sběrnici `{ $name }`
node-list-hint = obsahuje { $names }
tag-unknown = `{ $node }` nemá tag `{ $tag }`
tag-without-device = `{ $tag }` není tag: tag se píše ZAŘÍZENÍ.NÁZEV
tag-list-hint = tagy vypíše `labtwin tags SCENE`
tag-read-only = `{ $tag }` je jen pro čtení
wire-types-differ = vodič nemůže přenést { $from } do { $to }
wire-target-taken = do `{ $tag }` už vodič vede
wire-lost = vodič z `{ $from }` do `{ $to }` zanikl se svou proměnnou
force-lost = vnucení `{ $tag }` zaniklo se svou proměnnou
request-not-understood = do tohoto zařízení nelze nahrát program

frame-ignored = { $node } ignoruje: { $why }
frame-problems = { $first }; { $second }

device-status-off = Bez napájení
device-status-real = Skutečný hardware
bus-status-cut = Přerušena
bus-status-noisy = Zarušena
bus-status-load = Zatížení { $percent } %

tag-power = Zda má zařízení napájení
tag-bus-frames = Rámce od spuštění
tag-bus-errors = Ztracené, poškozené nebo ignorované rámce
tag-bus-load = Podíl poslední sekundy, kdy byl vodič obsazen
tag-bus-cut = Zda je kabel přerušen
tag-bus-noise = Pravděpodobnost převrácení bitu

## Layers and waveforms

layer-user = Uživatel
layer-service = DP
layer-link = FDL
layer-wire = Vodič
waveform-rs485 = RS-485: start bit S, osm datových bitů od nejnižšího, sudá parita P, stop bit E
waveform-manchester = Manchester: jednička uprostřed bitu klesá a nula stoupá, od nejvyššího bitu. N+ a N− nemají hranu
waveform-preamble = Preambule
waveform-start = Počáteční oddělovač
waveform-end = Koncový oddělovač
