"""Driving an ordinary Firefox through Marionette, which is built into it.

Playwright needs a Firefox with its own patches, and a student has no such thing.
"""

import json
import socket
import subprocess
import time
from contextlib import contextmanager

from tests.browser.driving import ELEMENTS, free_port

# An element by its selector and the start of its name, in whichever shadow root it lies.
FIND = f"""
const find = (selector, name = "") => {ELEMENTS}.find(
    (each) => each.matches(selector) && each.checkVisibility()
        && (each.ariaLabel ?? each.textContent).startsWith(name));
"""


class Firefox:
    def __init__(self, stream):
        self._stream = stream
        self._read()  # its greeting
        self.command("NewSession")
        self.command("SetWindowRect", width=1366, height=850)

    def _read(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))

    def command(self, name, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{name}", parameters]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        _, _, error, result = self._read()
        assert not error, error
        return result.get("value")

    def wait_for(self, expression):
        """Return the value of some JavaScript as soon as it is true. It may call `find`."""
        deadline, script = time.monotonic() + 60, f"{FIND} return {expression};"
        while not (value := self.command("ExecuteScript", script=script)):
            assert time.monotonic() < deadline, f"never true: {expression}"
            time.sleep(0.1)
        return value

    def click(self, selector, name):
        (reference,) = self.wait_for(f"find({json.dumps(selector)}, {json.dumps(name)})").values()
        self.command("ElementClick", id=reference)


@contextmanager
def running_firefox(path, profile):
    port = free_port()
    # Without name lookups, Firefox cannot call on its makers' servers.
    preferences = {"marionette.port": port, "network.dns.disabled": True}
    lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in preferences.items())
    (profile / "user.js").write_text("".join(lines))
    command = [path, "--headless", "--marionette", "--no-remote", "--profile", str(profile)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        with _connect(port) as connection, connection.makefile("rwb") as stream:
            yield Firefox(stream)
    finally:
        process.terminate()
        process.wait(30)


def _connect(port):
    deadline = time.monotonic() + 90
    while True:
        try:
            return socket.create_connection(("127.0.0.1", port), timeout=120)
        except ConnectionRefusedError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.1)
