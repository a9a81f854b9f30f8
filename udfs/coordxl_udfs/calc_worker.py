"""The process behind the LibreOffice extension: a JSON line in, a JSON line out, until its input closes."""

import json
import sys
from typing import Any

from coordxl_udfs.cells import ERROR_CELL, ZeroOrSkipped
from coordxl_udfs.dispatch import dispatch


def _from_calc(value: Any) -> Any:
    """Inside a range, Calc sends a blank as empty text and an error as null."""
    if isinstance(value, list):
        rows = value if isinstance(value[0], list) else [value]  # an array constant of one row is flat
        return [[ERROR_CELL if cell is None else cell for cell in row] for row in rows]
    return ZeroOrSkipped() if type(value) is float and value == 0 else value


def serve() -> None:
    for line in sys.stdin.buffer:
        name, args = json.loads(line, parse_int=float)
        answer = dispatch(name, [_from_calc(value) for value in args])
        sys.stdout.buffer.write(json.dumps(answer).encode() + b"\n")
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    serve()
