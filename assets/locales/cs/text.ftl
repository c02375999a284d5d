diagnostic-error = chyba: { $message }
diagnostic-warning = varování: { $message }
diagnostic-hint = tip: { $hint }
diagnostic-more = { $count ->
        [one] 1 další problém není zobrazen
        [few] { $count } další problémy nejsou zobrazeny
       *[other] { $count } dalších problémů není zobrazeno
    }
did-you-mean = mysleli jste `{ $name }`?

file-unreadable = nelze číst { $path }: { $cause }
file-unwritable = nelze zapsat { $path }: { $cause }
file-path-hint = cesta uvedená v souboru vychází ze složky tohoto souboru
file-too-large = { $path } přesahuje limit { $limit } MiB
io-not-found = takový soubor ani složka neexistuje
io-permission-denied = přístup byl odepřen
io-disk-full = disk je plný
io-is-folder = je to složka
