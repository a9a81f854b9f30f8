"""The three Appendix 7 studies, each with an example. The examples' horizons and coastlines are invented."""

from collections.abc import Callable

from coordxl.antennas import station_pattern
from coordxl.ap7.budget import interference_budget
from coordxl.ap7.cautions import cautions
from coordxl.ap7.contour import AUXILIARY_DB, Contour, coordination_contour
from coordxl.ap7.inputs import Ap7Inputs, BidirectionalInputs, ReceiveInputs, TransmitInputs
from coordxl.ap7.options import check_rain, check_satellite
from coordxl.ap7.tables import column_for, columns
from coordxl.arrays import Array
from coordxl.constellation import check_step
from coordxl.examples import example_horizon
from coordxl.study import Output, Study


def _frequency_in_band(inputs: Ap7Inputs) -> None:
    column_for(inputs.table, inputs.band).range_around_ghz(inputs.freq_ghz)


def _band(number: str) -> str:
    return next(column.band for column in columns(number[0]) if column.band.startswith(f"{number}:"))


def _auxiliary(reduction_db: int) -> Callable[[Contour], Array]:
    return lambda contour: contour.auxiliary_km[reduction_db]


_RULES = (_frequency_in_band, interference_budget, station_pattern, check_satellite, check_rain, check_step)
_OUTPUTS: tuple[Output[Contour], ...] = (
    Output("azimuth_deg", "Azimuth", "deg", lambda contour: contour.azimuth_deg),
    Output("horizon_gain_dbi", "Horizon gain", "dBi", lambda contour: contour.gain_dbi),
    Output("loss_db", "Required loss", "dB", lambda contour: contour.loss_db),
    Output("mode1_km", "Mode (1)", "km", lambda contour: contour.mode1_km),
    Output("mode2_km", "Mode (2), rain", "km", lambda contour: contour.mode2_km),
    Output("distance_km", "Coordination distance", "km", lambda contour: contour.distance_km),
    *(Output(f"auxiliary_{db}_km", f"Auxiliary -{db} dB", "km", _auxiliary(db)) for db in AUXILIARY_DB),
    Output("tvg_km", "Supplementary, TVG", "km", lambda contour: contour.tvg_km),
)
_AVOIDANCE: Output[Contour] = Output("avoidance_km", "Auxiliary, rain", "km", lambda contour: contour.avoidance_km)

TRANSMIT = Study(
    "ap7-transmit",
    "Appendix 7: transmitting earth station",
    TransmitInputs,
    _RULES,
    coordination_contour,
    (*_OUTPUTS, _AVOIDANCE),
    cautions,
    example={
        "station_name": "Example: 6 GHz uplink to an inclined satellite, near an Atlantic coast",
        "latitude_deg": 42.9,
        "longitude_deg": -8.5,
        "rain_zone": "H",
        "rain_region": "NA-EUROPE",
        "horizon": example_horizon("B", seaward_deg=280, coast_km=55, land="A2"),
        "band": _band("7b.7"),
        "freq_ghz": 6.175,
        "power_dbw": 33,
        "emission_bandwidth_hz": 1e6,
        "max_gain_dbi": 53.5,
        "diameter_m": 9,
        "pattern": "AP7",
        "orbit": "GSO",
        "satellite_longitude_deg": -55.5,
        "gso_inclination_deg": 3,
        "avoidance_deg": 2,
    },
)

RECEIVE = Study(
    "ap7-receive",
    "Appendix 7: receiving earth station",
    ReceiveInputs,
    _RULES,
    coordination_contour,
    (*_OUTPUTS, _AVOIDANCE),
    cautions,
    example={
        "station_name": "Example: 8 GHz downlink from a polar orbiter, inland from a Mediterranean coast",
        "latitude_deg": 39.5,
        "longitude_deg": -1.8,
        "horizon": example_horizon("C", seaward_deg=100, coast_km=125, land="A2"),
        "band": _band("8c.10"),
        "freq_ghz": 8.2,
        "max_gain_dbi": 54,
        "diameter_m": 7.3,
        "pattern": "AP7",
        "orbit": "NON-GSO",
        "min_elevation_deg": 5,
        "altitude_km": 700,
        "inclination_deg": 98.2,
    },
)

BIDIRECTIONAL = Study(
    "ap7-bidirectional",
    "Appendix 7: transmitting into receiving earth stations",
    BidirectionalInputs,
    _RULES,
    coordination_contour,
    _OUTPUTS,
    cautions,
    example={
        "station_name": "Example: 18 GHz feeder link in a bidirectional band",
        "latitude_deg": 38.7,
        "longitude_deg": -8.6,
        "rain_region": "NA-EUROPE",
        "horizon": example_horizon("B", seaward_deg=250, coast_km=45, land="A2"),
        "band": _band("9b.8"),
        "freq_ghz": 17.9,
        "power_dbw": 28,
        "emission_bandwidth_hz": 2e6,
        "max_gain_dbi": 59,
        "diameter_m": 6,
        "pattern": "AP7",
        "orbit": "GSO",
        "satellite_longitude_deg": 28.2,
    },
)
