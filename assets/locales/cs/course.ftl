## Checks

scene-words = text, nebo jeden anglický a jeden český: ("Lamp", "Kontrolka")
sheet-line = řádek má tvar `NAME = VALUE`, nebo je to `// komentář`
sheet-not-allowed = tato úloha nedovoluje zadat `{ $name }`
sheet-too-long = odevzdaná práce má nejvýše { $limit ->
        [one] { $limit } řádek
        [few] { $limit } řádky
       *[other] { $limit } řádků
    }
sheet-value = tuto hodnotu nelze přečíst
sheet-value-hint = šestnáctková čísla pište jako 0x1F, text dejte do uvozovek a uzavřete každou závorku
sheet-names-file = odevzdaná práce nesmí odkazovat na soubor
check-none = { $path } nemá žádné kontroly
check-none-hint = jak psát `checks`, ukazuje příručka učitele
check-too-long = kontroly by běžely déle než { $hours } h simulovaného času
check-not-allowed = podmínka smí obsahovat jen tagy, čísla, texty, operátory a funkce
check-not-a-condition = toto je hodnota, ale je třeba podmínka, například `x > 0`
check-function = kontrola nezná funkci `{ $name }`
check-arguments = `{ $name }` vyžaduje { $count ->
        [one] jeden argument
        [few] { $count } argumenty
       *[other] { $count } argumentů
    }
check-no-answer = v `hand_in` této úlohy není odpověď `{ $name }`
check-frames = pište FRAMES('BUS', sender := 'DEV', bytes := '2B ?? 10', says := 'slova'); každý filtr lze vynechat
check-text = text lze porovnat jen s jiným textem, pomocí `=` nebo `<>`
check-stimulus = podnět je `TAG=VALUE@TIME`, nebo porucha
check-cannot-fail = cíl „{ $goal }“ nemá co posuzovat, nebo jeho časy leží mimo jeho běh
check-missed = v čase { $time } s očekáváno: { $expected }; zjištěno: { $actual }
check-missed-under = { $line } (okolnosti: { $circumstances })
check-score = Body: { $earned } z { $all }
expected-always = `{ $condition }` po celou dobu
expected-never = nikdy `{ $condition }`
expected-at-end = `{ $condition }`
expected-within = `{ $condition }` do { $seconds } s
expected-after = `{ $condition }` do { $seconds } s po `{ $cause }`
expected-once = `{ $condition }` alespoň jednou
expected-step = krok { $step }, `{ $condition }`
expected-settled = `{ $value }` v pásmu { $target } ± { $tolerance } od času { $time } s
expected-on-path = poloha nejvýše { $tolerance } od dráhy
expected-corner = průjezd bodem ({ $x }, { $y })
expected-whole-circle = projetí celé kružnice
expected-another-answer = jiná odpověď
expected-no-fault = program, který stále běží
expected-judgeable = cíl, který lze posoudit
self-test-solution = řešení
self-test-starter = výchozí program
self-test-no-solution = scéna neuvádí žádný soubor ani složku začínající na `solution`, takže by studenti dostali právě ten program, který spouští
self-test-passes = { $name } splňuje všechny cíle
self-test-misses = { $name } jako první nesplňuje cíl { $number }, „{ $goal }“: { $how }

## Grading

grade-no-hand-in = scéna nemá program a neuvádí ani jiný `hand_in`
grade-no-submissions = v { $path } nejsou žádné odevzdané práce
grade-no-sheet = práce neobsahuje soubor .txt
grade-empty = práce je prázdná, nebo neobsahuje program
grade-at = { $place }: { $why }
grade-starter = výchozí program beze změny
grade-identical = shodné s { $names }
grade-missing = neodevzdáno
report-zero = Bez bodů
report-recording = První selhání, které ukáže `labtwin replay --window "{ $name }"`
handout-ending = { $path } má mít příponu .zip
handout-saved = uloženo do { $path }
handout-broken = balíček se zadáním by nešel otevřít
handout-broken-hint = místo každého `solution` potřebuje `starter` a všechny soubory musí být ve složce scény nebo pod ní
hand-in-outside = program čte { $path }, což není v jeho složce { $folder } ani pod ní
hand-in-bundled = v přibalené scéně není žádná vaše práce
hand-in-bundled-hint = zadejte svou složku; jmenuje-li se stejně, tak jako `./{ $name }`
help-check = Spustí kontroly scény a pro každý cíl vypíše řádek
help-junit = Zapíše výsledek také jako JUnit XML
help-self-test = Ověří, že řešení projde a že výchozí program ani žádná odpověď ve wrong/ neprojdou
help-grade = Zkontroluje všechny odevzdané práce ve složce
help-grade-folder = Složka nebo zip. Každý soubor, složka či zip uvnitř patří jednomu studentovi
help-grade-csv = Zapíše hodnocení jako tabulku
help-grade-report = Pro každého studenta zapíše stránku a záznam jeho prvního selhání
help-grade-class = Seznam jmen. Doplní se ti, kdo neodevzdali
help-grade-jobs = Kolik prací se hodnotí najednou. Výchozí je počet jader
help-pack = Vytvoří balíček se zadáním: scénu bez řešení a neveřejných kontrol
help-hand-in = Vytvoří zip, který student odevzdá
help-zip = Výstupní zip

## In the window

ui-check = Ověřit
ui-checking = Ověřuji…
ui-check-tooltip = Uloží vaši práci a vyzkouší ji na všech cílech
ui-hand-in = Odevzdat
ui-hand-in-tooltip = Uloží zip pro učitele
ui-goals = Cíle
ui-goal-time = V čase { $time } s
ui-goal-expected = Očekáváno
ui-goal-found = Zjištěno
ui-goal-tooltip = Kliknutím přejdete na tento okamžik
ui-tab-sheet = Odpověď
ui-sheet-apply = Zkusit
ui-sheet-tooltip = Uloží odpověď a spustí s ní laboratoř znovu (Ctrl+S)
ui-course = Kurz
ui-course-lead = Úlohy se kontrolují samy. Začít zkopíruje úlohu do dokumentů.
ui-course-start = Začít
ui-course-continue = Pokračovat
