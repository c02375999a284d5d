"""The remote Control Observer: against a plain JSON client, and labtwin against itself."""

import json
import socket
import unittest

from labtwin import Lab, until

DATA = 8192


class Observer:
    def __init__(self, lab, token=None):
        self.socket = socket.create_connection(("127.0.0.1", lab.port), timeout=60)
        self.lines = self.socket.makefile(encoding="utf-8")
        self.send(hello={"version": 1, "token": token})

    def send(self, **wish):
        self.socket.sendall(json.dumps(wish).encode() + b"\n")

    def next(self, kind, fits=lambda _: True):
        return next(news[kind] for news in map(json.loads, self.lines) if kind in news and fits(news[kind]))

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.lines.close()
        self.socket.close()


class Remote(unittest.TestCase):
    def test_only_the_listeners_token_lets_a_client_write(self):
        for own, offered in [("", None), ("", "x"), ("?token=x", None), ("?token=x", "y")]:
            with Lab(f"run tg-motion --link tg=observer-listen://:0{own}") as lab, Observer(lab, offered) as client:
                first = client.next("update")
                self.assertEqual(first["memory"][0][1][:24], "c10f00000000080000001000")
                client.send(set={"tag": "running", "value": "0"})
                client.next("refusal", lambda why: "only read; to write" in why)
                summary = client.next("update")["summary"]
                self.assertEqual((summary["is_running"], summary["may_write"]), (True, False))

    def test_a_client_with_the_token_writes_and_hears_why_not(self):
        with Lab("run tg-motion --link tg=observer-listen://:0?token=x") as lab, Observer(lab, "x") as client:
            client.send(set={"tag": "data.i32[4096]", "value": "258"})
            client.next("update", lambda update: [DATA + 4096, "0201" + "0" * 60] in update["memory"])
            client.send(set={"tag": "calls1", "value": "0"})
            self.assertIn("calls1", client.next("refusal"))
            client.send(load={"name": "a.dll", "module": "4d5a9000"})
            self.assertIn("native code", client.next("refusal"))
            client.socket.sendall(b"GET / HTTP/1.1\r\n")
            self.assertIn("protocol", client.next("refusal"))
            self.assertNotIn("token=x", lab.messages)

    def test_a_second_lab_shows_the_first_and_stops_it(self):
        with Lab("run tg-motion --link tg=observer-listen://:0?token=x --set tg.cycle_us=250") as lab:
            link = f"tg=observer://127.0.0.1:{lab.port}"
            # One of these comes after the first news of the other lab.
            stops = " ".join(f"--set tg.running=0@{second}s" for second in range(1, 60))
            shown = "--print tg.cycle_us,tg.running,servo1.position,tg.servo[0].Position"
            with Lab(f"run tg-motion --link {link} {stops} {shown}") as reader:
                until(lambda: reader.messages.count("you can only read") >= 2)
                values = reader.interrupt()
            self.assertEqual((values["tg.cycle_us"], values["tg.running"]), ("250", "TRUE"))
            self.assertEqual(values["servo1.position"], values["tg.servo[0].Position"])
            with Observer(lab) as client, Lab(f"run tg-motion --link {link}?token=x {stops}"):
                until(lambda: not client.next("update")["summary"]["is_running"], pause=0)
