"""The `coordxl` command, and `python -m coordxl_addin`. It starts even when a package is missing, to say which."""

import gc
import sys

# New objects. At Python's 700, a tenth of a run goes on seeking garbage among cells that all stay.
COLLECT_AFTER = 50_000


def main() -> None:
    gc.set_threshold(COLLECT_AFTER)
    try:
        from coordxl_addin.cli import app

        app(prog_name="coordxl")
    except ImportError as error:
        from coordxl_addin.hosts.packages import explain

        sys.exit(explain(error, sys.argv[1:]))


if __name__ == "__main__":
    main()
