help-plc = Práce s programem PLC mimo scénu
help-plc-run = Spustí samotný program a vypíše jeho proměnné
help-plc-files = Soubory programu, jeho složka, nebo jeho projekt pro Mosaic či Automation Studio
help-plc-scans = Kolik cyklů provést. První běží v čase 0
help-plc-cycle = Doba od jednoho cyklu k dalšímu
help-plc-watchdog = Jak dlouho smí trvat jeden cyklus, při 1 ns na operaci
help-plc-set = Jednou zapíše proměnnou, před prvním cyklem nebo před prvním v čase TIME
help-plc-print = Na konci vypíše řádky NAME=VALUE
help-dialect = Dialekt strukturovaného textu. Bez této volby se pozná ze souborů

plc-run-cycle = --cycle musí být delší než 0 a všechny cykly dohromady kratší než 290 let
plc-run-idle = není žádný PROGRAM ke spuštění
plc-run-task-faster = úloha { $task } má kratší periodu než --cycle, proto běží jen jednou za cyklus
export-nothing-public = program neoznačuje žádnou proměnnou jako {"{"}PUBLIC{"}"}, proto soubor žádnou neuvádí
