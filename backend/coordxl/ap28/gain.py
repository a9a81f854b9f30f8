"""The earth station's gain toward the horizon on each azimuth. Appendix 28, section 2.2 and Annex II."""

from dataclasses import dataclass

import numpy as np

from coordxl import gso
from coordxl.antennas import PATTERN_TABLE, Pattern, earth_station_pattern
from coordxl.ap28.inputs import Ap28Inputs
from coordxl.arrays import Array, Numbers
from coordxl.errors import InputError, RangeError
from coordxl.horizon_gain import HorizonGain
from coordxl.sky import Sky

EQUIVALENT_BELOW_PEAK_DB = 10
EQUIVALENT_TIME_SHARE = 0.1
LEAST_ELEVATION_DEG = 1  # eq. (31) has no finite value on the horizontal


@dataclass(frozen=True, eq=False)
class Gains:
    """One value per azimuth."""

    off_axis_deg: Array  # the least angle between the beam and the horizon
    pattern_dbi: Array  # the pattern at that angle
    greatest_dbi: Array  # the greatest gain toward the horizon
    tenth_dbi: Array | None  # exceeded for 10 % of the time; known only from an orbit
    gain_dbi: Array  # the gain that eq. (2) takes
    pointing: gso.Pointing | None


def equivalent_gain_dbi(greatest_dbi: Numbers, tenth_dbi: Numbers | None) -> Array:
    """The steady gain that stands for a tracking antenna's. Section 2.2."""
    return np.asarray(np.maximum(greatest_dbi - EQUIVALENT_BELOW_PEAK_DB, -np.inf if tenth_dbi is None else tenth_dbi))


def gso_gains(pattern: Pattern, pointing: gso.Pointing, azimuth_deg: Numbers, horizon_deg: Numbers) -> Gains:
    """On an arc the beam also stands at greater angles, so a null at the least angle does not count."""
    off_axis_deg = pointing.off_axis_deg(azimuth_deg, horizon_deg)
    pattern_dbi = pattern.gain_dbi(off_axis_deg)
    gain_dbi = pattern.greatest_gain_dbi(off_axis_deg) if len(pointing.azimuth_deg) > 1 else pattern_dbi
    return Gains(off_axis_deg, pattern_dbi, gain_dbi, None, gain_dbi, pointing)


def station_pattern(inputs: Ap28Inputs) -> Pattern:
    if inputs.pattern != "TABLE":
        return earth_station_pattern(inputs.pattern, inputs.max_gain_dbi, inputs.diameter_m, inputs.freq_ghz)
    if inputs.pattern_table is None:
        raise InputError("pattern_table", None, f'{PATTERN_TABLE.allowed}, since pattern is "TABLE"')
    return earth_station_pattern(inputs.pattern_table, inputs.max_gain_dbi)


def station_view(inputs: Ap28Inputs) -> gso.Pointing | Sky | None:
    """What the antenna follows: a GSO position or arc, a known orbit, or an unknown one."""
    if inputs.orbit == "GSO":
        if inputs.satellite_longitude_deg is None:
            raise InputError("satellite_longitude_deg", None, 'a longitude in degrees, since orbit is "GSO"')
        return gso.pointing(
            inputs.latitude_deg, inputs.longitude_deg, inputs.satellite_longitude_deg, inputs.arc_end_longitude_deg
        )
    if inputs.min_elevation_deg is None or inputs.min_elevation_deg < LEAST_ELEVATION_DEG:
        allowed = f'{LEAST_ELEVATION_DEG} deg or more, since orbit is "{inputs.orbit}"'
        raise RangeError("min_elevation_deg", inputs.min_elevation_deg, allowed)
    if inputs.orbit == "SLOW" or (inputs.altitude_km is None and inputs.inclination_deg is None):
        return None
    if inputs.altitude_km is None or inputs.inclination_deg is None:
        blank = "altitude_km" if inputs.altitude_km is None else "inclination_deg"
        raise InputError(blank, None, "both altitude_km and inclination_deg, or neither")
    return Sky(inputs.latitude_deg, inputs.altitude_km, inputs.inclination_deg, inputs.min_elevation_deg)


def station_gains(inputs: Ap28Inputs, pattern: Pattern, azimuth_deg: Array, horizon_deg: Array) -> Gains:
    view = station_view(inputs)
    if isinstance(view, gso.Pointing):
        return gso_gains(pattern, view, azimuth_deg, horizon_deg)
    off_axis_deg = np.maximum((inputs.min_elevation_deg or 0) - horizon_deg, 0)
    greatest_dbi, tenth_dbi = pattern.greatest_gain_dbi(off_axis_deg), None
    if view:
        toward = [HorizonGain(view, pattern, *direction) for direction in zip(azimuth_deg, horizon_deg, strict=True)]
        greatest_dbi = np.array([point.gain_exceeded_dbi(0) for point in toward])
        tenth_dbi = np.array([point.gain_exceeded_dbi(EQUIVALENT_TIME_SHARE) for point in toward])
    gain_dbi = greatest_dbi if inputs.orbit == "SLOW" else equivalent_gain_dbi(greatest_dbi, tenth_dbi)
    return Gains(off_axis_deg, pattern.gain_dbi(off_axis_deg), greatest_dbi, tenth_dbi, gain_dbi, None)
