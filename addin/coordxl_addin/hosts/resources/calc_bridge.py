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


class Bridge(unohelper.Base, XJob):  # type: ignore[misc]
    def __init__(self, context: object) -> None:
        self._worker: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()

    def execute(self, request: Any) -> Any:
        """Takes one NamedValue, a function's name and its arguments. Gives a number, text, an error or rows."""
        line = json.dumps([request[0].Name, request[0].Value]).encode() + b"\n"
        with self._lock:
            reply = self._exchange(line) or self._exchange(line)
        rows, error = json.loads(reply) if reply else ([], "#VALUE!")
        if error:
            return ERRORS[error]
        return rows[0][0] if len(rows) == 1 == len(rows[0]) else tuple(map(tuple, rows))

    def _exchange(self, line: bytes) -> bytes:
        reply = b""
        with contextlib.suppress(OSError):
            worker = self._worker = self._worker or _start_worker()
            assert worker.stdin and worker.stdout
            worker.stdin.write(line)
            worker.stdin.flush()
            reply = worker.stdout.readline()
        if not reply and self._worker:
            self._worker.kill()
            self._worker.wait()
            self._worker = None
        return reply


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
