speed-unreadable = `{ $written }` není rychlost. Napište max, nebo číslo od 0.001 do 10000
option-needs-value = `{ $tag }` potřebuje hodnotu, například { $tag }=1 nebo { $tag }=1@2s
option-release-value = uvolnění nemá hodnotu. Pište { $tag }@2s
option-link-speed = se spojením běží reálný čas, proto --speed musí být 1
option-link-unused = na { $url } se nic nepošle, protože odpovídá simulované `{ $plc }`
option-link-unused-hint = přidejte --real { $plc }
option-real-needs-link = okolí nemůže zastoupit `{ $device }`, dokud jeho sběrnice nemá spojení
option-real-hint = přidejte --link { $bus }=URL
option-csv-needs-print = --csv vzorkuje tagy z --print, ale žádný není zadán
option-every = --every musí být celý počet milisekund, alespoň 1ms, nebo `cycle`
option-layer-log-ending = log zařízení musí končit na .log, což { $path } nesplňuje. Jen sběrnice má .pcapng
option-capture-ending = název záznamu musí končit na .pcapng nebo .log, což { $path } nesplňuje
option-file-twice = soubor { $path } je uveden pro dva výstupy
option-link-rewind = se spojením nelze vrátit čas, proto nelze použít --rewind
option-rewind-outside = --rewind potřebuje čas uvnitř běhu, jehož délku udává --for
help-rewind = Na konci se vrátí k tomuto okamžiku, aby ho ukázal --print nebo --screenshot. Lze opakovat
option-link-break = se spojením nelze zastavit čas, proto nelze použít --break
option-break-place = `{ $place }` není řádek žádného ze souborů programu
option-break-hint = pište SOUBOR:ŘÁDEK. Soubory jsou { $files }
option-break-no-statement = na `{ $place }` nezačíná žádný příkaz
option-break-nearest = nejbližší je na řádku { $line }
run-halted = [{ $time } s] zastaveno před { $file }:{ $line }, v { $stack }
