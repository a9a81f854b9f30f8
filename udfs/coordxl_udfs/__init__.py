"""The worksheet functions, as plain callables that take what cells hold: numbers, text, None and lists of rows."""

from coordxl.errors import Faults, InputError, MethodWarning, RangeError
from coordxl_udfs.functions.antennas import ANTENNA_GAIN, AP7_HORIZON_GAIN, GSO_AZIMUTH, GSO_ELEVATION, GSO_HORIZON_GAIN
from coordxl_udfs.functions.audit import COORD_EXPLAIN, COORD_HELP, COORD_VERSION, COORD_WHY
from coordxl_udfs.functions.distances import COORD_DISTANCE
from coordxl_udfs.functions.rain import AP7_RAIN_DISTANCE, RAIN_CORRECTION, RAIN_DISTANCE
from coordxl_udfs.functions.receivers import FADE_MARGIN_LOSS, FDP, NOISE_TEMP, PR_THRESHOLD
from coordxl_udfs.functions.studies import COORD_CONTOUR
from coordxl_udfs.functions.tables import AP7_PREDETERMINED, AP7_TABLE, AP28_TABLE
from coordxl_udfs.functions.tracking import GAIN_CDF, TIG_GAIN

__all__ = [
    "ANTENNA_GAIN",
    "AP7_HORIZON_GAIN",
    "AP7_PREDETERMINED",
    "AP7_RAIN_DISTANCE",
    "AP7_TABLE",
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
    "TIG_GAIN",
    "Faults",
    "InputError",
    "MethodWarning",
    "RangeError",
]
