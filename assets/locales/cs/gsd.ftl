## Reading a GSD file

gsd-no-marker = toto není soubor GSD: nemá řádek `#Profibus_DP`
gsd-no-marker-hint = soubor GSDML, který je v XML, popisuje zařízení PROFINET; požádejte výrobce o soubor pro Profibus
gsd-missing = v souboru chybí `{ $keyword }`
gsd-of-master = tento soubor popisuje master, ale z GSD lze vytvořit jen slave
gsd-needs-number = sem patří číslo, například 12 nebo 0x0C
gsd-number-unfit = { $value } se sem nevejde
gsd-needs-text = sem patří text v dvojitých uvozovkách
gsd-needs-type = parametr začíná typem: Bit, BitArea, nebo Unsigned či Signed s 8, 16 nebo 32
gsd-needs-range = povolené hodnoty jsou jeden rozsah, například 0-3, nebo seznam, například 1,2,4
gsd-bad-bits = bity jdou od 0 do { $last }, nižší se píše první
gsd-bad-area = diagnostická oblast má 1 až 16 bitů, nejnižší se píše první
gsd-undefined = v souboru chybí platné `{ $keyword } = { $number }`
gsd-not-ended = chybí `{ $end }`
gsd-module-identifiers = modul má za názvem 1 až { $limit } bajtů identifikátorů
gsd-identifier-cut = poslední identifikátor modulu "{ $name }" ohlašuje více bajtů, než za ním následuje
gsd-past-length = parametry modulu zabírají { $used } B, ale modul deklaruje { $length }; zbytek se vynechá
gsd-block-too-long = uživatelské parametry končí po { $limit } B

## Choosing modules and values

gsd-setting = celé číslo nebo text v uvozovkách
gsd-range = { $low } až { $high }
gsd-bad-value = parametr "{ $name }" nemůže být `{ $value }`
gsd-takes = přípustné je { $values }
gsd-no-module = GSD nemá modul "{ $name }"
gsd-many-modules = "{ $name }" je součástí názvů { $count } modulů
gsd-one-of = napište jeden z { $names }
gsd-list-hint = `labtwin gsd FILE` vypíše moduly a s `--module NAME` jejich parametry
gsd-compact = toto je kompaktní stanice: má vždy všechny své moduly, proto je neuvádějte
gsd-wrong-slot = modul "{ $name }" nepatří do slotu { $slot }, { $role }
gsd-no-parameter = stanice ani žádný zvolený modul nemá parametr "{ $name }"
gsd-many-parameters = parametr "{ $name }" má několik modulů
gsd-name-slot = uveďte před ním slot, například "{ $key }"
gsd-empty-slot = ve slotu { $slot } není modul
gsd-set-twice = parametr "{ $name }" je nastaven dvakrát
gsd-too-much = počet { $what } smí být u této stanice nejvýše { $limit }, ale tento výběr má { $count }
gsd-of-modules = modulů
gsd-of-inputs = bajtů vstupů
gsd-of-outputs = bajtů výstupů
gsd-of-data = bajtů vstupů a výstupů dohromady
gsd-of-identifiers = bajtů identifikátorů
gsd-of-parameters = bajtů uživatelských parametrů
gsd-profisafe = modul "{ $name }" potřebuje i parametry PROFIsafe, které jsou vynechány; skutečný modul se odmítne spustit
