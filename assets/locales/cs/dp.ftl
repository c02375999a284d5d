dp-nothing = nic
