help-allow-motion = Dovolí zapnout skutečný pohon a nastavovat výstupy skutečné stanice Profibus slave. Jinak se jen čtou
motion-withdrawn = pohyb už není povolen, protože se změnilo spojení, zařízení nebo program
motion-withdrawn-hint = stiskněte v okně Povolit pohyb, nebo spusťte znovu s --allow-motion
motion-stop-unconfirmed = skutečné zařízení nepotvrdilo zastavení. Přesvědčte se, že stojí
motion-needed-hint = stiskněte v okně Povolit pohyb, nebo spusťte s --allow-motion
