"""The inputs of the m1143 study: Annex 1, section 2, and the real link of Annex 3."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from coordxl import quantities as q
from coordxl.contours import tracking_inputs as kinds
from coordxl.errors import InputError, RangeError
from coordxl.f1108 import quantities as f1108
from coordxl.f1108 import sf357
from coordxl.f1108.inputs import SkyInputs
from coordxl.fields import Choice, Field, File, Number, Rows, Table
from coordxl.m1143 import beams as spots
from coordxl.m1143.elements import ELEMENTS
from coordxl.m1143.systems import systems
from coordxl.regulation import OWN_VALUES
from coordxl.sections import BEAMS, CONSTELLATION, CRITERIA, METHOD, PROPAGATION, RECEIVER, STATION

MAX_BEAMS = 2000
_PRESET = "Blank: the system's."


def _beam_faults(name: str, rows: Rows) -> Iterator[InputError]:
    for row, ring in enumerate(spots.Ring(*cells) for cells in rows):
        if ring.mean_dbw is not None and ring.mean_dbw > ring.max_dbw:
            yield RangeError(name, ring.mean_dbw, f"at most the MAX of its row, {ring.max_dbw:g} dBW", (row, 5))
    if (total := sum(row[0] for row in rows)) > MAX_BEAMS:
        yield RangeError(name, total, f"at most {MAX_BEAMS} beams in all", (0, 0))


RINGS = Table(
    "Spot beams of each satellite",
    (
        Field("beams", Number("Beams in the ring", "", 1, 500, whole=True)),
        Field("off_nadir_deg", Number("Angle from the nadir", "deg", 0, 90)),
        Field("width_deg", Number("Beamwidth at -3 dB", "deg", 0.2, 180)),
        Field("peak_dbi", Number("Peak gain", "dBi", 0, 70)),
        Field("max_dbw", Number("E.i.r.p. at MAX loading", "dBW", -100, 100)),
        Field("mean_dbw", Number("E.i.r.p. at MEAN loading", "dBW", -100, 100), required=False),
        Field("first_deg", Number("Azimuth of the first", "deg", -180, 360), required=False),
    ),
    max_rows=200,
    faults=_beam_faults,
    help=(
        "Only the beams that share the link's frequency. A row is a ring of like beams, evenly spaced, or one beam. "
        "E.i.r.p. is on a beam's axis. Azimuths run clockwise, seen from above, from the way the satellite moves."
    ),
)
HOPS = Table(
    "Hops of a real link",
    (
        Field("latitude_deg", Number("Receiver's latitude", "deg", -90, 90, compass="NS")),
        Field("longitude_deg", Number("Receiver's longitude", "deg", -180, 360, compass="EW")),
        Field("azimuth_deg", q.AZIMUTH),
        Field("cn_db", Number("Unfaded C/N", "dB", 0, 120)),
        Field("occurrence_percent", f1108.OCCURRENCE),
    ),
    max_rows=100,
    live=False,
    help="Optional, for Annex 3's end-to-end C/(N+I). Each receiver is the digital one on the Inputs sheet.",
)


@dataclass(frozen=True, kw_only=True)
class Inputs(SkyInputs):
    south_deg: Annotated[float, Number("Territory's southern latitude", "deg", -90, 90, compass="NS"), STATION]
    north_deg: Annotated[float, Number("Territory's northern latitude", "deg", -90, 90, compass="NS"), STATION]
    longitude_deg: Annotated[q.LongitudeDeg, STATION] = 0
    links: Annotated[
        str,
        Choice(
            "Links assessed", ("BOTH", "DIGITAL"), help="BOTH adds the analogue route, which takes most of the time."
        ),
        RECEIVER,
    ] = "BOTH"
    system: Annotated[str, Choice("Digital system", (*systems(), OWN_VALUES), help="From Annex 2."), RECEIVER]
    gain_dbi: Annotated[float | None, Number("Antenna gain", "dBi", 0, 70, help=_PRESET), RECEIVER] = None
    pattern: Annotated[str | None, f1108.PATTERN, RECEIVER] = None
    sector_deg: Annotated[f1108.SectorDeg, RECEIVER] | None = None
    feeder_loss_db: Annotated[float | None, Number("Feeder loss", "dB", 0, 30, help=_PRESET), RECEIVER] = None
    noise_figure_db: Annotated[float | None, Number("Noise figure", "dB", 0, 30, help=_PRESET), RECEIVER] = None
    bandwidth_hz: Annotated[float | None, Number("Receiver bandwidth Bw", "Hz", 1, 1e10, help=_PRESET), RECEIVER] = None
    analog_gain_dbi: Annotated[float, Number("Analogue: antenna gain", "dBi", 8, 70, help="Blank is 33."), RECEIVER] = (
        33
    )
    analog_loss_db: Annotated[float, Number("Analogue: feeder loss", "dB", 0, 30, help="Blank is 3."), RECEIVER] = 3
    analog_figure_db: Annotated[float, Number("Analogue: noise figure", "dB", 0, 30, help="Blank is 8."), RECEIVER] = 8
    hop_noise_pw: Annotated[f1108.HopNoisePw, RECEIVER] = sf357.HOP_NOISE_PW

    altitude_km: Annotated[float | None, f1108.ALTITUDE, CONSTELLATION] = None
    inclination_deg: Annotated[float | None, f1108.INCLINATION, CONSTELLATION] = None
    planes: Annotated[int | None, f1108.PLANES, CONSTELLATION] = None
    sats_per_plane: Annotated[int | None, f1108.SATS_PER_PLANE, CONSTELLATION] = None
    phasing: Annotated[int | None, kinds.PHASING, CONSTELLATION] = None
    walker: Annotated[str | None, kinds.WALKER, CONSTELLATION] = None
    apogee_km: Annotated[float | None, f1108.APOGEE, CONSTELLATION] = None
    perigee_deg: Annotated[float | None, f1108.PERIGEE, CONSTELLATION] = None
    elements_file: Annotated[
        str | None,
        File(
            "TLE or OMM file",
            suffixes=(".tle", ".txt", ".3le", ".2le", ".omm", ".kvn", ".xml", ".json", ".csv"),
            help="In place of the pattern above or of the Elements sheet. It must lie beside this workbook.",
        ),
        CONSTELLATION,
    ] = None
    elements: Annotated[Rows | None, ELEMENTS] = None

    beams: Annotated[Rows, RINGS]
    eirp_bandwidth_hz: Annotated[float, Number("Bandwidth of the e.i.r.p. Bi", "Hz", 1, 1e10), BEAMS]
    beam_pattern: Annotated[str, Choice("Beam pattern", spots.PATTERNS, help="Blank is PARABOLIC."), BEAMS] = (
        "PARABOLIC"
    )
    side_lobe_db: Annotated[
        float, Number("Side lobes, or the floor", "dB", -60, -3, help="Against the peak. Blank is -25."), BEAMS
    ] = -25
    loading: Annotated[
        str, Choice("Loading", spots.LOADINGS, help="RANDOM lies between the two. Blank is MAX."), BEAMS
    ] = "MAX"
    access: Annotated[
        str,
        Choice(
            "Access",
            spots.ACCESS,
            aliases={"FDMAHIGHEST": "TDMA-HIGHEST", "FDMARANDOM": "TDMA-RANDOM", "AMDC": "CDMA"},
            help="CDMA: all satellites in view. TDMA or FDMA: one of them. Blank is CDMA.",
        ),
        BEAMS,
    ] = "CDMA"
    averaging_db: Annotated[float, Number("Averaging factor A", "dB", 0, 30, help="Blank is 0."), BEAMS] = 0
    polarization: Annotated[
        str,
        Choice(
            "Polarisation advantage", ("YES", "NO"), aliases=f1108.YES_NO, help="3 dB inside the beam. Blank is YES."
        ),
        PROPAGATION,
    ] = "YES"

    fdp_limit_percent: Annotated[f1108.FdpLimitPercent, CRITERIA] = 25
    long_term_pw: Annotated[f1108.LongTermPw, CRITERIA] = sf357.LONG_TERM_PW
    short_term_pw: Annotated[f1108.ShortTermPw, CRITERIA] = sf357.SHORT_TERM_PW
    hops: Annotated[Rows | None, HOPS] = None
    cni_db: Annotated[
        float | None, Number("Real link: least C/(N+I)", "dB", 0, 80, help="With the Hops sheet."), CRITERIA
    ] = None
    cni_percent: Annotated[
        float | None, Number("Real link: time allowed below it", "%", 0.0001, 50, help="With the Hops sheet."), CRITERIA
    ] = None
    routes: Annotated[
        int, Number("Analogue routes at a latitude", "", 2, 50, whole=True, help="Drawn at random. Blank is 4."), METHOD
    ] = 4
    latitude_step_deg: Annotated[float, Number("Step between latitudes", "deg", 1, 30, help="Blank is 5."), METHOD] = 5
    azimuth_step_deg: Annotated[f1108.AzimuthStepDeg, METHOD] = 5
