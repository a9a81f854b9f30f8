"""Where an earth station's antenna points, and its gain toward the horizon."""

from typing import Annotated

import numpy as np

from coordxl import antennas, gso
from coordxl import quantities as q
from coordxl.ap28.gain import gso_gains
from coordxl.confidence import Mark
from coordxl.errors import RangeError
from coordxl.fields import Choice, ChoiceOrTable, Number, Rows
from coordxl.horizon_gain import HorizonGain
from coordxl.sky import Sky
from coordxl_udfs.cells import Grid
from coordxl_udfs.registry import worksheet_function
from coordxl_udfs.trace import step

PatternOrTable = Annotated[
    str | Rows, ChoiceOrTable("Antenna pattern", antennas.REFERENCE_PATTERN, antennas.PATTERN_TABLE)
]
DishFreqGhz = Annotated[float, Number("Frequency", "GHz", 0.1, 105, help="Needed only with a diameter.")]
NO_EFFECT = "VISIBLE statistics do not depend on it."


def _pattern(
    pattern: str | Rows, max_gain_dbi: float, diameter_m: float | None = None, freq_ghz: float | None = None
) -> antennas.Pattern:
    built = antennas.earth_station_pattern(pattern, max_gain_dbi, diameter_m, freq_ghz)
    if isinstance(built, antennas.ReferencePattern):
        step("Pattern", built.name, "", *antennas.SOURCES[built.name])
        step("D / lambda", built.wavelengths)
        step("End of the main lobe", built.main_lobe_deg, "deg")
        step("Plateau G1", built.plateau_dbi, "dBi")
        step("End of the plateau", built.plateau_end_deg, "deg")
    return built


@worksheet_function("dBi", "S.465-6; Appendix 28 Annex II; SF.1485 Annex 1 Appendix 1")
def ANTENNA_GAIN(
    off_axis_deg: Annotated[float, q.OFF_AXIS],
    max_gain_dbi: q.MaxGainDbi,
    pattern: PatternOrTable = "S465",
    diameter_m: q.DiameterM | None = None,
    freq_ghz: DishFreqGhz | None = None,
) -> float:
    """Gain of an earth-station antenna at an angle off its axis."""
    return float(_pattern(pattern, max_gain_dbi, diameter_m, freq_ghz).gain_dbi(off_axis_deg))


def _toward(latitude_deg: float, longitude_deg: float, satellite_longitude_deg: float) -> gso.Pointing:
    pointing = gso.pointing(latitude_deg, longitude_deg, satellite_longitude_deg)
    step("Arc to the sub-satellite point", pointing.central_angle_deg[0], "deg", "eq. (34)")
    return pointing


@worksheet_function("degrees clockwise from north", "Appendix 28 eq. (34)-(36)")
def GSO_AZIMUTH(
    latitude_deg: q.LatitudeDeg, longitude_deg: q.LongitudeDeg, satellite_longitude_deg: q.SatelliteLongitudeDeg
) -> float:
    """Azimuth of a geostationary satellite. One below the horizontal is refused."""
    return float(_toward(latitude_deg, longitude_deg, satellite_longitude_deg).azimuth_deg[0])


@worksheet_function("degrees", "Appendix 28 eq. (34), (37)")
def GSO_ELEVATION(
    latitude_deg: q.LatitudeDeg, longitude_deg: q.LongitudeDeg, satellite_longitude_deg: q.SatelliteLongitudeDeg
) -> float:
    """Elevation of a geostationary satellite, without refraction. One below the horizontal is refused."""
    return float(_toward(latitude_deg, longitude_deg, satellite_longitude_deg).elevation_deg[0])


@worksheet_function("dBi", "Appendix 28 Annex II")
def GSO_HORIZON_GAIN(
    azimuth_deg: q.AzimuthDeg,
    latitude_deg: q.LatitudeDeg,
    longitude_deg: q.LongitudeDeg,
    satellite_longitude_deg: q.SatelliteLongitudeDeg,
    max_gain_dbi: q.MaxGainDbi,
    pattern: PatternOrTable = "AP28",
    horizon_deg: q.HorizonDeg = 0,
    diameter_m: q.DiameterM | None = None,
    freq_ghz: DishFreqGhz | None = None,
    arc_end_longitude_deg: q.ArcEndLongitudeDeg | None = None,  # last, so never skipped: Calc would give 0
) -> float:
    """Gain toward the horizon of an antenna aimed at a geostationary satellite, or anywhere on an arc."""
    pointing = gso.pointing(latitude_deg, longitude_deg, satellite_longitude_deg, arc_end_longitude_deg)
    gains = gso_gains(_pattern(pattern, max_gain_dbi, diameter_m, freq_ghz), pointing, azimuth_deg, horizon_deg)
    step("Least angle from beam to horizon", float(gains.off_axis_deg), "deg", "eq. (38)", Mark.DERIVED)
    return float(gains.gain_dbi)


@worksheet_function("a table", "SF.1485 Annex 1 section 3", broadcasts=False)
def GAIN_CDF(
    azimuth_deg: q.AzimuthDeg,
    latitude_deg: q.LatitudeDeg,
    altitude_km: q.AltitudeKm,
    inclination_deg: q.InclinationDeg,
    min_elevation_deg: q.MinElevationDeg,
    max_gain_dbi: q.MaxGainDbi,
    pattern: PatternOrTable = "S465",
    horizon_deg: q.HorizonDeg = 0,
    step_db: Annotated[float, Number("Step between levels", "dB", 0.01, 10)] = 0.5,
    tracking: Annotated[str, Choice("Tracking", ("VISIBLE",), help="All the time a satellite is usable.")] = "VISIBLE",
    planes: Annotated[float | None, Number("Orbital planes", "", 1, 10_000, whole=True, help=NO_EFFECT)] = None,
    sats_per_plane: Annotated[
        float | None, Number("Satellites a plane", "", 1, 10_000, whole=True, help=NO_EFFECT)
    ] = None,
    phasing: Annotated[float | None, Number("Walker phasing", "", 0, 10_000, whole=True, help=NO_EFFECT)] = None,
    gso_avoid_deg: Annotated[float | None, Number("GSO avoidance", "deg", 0, 90, help="Only 0 for now.")] = None,
) -> Grid:
    """Distribution of the gain toward the horizon of an antenna that tracks non-GSO satellites.

    A header row, then gain_dbi | probability | exceedance | cumulative. Levels are multiples of step_db. Probability
    is that of a gain from the level up to the next, exceedance is P(G >= level), and cumulative sums the probabilities.
    """
    if gso_avoid_deg:
        raise RangeError("gso_avoid_deg", gso_avoid_deg, "blank or 0: this version does not avoid the GSO arc")
    sky = Sky(latitude_deg, altitude_km, inclination_deg, min_elevation_deg)
    step("Share of time that one satellite is usable", sky.usable_share)
    gains = HorizonGain(sky, _pattern(pattern, max_gain_dbi), azimuth_deg, horizon_deg).distribution(step_db)
    rows = np.column_stack([gains.gain_dbi, gains.probability, gains.exceedance, gains.cumulative]).tolist()
    return [["gain_dbi", "probability", "exceedance", "cumulative"], *rows]
