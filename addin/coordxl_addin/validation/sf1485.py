"""SF.1485 against its worked example, with the inputs as stated and with two settings fitted to it."""

from collections.abc import Iterator
from typing import Any

from coordxl.confidence import Mark
from coordxl.studies import STUDIES
from coordxl.zones import Segment
from coordxl_addin.validation.figures import Basis, Comparison, Method, Row, Weak
from coordxl_addin.validation.sf1485_example import CUADRO_3, CUADRO_5
from coordxl_udfs import COORD_DISTANCE, GAIN_CDF, PR_THRESHOLD
from coordxl_udfs.trace import listening

FITTED_GHZ, MID_BAND_GHZ = 6.03, 6.8875
SEARCHED = (
    "`python benchmarks/awkward_contours.py` compares 200 awkward cases of each of the seven contour studies with "
    "brute force. Without a warning, a distance is at worst 0.7 km short under SF.1485, 0.6 km under Appendix 28, and "
    "one step of 1 km under Appendix 7. The target is 1 km. A GSO station's listed azimuths miss a peak by up to 78 "
    "km; its warning gives the azimuth, and the size to within 0.8 km. Under a warning that gives no size in km, the "
    "worst is 0.8 km."
)
FITTED = {"freq_ghz": FITTED_GHZ, "inclination_deg": 90}
SITE = {"longitude_deg": 0, "horizon": [(0, 0, (Segment("A2"),))]}  # flat, and all inland
CUADRO_3_LOSS = {"eirp_dbw": 60.5, "emission_bandwidth_hz": None}  # G + 160.5 dB, where Cuadro 1 gives G + 155.6 dB


def _cuadro_3(freq_ghz: float) -> list[Row]:
    return [
        Row(f"{gain_dbi:g} dBi", km, COORD_DISTANCE(loss_db, freq_ghz, min(0.002 / share, 20), None, 0, "P620", 50))
        for gain_dbi, _, share, _, loss_db, km in CUADRO_3
    ]


def _cuadro_5(direction: str, **changes: Any) -> list[Row]:
    study = STUDIES[f"sf1485-{direction}"]
    contour = study.run(**{**study.example, **SITE, **changes})
    ours = dict(zip(contour.azimuth_deg, contour.distance_km, strict=True))
    return [Row(f"azimuth {deg}", printed[direction == "receive"], ours[deg]) for deg, printed in CUADRO_5.items()]


def _hidden_peaks() -> Iterator[Row]:
    """At 7 GHz over cold water, for 0.005 % of the time, with a least elevation of 5 deg."""
    study = STUDIES["sf1485-transmit"]
    blank = dict.fromkeys(("planes", "sats_per_plane", "phasing", "emission_bandwidth_hz"))
    equatorial = {"latitude_deg": 42, "altitude_km": 7000, "inclination_deg": 0, "min_elevation_deg": 5}
    own = {"freq_ghz": 7, "p_percent": 0.005, "eirp_dbw": 70, "horizon": [(0, 3, (Segment("B"),))]}
    yield Row(
        "where an equatorial orbit sets",
        242.3,
        study.run(**{**study.example, **blank, **equatorial, **own}).tvg_km.max(),
    )
    with listening():  # so that the warning of a repeating track is not printed
        daily = GAIN_CDF(195, 35, 13_892, 50, 5, 50)
    for case, km, loss_db, latitude_deg, gains in (
        ("a daily track at its worst node", 350, 160, 35, daily),
        ("a gain that is always -6.05 dBi", 333.4, 166.2, 42, GAIN_CDF(0, 42, 7000, 0, 5, 39.8, "AP28")),
    ):
        yield Row(case, km, COORD_DISTANCE(loss_db, 7, 0.005, "B", 0, "P620", latitude_deg, gains))


def comparisons() -> Iterator[Comparison]:
    fitted = "It agrees only with settings that were fitted to the table, so this is no independent check of them."
    for title, tolerance_km, rows in (
        ("Cuadro 3, at 6.03 GHz (fitted)", 0.15, _cuadro_3(FITTED_GHZ)),
        ("Cuadro 3, at mid-band as stated", None, _cuadro_3(MID_BAND_GHZ)),
        ("Cuadro 5, transmit, fitted frequency and orbit", 4.5, _cuadro_5("transmit", **FITTED, **CUADRO_3_LOSS)),
        ("Cuadro 5, transmit, fitted frequency", None, _cuadro_5("transmit", freq_ghz=FITTED_GHZ, **CUADRO_3_LOSS)),
        ("Cuadro 5, transmit, as stated", None, _cuadro_5("transmit")),
        ("Cuadro 5, receive, as stated", None, _cuadro_5("receive")),
        ("Cuadro 5, receive, fitted frequency and orbit", None, _cuadro_5("receive", **FITTED)),
    ):
        note = fitted if tolerance_km else ""
        yield Comparison(title, "Annex 1, Appendix 2", Basis.PUBLISHED, "km", tolerance_km, rows, note)
    rows = [Row("127.7 K, 1 MHz, Ms 2 dB, NL 1 dB", -149.0, PR_THRESHOLD(127.7, 1e6, 2, 1, 0, "SF1485"))]
    yield Comparison("Pr(p) from eq. (3)", "Cuadro 2", Basis.PUBLISHED, "dBW", 0.5, rows, "It prints whole decibels.")
    gains = [[gain_dbi, probability] for gain_dbi, probability, *_ in CUADRO_3]
    ours = COORD_DISTANCE(160.5, FITTED_GHZ, 0.002, None, 0, "P620", 50, gains, "COMPOSITE")
    rows = [Row("the gains of Cuadro 3, 6.03 GHz, 160.5 dB, 0.002 %", 235.6, ours)]
    yield Comparison("Composite distance", "Annex 2, computed separately", Basis.INDEPENDENT, "km", 2, rows)
    title = "TVG at peaks that a grid would step over"
    yield Comparison(title, "separate simulations", Basis.INDEPENDENT, "km", 1, [*_hidden_peaks()], SEARCHED)


METHOD = Method(
    "SF.1485",
    comparisons,
    (
        "The worked example is only partly consistent with itself. Its Cuadro 3 is met at 6.03 GHz, which lies outside "
        "its stated band of 6.700 to 7.075 GHz.",
        "With the stated inclination of 52 deg no satellite is ever low in the north, yet Cuadro 5 is longest there. "
        "Its transmit column is met with a polar orbit.",
        "Cuadro 3 needs a loss of G + 160.5 dB, while Cuadro 1 gives G + 155.6 dB. The fitted cases use the former.",
        "The receive column of Cuadro 5 is not reproduced.",
    ),
    lambda: [Weak("model P620", "Appendix 7's equations, dmin = 100 + βe/2 km", Mark.DERIVED, "P.620 was not seen")],
)
