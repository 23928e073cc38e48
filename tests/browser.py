"""Pages as headless Chromium shows them, driven over its DevTools pipe (no port is opened).

with chromium() as browser:
    browser.open(path, width=NARROW)
    browser.text(), browser.dom(), browser.overflow(), browser.problems, browser.screenshot(png)
"""

import base64
import json
import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

NARROW, WIDE = 360, 1200
_PATIENCE_SECONDS = 120
_FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--hide-scrollbars",
    "--remote-debugging-pipe",
]


class Browser:
    """`problems` lists what the open page logged, was refused, or tried to fetch."""

    def __init__(self, channel):
        self._channel, self._unread, self._count = channel, b"", 0
        self._session, self._events = {}, []
        target = self._call("Target.createTarget", url="about:blank")
        self._session = self._call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Log", "Network"):
            self._call(f"{domain}.enable")

    def open(self, path, width=WIDE):
        self.resize(width)
        self._events, self._url = [], Path(path).resolve().as_uri()
        self._call("Page.navigate", url=self._url)
        while not self._seen("Page.loadEventFired"):
            self._events.append(self._receive())

    def resize(self, width):
        size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self._call("Emulation.setDeviceMetricsOverride", **size)

    def evaluate(self, expression):
        answer = self._call("Runtime.evaluate", expression=expression, returnByValue=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["result"]["description"])
        return answer["result"].get("value")

    def dom(self):
        return self.evaluate("document.documentElement.outerHTML")

    def text(self):
        return self.evaluate("document.body.innerText")

    def overflow(self):
        """How many pixels the page scrolls sideways."""
        root = "document.documentElement"
        return self.evaluate(f"{root}.scrollWidth - {root}.clientWidth")

    @property
    def problems(self):
        self.evaluate("0")  # Collects the events that are on their way.
        urls = [event["request"]["url"] for event in self._seen("Network.requestWillBeSent")]
        logged = [event["entry"]["text"] for event in self._seen("Log.entryAdded")]
        return [url for url in urls if url != self._url] + logged

    def screenshot(self, path, top=0, height=2400):
        width, total = self.evaluate("[innerWidth, document.documentElement.scrollHeight]")
        clip = {"x": 0, "y": top, "width": width, "height": min(height, total - top), "scale": 1}
        picture = self._call("Page.captureScreenshot", clip=clip, captureBeyondViewport=True)
        Path(path).write_bytes(base64.b64decode(picture["data"]))

    def _seen(self, method):
        return [event["params"] for event in self._events if event.get("method") == method]

    def _call(self, method, **params):
        self._count += 1
        request = {"id": self._count, "method": method, "params": params, **self._session}
        self._channel.sendall(json.dumps(request).encode() + b"\0")
        while (message := self._receive()).get("id") != self._count:
            self._events.append(message)
        if "error" in message:
            raise RuntimeError(f"{method}: {message['error']}")
        return message["result"]

    def _receive(self):
        while b"\0" not in self._unread:
            if not (chunk := self._channel.recv(1 << 20)):
                raise RuntimeError("Chromium has gone")
            self._unread += chunk
        message, _, self._unread = self._unread.partition(b"\0")
        return json.loads(message)


@contextmanager
def chromium():
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    ours, theirs = socket.socketpair()
    with ours, theirs, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        flags = [*_FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * as_root]
        # Chromium expects its pipe on descriptors 3 and 4.
        process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&0 </dev/null', "sh", shutil.which("chromium"), *flags],
            stdin=theirs,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        theirs.close()
        ours.settimeout(_PATIENCE_SECONDS)
        try:
            yield Browser(ours)
        finally:
            process.terminate()
            process.wait(_PATIENCE_SECONDS)
