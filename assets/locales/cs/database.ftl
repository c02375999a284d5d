## The device database

db-url = toto není adresa databáze
db-url-hint = zadejte cestu k souboru SQLite, nebo mysql://USER@HOST:3306/DATABASE
db-problem = { $url }: { $cause }
db-locked = databázi zamkl jiný program
db-cannot-open = soubor nelze otevřít. Existuje jeho složka?
db-not-sqlite = soubor není databáze SQLite
db-too-slow = příkaz byl po { $seconds } s zastaven
db-one-statement = zadávejte příkazy po jednom
db-away = server neodpovídá, nebo mu to trvalo déle než { $seconds } s
db-away-hint = zkontrolujte hostitele, port a zda server běží
db-denied = server odmítá tohoto uživatele nebo heslo
db-denied-hint = heslo lze zadat i v proměnné LABTWIN_DB_PASSWORD
db-none-chosen = není vybrána databáze
db-none-chosen-hint = vyberte ji ze seznamu, nebo zakončete URL jejím názvem
db-version = databáze má schéma { $version }, ale tento labtwin zná schéma { $known }
db-version-hint = použijte novější labtwin
db-name = uložené zařízení potřebuje název o 1 až { $limit } znacích, bez mezer na krajích
db-no-device = v databázi není zařízení `{ $name }`
db-list-hint = uložená zařízení vypíše `labtwin db list`
db-waiting = nic se neztratí: { $names } se uloží při příštím připojení
db-unusable = `{ $name }` je uloženo v podobě, která není zařízením scény
db-not-own = `{ $name }` nepatří mezi vlastní zařízení této scény
db-bundled = přibalenou scénu nelze měnit
db-bundled-hint = vytvořte si kopii příkazem `labtwin new`
db-saved = `{ $name }` uloženo do { $url }
db-added = `{ $name }` přidáno do { $path }
db-changed = { $count ->
        [one] změněn 1 řádek
        [few] změněny { $count } řádky
       *[other] změněno { $count } řádků
    }
db-cut = { $count ->
        [one] zobrazen je jen první řádek
        [few] zobrazeny jsou jen první { $count } řádky
       *[other] zobrazeno je jen prvních { $count } řádků
    }
help-db = Ukládá zařízení do databáze a přidává uložená do scény
help-db-url = Soubor SQLite, nebo mysql://USER@HOST:PORT/DATABASE. Jinak váš vlastní soubor SQLite
help-db-list = Vypíše uložená zařízení
help-db-save = Uloží zařízení ze scény s jeho GSD, EDS nebo adresářem
help-db-save-name = Název, pod kterým se uloží. Jinak vlastní název zařízení
help-db-add = Přidá uložené zařízení do souboru scény, na volnou adresu
help-db-add-name = Jeho název ve scéně
help-db-add-bus = Sběrnice, ke které se připojí. Jinak první vyhovující
help-db-stored = Název uloženého zařízení
help-db-device = Název zařízení ve scéně
help-db-remove = Smaže uložené zařízení
help-db-databases = Vypíše databáze serveru, nebo soubory SQLite vedle tohoto
help-db-sql = Provede příkaz a vypíše jeho řádky se sloupci oddělenými tabulátory

## Its panel

ui-tab-database = Databáze
ui-db-devices = Uložená zařízení
ui-db-file = Soubor
ui-db-host = Server
ui-db-user = Uživatel
ui-db-password = Heslo
ui-db-name = Název pro uložení
ui-db-store = Uložit { $device }
ui-db-add = Přidat do scény
ui-db-really-delete = Trvale smazat?
ui-db-empty = Vyberte zařízení scény a uložte je sem
ui-db-rows = { $count ->
        [one] 1 řádek
        [few] { $count } řádky
       *[other] { $count } řádků
    }
