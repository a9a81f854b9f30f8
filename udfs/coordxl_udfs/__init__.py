"""The worksheet functions, as plain callables that take what cells hold: numbers, text, None and lists of rows."""

from coordxl.errors import Faults, InputError, MethodWarning, RangeError
from coordxl_udfs.functions.antennas import ANTENNA_GAIN, GAIN_CDF, GSO_AZIMUTH, GSO_ELEVATION, GSO_HORIZON_GAIN
from coordxl_udfs.functions.audit import COORD_EXPLAIN, COORD_HELP, COORD_VERSION, COORD_WHY
from coordxl_udfs.functions.distances import COORD_DISTANCE, RAIN_CORRECTION, RAIN_DISTANCE
from coordxl_udfs.functions.receivers import FADE_MARGIN_LOSS, FDP, NOISE_TEMP, PR_THRESHOLD
from coordxl_udfs.functions.studies import AP28_TABLE, COORD_CONTOUR

__all__ = [
    "ANTENNA_GAIN",
    "AP28_TABLE",
    "COORD_CONTOUR",
    "COORD_DISTANCE",
    "COORD_EXPLAIN",
    "COORD_HELP",
    "COORD_VERSION",
    "COORD_WHY",
    "FADE_MARGIN_LOSS",
    "FDP",
    "GAIN_CDF",
    "GSO_AZIMUTH",
    "GSO_ELEVATION",
    "GSO_HORIZON_GAIN",
    "NOISE_TEMP",
    "PR_THRESHOLD",
    "RAIN_CORRECTION",
    "RAIN_DISTANCE",
    "Faults",
    "InputError",
    "MethodWarning",
    "RangeError",
]
