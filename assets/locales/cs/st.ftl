## Projects

st-dialect-unknown = `{ $name }` není dialekt: zvolte iec, mosaic nebo br
st-project-too-large = { $path } je na jeden program příliš velké: limity jsou { $files } souborů, { $depth } úrovní složek a { $size } MiB
st-project-left-out = { $name } se vynechá: zde běží jen strukturovaný text
st-project-xml = toto není platné XML: { $cause }
st-project-period = čas třídy úloh je celý počet mikrosekund a její perioda alespoň 100

## Things that are expected

st-a-name = název
st-a-value = hodnota
st-a-type = typ
st-a-statement = příkaz
st-an-operator = operátor
st-a-unit = PROGRAM, FUNCTION_BLOCK, FUNCTION, TYPE nebo VAR_GLOBAL
st-a-configuration-item = RESOURCE, TASK, PROGRAM nebo VAR_GLOBAL
st-a-number = číslo
st-a-whole-number = celé číslo
st-a-real-number = reálné číslo
st-a-bit-string = BOOL nebo bitový řetězec
st-a-reference = reference
st-a-structure = struktura nebo instance
st-an-array = pole
st-a-block = instance funkčního bloku

## Syntax

st-expected = očekává se { $wanted }, ale je zde `{ $found }`
st-expected-at-end = očekává se { $wanted }, ale soubor končí
st-semicolon-missing = za tímto chybí `;`
st-semicolon-after-end = vynechat `;` za { $word } dovoluje jen B&R
st-not-closed = k tomuto { $opening } chybí { $closing }
st-else-if-hint = ELSE IF otevírá druhé IF, které potřebuje vlastní END_IF. Pište ELSIF
st-nothing-open = toto { $word } nepatří k ničemu otevřenému
st-not-a-keyword = `{ $word }` není klíčové slovo
st-variables-late = proměnné se deklarují před prvním příkazem
st-string-not-closed = tento řetězec nemá na svém řádku uzavírací uvozovku
st-comment-not-closed = tento komentář nebo pragma nemá konec
st-name-accented = `{ $name }` nemůže být název: názvy obsahují jen A až Z, číslice a `_`
st-reserved = `{ $name }` je vyhrazené slovo jazyka, proto zvolte jiný název
st-stray = `{ $letter }` zde nic neznamená
st-quote-hint = STRING se píše mezi obyčejné apostrofy, například 'text'. Dvojité uvozovky tvoří WSTRING
st-foreign-operator = strukturovaný text nemá `{ $written }`
st-equals-compares = `=` porovnává, nepřiřazuje
st-assignment-in-condition = `:=` přiřazuje, neporovnává
st-round-index = index pole se píše do hranatých závorek
st-power-hint = mocnina se píše pomocí `**`
st-break-hint = větev CASE končí sama, takže `break` nepotřebuje. Smyčku opouští EXIT
st-use-hint = použijte `{ $right }`
st-declaration-hint = deklarace má tvar `name : TYPE;`
st-array-hint = pole se deklaruje jako `ARRAY[0..9] OF { $kind }`
st-program-hint = příkazy se píší mezi `PROGRAM Main` a `END_PROGRAM`
st-number-wrong = toto číslo má chybnou číslici, nebo se nevejde do žádného typu
st-number-slip = čas začíná `T#` a reálné číslo má desetinnou tečku
st-moment-wrong = toto není platný { $kind }. Píše se například { $example }
st-string-letter = STRING nemůže obsahovat `{ $letter }`. WSTRING ano
st-string-escape = `${ $letter }` není escape sekvence. Znak dolaru pište `$$`
st-unsupported = { $what } není podporováno
st-access-ignored = VAR_ACCESS zde nemá účinek: každá proměnná je dostupná jako tag
st-address-wrong = `{ $address }` není adresa. Adresy mají tvar { $examples }
st-address-of-tecomat = `{ $address }` je adresa Tecomatu, která vyžaduje dialekt mosaic
st-address-outside = `{ $name }` sahá mimo svou oblast, která končí bajtem { $last }

## Limits

st-too-deep = vnoření zde přesahuje limit { $limit } úrovní
st-chain-too-long = tento výraz přesahuje limit { $limit } operátorů za sebou
st-too-large = tímto proměnné přesáhnou limit { $limit } MiB
st-too-many-statements = program přesahuje limit { $limit } příkazů
st-calls-too-deep = vnoření volání zde přesahuje limit { $limit }
st-too-many-parameters = funkce nebo blok může mít nejvýše { $limit } vstupů a výstupů
st-string-too-long = řetězec může mít nejvýše { $limit } znaků
st-recursion = `{ $name }` tímto voláním volá samo sebe, ale PLC rekurzi nedovoluje
st-recursion-hint = použijte smyčku
st-engine-failed = program se nepodařilo přeložit do strojového kódu nebo spustit: { $cause }

