help-allow-motion = Lets a real drive be enabled, and a real Profibus slave's outputs be set. Without it they are only read
motion-withdrawn = motion is no longer allowed, because a link, a device or a program has changed
motion-withdrawn-hint = press Allow motion in the window, or start again with --allow-motion
motion-stop-unconfirmed = real equipment has not confirmed the stop. Make sure that it stands
motion-needed-hint = press Allow motion in the window, or start with --allow-motion
