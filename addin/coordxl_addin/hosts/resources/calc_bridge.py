"""The UNO service in the LibreOffice extension. It runs in LibreOffice's own Python and imports nothing of coordxl.

It passes each call to a worker in the interpreter named in interpreter.json, and starts one again if that has died.
"""

import contextlib
import json
import os
import struct
import subprocess
import threading
from pathlib import Path
from typing import Any

import unohelper
from com.sun.star.task import XJob

SERVICE = "org.coordxl.Bridge"
# Calc keeps an error as a NaN whose low bits are its number.
ERRORS = {
    text: struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | number))[0]
    for text, number in (("#NUM!", 503), ("#VALUE!", 519), ("#NAME?", 525))
}


class _Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()

    def ask(self, line: bytes) -> bytes:
        with self._lock:
            return self._exchange(line) or self._exchange(line)

    def _exchange(self, line: bytes) -> bytes:
        reply = b""
        with contextlib.suppress(OSError):
            process = self._process = self._process or _start_worker()
            assert process.stdin and process.stdout
            process.stdin.write(line)
            process.stdin.flush()
            reply = process.stdout.readline()
        if not reply and self._process:
            self._process.kill()
            self._process.wait()
            self._process = None
        return reply


_WORKER = _Worker()  # not in the Bridge: Basic makes a new one whenever it resets its variables


class Bridge(unohelper.Base, XJob):  # type: ignore[misc]
    def __init__(self, context: object) -> None:
        """UNO passes a context, which is not needed."""

    def execute(self, request: Any) -> Any:
        """Takes one NamedValue, a function's name and its arguments. Gives a number, text, an error or rows."""
        reply = _WORKER.ask(json.dumps([request[0].Name, request[0].Value]).encode() + b"\n")
        rows, error = json.loads(reply) if reply else ([], "#VALUE!")
        if error:
            return ERRORS[error]
        return rows[0][0] if len(rows) == 1 == len(rows[0]) else tuple(map(tuple, rows))


def _start_worker() -> "subprocess.Popen[bytes]":
    interpreter = json.loads((Path(__file__).parent / "interpreter.json").read_text(encoding="utf-8"))
    # LibreOffice points these at its own Python. -P keeps the working folder, perhaps a workbook's, off the path.
    own = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH")
    return subprocess.Popen(
        [interpreter, "-P", "-m", "coordxl_udfs.calc_worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={name: value for name, value in os.environ.items() if name not in own},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Bridge, SERVICE, (SERVICE,))