## Declarations

st-declared-twice = název `{ $name }` je deklarován dvakrát
st-first-here-hint = první výskyt je na { $place }
st-circular = definice `{ $name }` se odkazuje sama na sebe
st-type-unknown = typ `{ $name }` neexistuje
st-not-a-type = `{ $name }` je funkce nebo program, ne typ
st-not-an-integer-type = `{ $name }` není celočíselný typ
st-bounds-reversed = rozsah { $low }..{ $high } je prázdný: dolní mez se píše první
st-out-of-range = { $value } je mimo rozsah od { $low } do { $high }
st-not-constant = hodnota `{ $value }` musí být známa před spuštěním programu
st-constant-hint = použijte literál, nebo název z VAR CONSTANT
st-initial-form = počáteční hodnota typu { $kind } se píše jako { $example }
st-initial-too-many = počet hodnot je { $count }, ale místo je jen pro { $room }
st-no-initial = `{ $name }` zde nemůže mít počáteční hodnotu
st-edge-not-bool = R_EDGE nebo F_EDGE může být jen BOOL
st-edge-in-function = funkce si nic nepamatuje, takže hranu nerozpozná
st-external-unknown = globální proměnná `{ $name }` neexistuje
st-external-type = globální proměnná `{ $name }` má typ { $kind }
st-address-open = `{ $name }` potřebuje právě jednu adresu z VAR_CONFIG
st-at-not-fixed = za AT patří adresa, nebo proměnná, jejíž umístění se nikdy nemění
st-at-on-parameter = umístění tohoto parametru určuje volání, proto nemůže mít AT
st-at-bit = toto je jeden bit, ale `{ $name }` je { $kind }
st-at-too-large = `{ $name }` je větší než to, na čem leží
st-public-too-large = veřejné proměnné se nevejdou do 64 KiB oblasti %R

## Configurations

st-second-configuration = program má jen jednu CONFIGURATION
st-task-unknown = úloha `{ $name }` neexistuje
st-program-unknown = program `{ $name }` neexistuje
st-task-setting = úloha přijímá INTERVAL, PRIORITY a Number
st-program-unused = žádná úloha nespouští `{ $name }`
st-programs-unconfigured = programů je více a CONFIGURATION chybí, proto běží všechny, v pořadí svých souborů
st-configuration-hint = CONFIGURATION určuje, které programy běží a jak často

## Expressions

st-name-unknown = název `{ $name }` není deklarován
st-declare-hint = deklarujte jej mezi VAR a END_VAR, například `{ $name } : INT;`
st-not-a-variable = `{ $value }` není proměnná
st-instance-hint = deklarujte instanci, například `first : { $block };`, a použijte ji
st-value-ambiguous = hodnotu `{ $name }` má několik výčtů
st-member-unknown = { $owner } nemá `{ $name }`
st-members-hint = má { $names }
st-wrong-kind = `{ $value }` je { $found }, ale zde se očekává { $wanted }
st-mismatch = toto je { $found }, ale zde se očekává { $wanted }
st-mismatch-tolerated = toto je { $found } tam, kde se očekává { $wanted }, což ne každé PLC samo převede
st-does-not-fit = { $value } se nevejde do { $kind } s rozsahem { $low } až { $high }
st-convert-hint = převeďte pomocí `{ $function }`
st-operands = `{ $operator }` nelze použít na operandy { $left } a { $right }
st-logic-on-integer = { $operator } je pro BYTE, WORD a ostatní bitové řetězce. Ne každé PLC přijme { $kind }
st-division-by-zero = dělení nulou
st-real-division-by-zero = zde se reálné číslo dělí nulou, což dává nekonečno nebo NaN
st-index-outside = index { $value } je mimo { $low }..{ $high }
st-index-count = `{ $name }` vyžaduje { $count ->
        [one] jeden index
        [few] { $count } indexy
       *[other] { $count } indexů
    }
st-bit-outside = bity typu { $kind } se číslují 0 až { $last }
st-caret-not-needed = REFERENCE TO zastupuje svůj cíl, proto se `^` nepíše
st-reference-to-bit = jednotlivý bit nemá adresu
st-temporary-outside = `{ $name }` má hodnotu jen během volání
st-strings-mixed = STRING a WSTRING nelze míchat

## Calls and statements

