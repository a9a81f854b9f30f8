"""Coordination distances."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from coordxl import quantities as q
from coordxl.ap28 import mode1, mode2
from coordxl.ap28.gain import EQUIVALENT_TIME_SHARE, equivalent_gain_dbi
from coordxl.ap28.inputs import ZONES, FreqGhz, RainZone, TimePercent
from coordxl.confidence import Mark
from coordxl.errors import InputError, RangeError
from coordxl.fields import Choice, Field, Number, Rows, Table
from coordxl.horizon_gain import GainDistribution
from coordxl.zones import Path
from coordxl_udfs.registry import worksheet_function
from coordxl_udfs.trace import caution, step

ROUNDED_SUM = 1e-3  # by how much rounded probabilities may miss 1


def _probability_faults(name: str, rows: Rows) -> Iterator[InputError]:
    total = sum(probability for _, probability in rows)
    if abs(total - 1) > ROUNDED_SUM:
        allowed = "1: the second column holds each level's own probability, not a percentage or a running total"
        yield RangeError(f"the sum of the probabilities in {name}", total, allowed)


GAIN_TABLE = Table(
    "Horizon gain distribution",
    (Field("gain_dbi", q.GAIN), Field("probability", Number("Probability", "", 0, 1))),
    max_rows=25_000,
    faults=_probability_faults,
    spare_columns=2,
    help="A GAIN_CDF table or your own. With it, loss_db leaves out the earth station's gain.",
)
MODEL = Choice("Propagation model", ("AP28",), aliases={"APPENDIX28": "AP28"})
METHOD = Choice(
    "Method for gain_cdf",
    ("TVG", "COMPOSITE", "TIG", "AP28"),
    help='This version computes only "AP28", the equivalent gain of its section 2.2.',
)


def _equivalent_gain_dbi(gain_cdf: Rows, method: str) -> float:
    if method != "AP28":
        raise InputError("method", method, '"AP28" with a gain_cdf: this version has no other method')
    gain_dbi, probability = np.array(sorted(map(tuple, gain_cdf)), dtype=float).T
    gains = GainDistribution(gain_dbi, probability / probability.sum())
    greatest_dbi, tenth_dbi = gains.gain_exceeded_dbi(0), gains.gain_exceeded_dbi(EQUIVALENT_TIME_SHARE)
    equivalent_dbi = float(equivalent_gain_dbi(greatest_dbi, tenth_dbi))
    step("Greatest horizon gain", greatest_dbi, "dBi")
    step("Gain exceeded for no more than 10 % of the time", tenth_dbi, "dBi")
    step("Equivalent gain", equivalent_dbi, "dBi", "section 2.2")
    return equivalent_dbi


@worksheet_function("km", "Appendix 28 sections 3 and 5")
def COORD_DISTANCE(
    loss_db: Annotated[float, Number("Required loss Lb(p)", "dB", 1, 500)],
    freq_ghz: FreqGhz,
    p_percent: TimePercent,
    zones: Annotated[Path | None, ZONES] = None,
    horizon_deg: q.HorizonDeg = 0,
    model: Annotated[str, MODEL] = "AP28",
    latitude_deg: q.LatitudeDeg | None = None,
    gain_cdf: Annotated[Rows | None, GAIN_TABLE] = None,
    method: Annotated[str, METHOD] = "TVG",
) -> float:
    """Coordination distance for propagation mode (1), held between the model's least and greatest distance.

    Zones may also be a range of zone | km; left out, the path is inland. Model AP28 does not use the latitude.
    """
    if gain_cdf:
        loss_db += _equivalent_gain_dbi(gain_cdf, method)
    radial = mode1.radial(freq_ghz, p_percent, zones or mode1.INLAND, horizon_deg)
    step("A0", radial.fixed_loss_db, "dB", "eq. (6)", Mark.HIGH)
    step("Horizon shielding Ah", radial.shielding_db, "dB", "eq. (7)", Mark.HIGH)
    for leg in radial.legs:
        step(f"Beta in zone {leg.zone}, from {leg.start_km:g} km", leg.beta_db_km, "dB/km", "eq. (9)-(13)", Mark.HIGH)
    step("Distance before the limits", radial.unlimited_km(loss_db), "km", "eq. (8), (16)-(19)")
    step("Least distance", mode1.LEAST_DISTANCE_KM, "km", "section 5")
    step("Greatest distance", radial.limit_km, "km", "section 3.4, Cuadro III", Mark.SCAN)
    caution(mode1.cautions(freq_ghz, p_percent, horizon_deg))
    return radial.distance_km(loss_db)


@worksheet_function("km", "Appendix 28 eq. (21)-(30), Cuadros IV and V")
def RAIN_DISTANCE(
    loss_db: Annotated[float, Number("Normalised loss L2(0.01)", "dB", 1, 500, help="From eq. (20), with F(p, f).")],
    freq_ghz: FreqGhz,
    p_percent: TimePercent,
    rain_zone: RainZone,
) -> float:
    """Rain-scatter distance dr for propagation mode (2), held between 100 km and Cuadro V."""
    scatter = mode2.rain_scatter(loss_db, freq_ghz, p_percent, int(rain_zone))
    cell, trial = scatter.cell, scatter.cell.trial(scatter.distance_km)
    terms = trial.a1_db, trial.a2_db, cell.a3_db, cell.a4_db, cell.a5_db, trial.a6_db
    for number, (term_db, equation) in enumerate(zip(terms, (22, 23, 24, 25, 27, 28), strict=True), 1):
        step(f"A{number}", term_db, "dB", f"eq. ({equation})", Mark.SCAN)
    step("Loss at dr, A1 - A2 + A3 - A4 - A5 + A6", trial.loss_db, "dB", "eq. (21)", Mark.DERIVED)
    step("Greatest distance", scatter.limit_km, "km", "Cuadro V", Mark.SCAN)
    caution(mode2.limit_cautions(p_percent))
    return scatter.distance_km


@worksheet_function("dB", "NOT FOUND: drawn from Appendix 7, rain zones F-K")
def RAIN_CORRECTION(freq_ghz: FreqGhz, p_percent: TimePercent) -> float:
    """A STAND-IN for F(p, f) of Appendix 28 eq. (20), whose Figure 7 is lost. It may be several dB off."""
    caution(mode2.correction_cautions(p_percent))
    return mode2.time_correction_db(freq_ghz, p_percent)
