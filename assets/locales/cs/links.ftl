url-wrong = `{ $url }` není spojení: { $why }
url-scheme = nezačíná druhem spojení
url-too-long = má více než { $limit } znaků
url-slashes = hostitel musí následovat za //
url-port = port musí být číslo od 1 do 65535
url-host = hostitel není název ani adresa
url-after-port = za portem mohou být jen volby, uvedené znakem ?
url-bus = musí končit názvem sběrnice na serveru
url-path = potřebuje název portu nebo rozhraní a před volbami znak ?
url-option = nemá volbu `{ $option }`, jen { $options }
url-other-option = má jen volby { $options }
url-option-twice = volba `{ $option }` je zadána dvakrát
url-number = `{ $option }` musí být celé číslo od { $low } do { $high }
url-switch = `{ $option }` musí být true nebo false
url-parity = parity={ $value } nelze nastavit, jen none, even nebo odd
url-token = token má 1 až { $limit } znaků
url-form = pište { $form }
url-forms = použijte jeden z tvarů { $forms }

peer-remote = protistrana
link-failed = nelze otevřít { $url }: { $cause }
link-port-in-use = port { $port } je obsazen
link-port-hint = zavřete program, který jej používá, například SoftPLC nebo jiný labtwin, nebo zvolte jiný port. Port 0 vybere volný
link-low-port-hint = port pod 1024 vyžaduje práva správce. Zvolte vyšší, například 5020
link-not-our-address = tento počítač takovou adresu nemá
link-address-hint = pro samotný tento počítač hostitele vynechte, pro celou jeho síť napište 0.0.0.0
link-host-unknown = hostitele `{ $host }` nelze najít
link-host-hint = zkontrolujte jeho název, nebo zadejte jeho IP adresu
link-refused = nic tam nenaslouchá
link-refused-hint = spusťte server a zkontrolujte jeho port
link-unreachable = hostitel neodpovídá
link-unreachable-hint = zkontrolujte jeho adresu, kabel a firewall
link-ended = spojení skončilo
link-lost = spojení { $url } je ztraceno a zkusí se obnovit: { $cause }
link-back = spojení { $url } je obnoveno
link-never-up = spojení s { $url } nebylo navázáno
link-silent = na { $url } nic neodpovídá
link-silent-hint = zkontrolujte napájení, kabel, adresu a nastavení zařízení

link-no-target = scéna nemá sběrnici ani zařízení `{ $name }`
link-not-linkable = `{ $name }` nemůže mít spojení
link-wrong-scheme = `{ $name }` nepodporuje spojení { $scheme }, jen { $forms }
link-takers-hint = { $scheme } se hodí pro { $names }
link-second-bridge = `{ $bus }` může mít jen jedno spojení s vnějšími stanicemi
link-too-many = laboratoř může mít nejvýše { $limit } spojení
link-no-test = spojení { $scheme } se tu nemá na co ptát

link-status-open = Otevřeno
link-state-connecting = Připojuje se
link-state-connected = Připojeno
link-state-reconnecting = Ztraceno, obnovuje se
link-state-silent = Bez odpovědi
link-state-listening = Naslouchá
link-state-clients = { $count ->
        [0] Naslouchá
        [one] 1 klient
        [few] { $count } klienti
       *[other] { $count } klientů
    }

serial-missing = takový port neexistuje
serial-ports-hint = připojte adaptér, nebo zvolte jeden z { $ports }
serial-no-ports-hint = tento počítač teď nemá sériový port: připojte adaptér a nainstalujte jeho ovladač
serial-busy = port používá jiný program
serial-busy-hint = zavřete tento program, například Mosaic, terminál nebo jiný labtwin
serial-permission-hint = přidejte se do skupiny, která port vlastní, obvykle příkazem `sudo usermod -aG dialout $USER`, a znovu se přihlaste
serial-unusable = nefunguje jako sériový port ({ $cause })
serial-lacks = port neumí { $setting }
serial-lacks-hint = zvolte na obou koncích jiné nastavení, nebo použijte jiný adaptér
serial-lacks-pty-hint = volbu vynechte: pseudoterminál přenáší celé bajty a nemá piny
pty-has-path = pty: vytváří nový pseudoterminál, proto se cesta neuvádí
pty-not-here = Windows nemají pseudoterminály
pty-not-here-hint = použijte tcp-listen://, nebo serial: s dvojicí virtuálních portů
socketcan-not-here = tento systém nemá SocketCAN
socketcan-not-here-hint = použijte slcan: nebo socketcand://. Příručka ukazuje, jak přes python-can připojit adaptér PEAK, Kvaser nebo IXXAT
socketcan-module-hint = zaveďte ovladač příkazem `sudo modprobe can_raw`, nebo použijte slcan: či socketcand://
socketcan-missing = takové rozhraní CAN neexistuje
socketcan-missing-hint = připojte adaptér a zjistěte jeho název příkazem `ip link`, nebo vytvořte virtuální příkazem `sudo ip link add { $name } type vcan`
socketcan-down = rozhraní je vypnuté
socketcan-down-hint = spusťte `sudo ip link set { $name } up type can bitrate 20000`
socketcan-permission-hint = tento uživatel nebo kontejner nesmí otevírat sokety CAN: spusťte labtwin mimo sandbox, nebo mu dejte CAP_NET_RAW

help-ports = Vypíše sériové porty tohoto počítače
help-test-link = Zjistí, kdo je na druhém konci spojení, a nic tam nezmění
help-test-link-link = Sběrnice nebo zařízení scény a spojení, které se má vyzkoušet
