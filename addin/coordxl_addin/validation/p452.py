"""P.452-18 against a few of ITU-R's validation examples."""

from collections.abc import Iterator

from coordxl_addin.validation.figures import Basis, Comparison, Method, Row
from coordxl_udfs import PATH_LOSS, PATH_LOSS_PERCENT

SOURCE = "ITU-R validation examples for P.452-18: flat land, 100 km"
PATH = ([[km, 0, "A2"] for km in range(101)], 10, 10, 51.3503, 42.496465, 326.521892, 20, 5, "V")
# GHz, percent, dB
LOSSES = (
    (0.1, 50, 156.83714),
    (2, 0.01, 132.53105),
    (2, 1, 152.49711),
    (2, 5, 173.17074),
    (2, 20, 188.94933),
    (2, 50, 194.24975),
    (25, 50, 224.64906),
    (50, 50, 255.13468),
)


def comparisons() -> Iterator[Comparison]:
    rows = [Row(f"{ghz:g} GHz, {p:g} %", db, PATH_LOSS(ghz, p, *PATH)) for ghz, p, db in LOSSES]
    note = "All 595 rows, on 17 profiles, agree as closely in tests/test_p452.py, which needs ITU-R's files."
    yield Comparison("Basic transmission loss", SOURCE, Basis.PUBLISHED, "dB", 0.001, rows, note)
    rows = [Row(f"{ghz:g} GHz, {db:g} dB", p, PATH_LOSS_PERCENT(ghz, db, *PATH)) for ghz, p, db in LOSSES if p < 50]
    yield Comparison("Time percentage for a loss", SOURCE, Basis.PUBLISHED, "%", 0.001, rows, relative=True)


METHOD = Method("P.452-18", comparisons, gaps=("Only clear air is modelled, and not scatter by rain.",))
