"""One good call of every worksheet function. Each host has to carry it there and back unchanged."""

from coordxl.studies import STUDIES

_INPUTS = [[name, value] for name, value in STUDIES["ap28-transmit"].example.items() if name != "horizon"]
CALLS = {
    "ANTENNA_GAIN": (6, 40, [[0, 40], [10, 0], [180, -10]]),
    "AP7_HORIZON_GAIN": (150, 40, -3, 13, 50, "AP7", 1, 5),
    "AP7_PREDETERMINED": (8, 2),
    "AP7_RAIN_DISTANCE": (140, 6, 0.005, "H", 20, 46),
    "AP7_TABLE": (7, "7b.7"),
    "AP28_TABLE": ("II", 4, "N"),
    "COORD_STUDY": ("ap28-transmit", _INPUTS, "horizon", [[0, 0.5, "A:40;B"], [180, 0, "A"]]),
    "COORD_DISTANCE": ([[170], [190]], 4, 0.01, "A:40;B", 0.5),
    "COORD_EXPLAIN": ("PR_THRESHOLD", 750, 4000, 17),
    "COORD_HELP": ("FDP",),
    "COORD_VERSION": (),
    "COORD_WHY": ("COORD_DISTANCE", 180, "señal", 0.01),
    "FADE_MARGIN_LOSS": (0.25,),
    "FDP": ([[-140, 0.5]], -140, "combined"),
    "GAIN_CDF": (0, 50, 1414, 90, 10, 50),
    "GSO_AZIMUTH": (40, -3, 13),
    "GSO_ELEVATION": (40, -3, 13),
    "GSO_HORIZON_GAIN": (150, 40, -3, 13, 50),
    "NOISE_TEMP": (35, 45, 1),
    "PR_THRESHOLD": (127.7, 1e6, 2, 1, 0, "SF1485"),
    "RAIN_CORRECTION": (6, 0.005),
    "RAIN_DISTANCE": (140, 6, 0.01, 2),
    "TIG_GAIN": (0, 50, 1414, 52, 10, 50),
}