st-function-unknown = funkce ani instance `{ $name }` neexistuje
st-br-only-hint = patří do dialektu br
st-no-body = `{ $name }` má deklaraci, ale nemá kód ve strukturovaném textu
st-no-body-hint = z knihoven výrobců jsou vestavěny jen části uvedené v příručce
st-no-value = toto volání `{ $name }` nevrací hodnotu
st-no-value-hint = zavolejte blok samostatným příkazem a pak čtěte jeho výstupy, například `timer.Q`
st-does-nothing = tento příkaz nic nedělá: není to přiřazení ani volání
st-call-needs-brackets = volání potřebuje závorky
st-argument-count = `{ $name }` vyžaduje { $wanted ->
        [one] jeden argument
        [few] { $wanted } argumenty
       *[other] { $wanted } argumentů
    }, ale dostává { $found }
st-argument-twice = parametr `{ $name }` je zadán dvakrát
st-is-output = `{ $name }` je výstup
st-is-input = `{ $name }` je vstup
st-not-a-parameter = `{ $name }` není vstup ani výstup
st-in-out-type = `{ $name }` je VAR_IN_OUT typu { $wanted }, proto nepřijme { $found }
st-in-out-short = tento řetězec je kratší než `{ $name }`, takže zápis může přepsat jiné proměnné
st-in-out-missing = `{ $name }` je VAR_IN_OUT, proto mu každé volání musí předat proměnnou
st-constant-written = `{ $name }` je konstanta a nelze ji měnit
st-foreign-write = `{ $name }` může měnit jen blok sám
st-outside-loop = { $word } patří dovnitř smyčky
st-step-zero = s krokem 0 smyčka nikdy neskončí
st-counter-changed = `{ $name }` je řídicí proměnná okolní smyčky FOR, proto by ji tělo smyčky nemělo měnit

## Warnings

st-label-twice = tuto hodnotu už zachytí dřívější větev
st-string-cut = tento řetězec délky { $length } se zkrátí na { $room }
st-integer-division = zde se dělí celá čísla, takže se desetinná část ztratí
st-late-widening = toto se počítá v { $kind } a teprve pak rozšiřuje. V IEC a Mosaicu to přeteče, na B&R nemusí
st-convert-first-hint = nejprve převeďte operandy pomocí `{ $function }`
st-minus-and-power = PLC se neshodují, zda má přednost minus, nebo `**`. Zde ji má minus
st-not-and-comparison = Mosaic použije toto NOT na celé porovnání, IEC a B&R na jeho levou stranu
st-brackets-hint = doplňte závorky
st-counter-wraps = { $last } je poslední hodnota typu { $kind }, takže na Tecomatu ani na B&R tato smyčka nikdy neskončí
st-counter-hint = dejte řídicí proměnné větší typ
st-input-written = `{ $name }` je vstup, který stroj přepisuje
st-output-twice = výstup `{ $name }` se zapisuje i na { $place } a platí jen poslední zápis v cyklu
st-output-hint = každý výstup zapisujte na jednom místě a podmínky spojte pomocí OR
st-timer-in-branch = časovač `{ $name }` se volá jen uvnitř větve, takže nepozná, že ji program opustil
st-timer-hint = volejte jej v každém cyklu a podmínku předejte jako IN
st-timer-twice = časovač `{ $name }` se volá i na { $place } s jinými vstupy, ale měřit může jen jednu věc
st-timer-twice-hint = pro každou deklarujte vlastní časovač
st-instance-forgets = `{ $name }` začíná při každém volání znovu, takže nemůže měřit čas, čítat ani si nic pamatovat
st-instance-forgets-hint = deklarujte instanci v sekci VAR jednotky FUNCTION_BLOCK nebo PROGRAM
st-at-wider = `{ $name }` zabírá { $size } B a `{ $address }` má { $room }, takže pokrývá i následující adresy
st-saturates = `{ $value }` se nevejde do { $kind }, proto je výsledek { $result }. Skutečné PLC může dát jiný
st-never-set = proměnná `{ $name }` se čte, ale nikdy se nenastaví
st-never-set-hint = přiřaďte do ní, nebo jí dejte počáteční hodnotu
st-never-called = instance `{ $name }` se čte, ale nikdy se nevolá, takže se její výstupy nemění
st-result-never-set = funkce `{ $name }` nikdy nenastaví svůj výsledek

## While running

st-fault-null = tato reference nebo adresa nikam neukazuje
st-null-hint = nejprve ji navažte pomocí ACCESS, ADR nebo REF
st-fault-address = adresa { $address } sahá mimo paměť PLC
st-fault-no-host = { $name } potřebuje hardware PLC, proto běží jen ve scéně
st-tag-not-one-value = `{ $name }` obsahuje více hodnot. Uveďte jednu, například `{ $example }`
st-tag-ambiguous = `{ $name }` je v několika programech. Uveďte jeden, například `{ $program }.{ $name }`
