"""The inputs that the studies and functions of F.1108 and M.1143 share, and those of the two F.1108 studies."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from coordxl import quantities as q
from coordxl.contours import tracking_inputs as kinds
from coordxl.errors import InputError
from coordxl.f1108 import sf357
from coordxl.f1108.degradation import DIVERSITY
from coordxl.f1108.masks import mask_names
from coordxl.f1108.routes import HOP_KM, WANDER_DEG
from coordxl.fields import Choice, Field, Number, Rows, Table, Text
from coordxl.physics.antennas import PATTERN_TABLE
from coordxl.physics.link_antennas import LINK_PATTERN
from coordxl.regulation import OWN_VALUES
from coordxl.sections import CONSTELLATION, CRITERIA, METHOD, PROPAGATION, RECEIVER, STATION

YES_NO = {"SI": "YES", "Y": "YES", "N": "NO"}
ALTITUDE = Number("Orbit altitude", "km", 100, 100_000, help="Of the perigee, if an apogee is given.")
INCLINATION = Number("Orbit inclination", "deg", 0, 180)
APOGEE = Number("Apogee altitude", "km", 100, 20_000_000, help="Blank: a circular orbit.")
PERIGEE = Number("Argument of perigee", "deg", 0, 360, help="Needed with an apogee. 270 puts that in the north.")
PLANES = Number("Orbital planes", "", 1, 10_000, whole=True)
SATS_PER_PLANE = Number("Satellites in a plane", "", 1, 10_000, whole=True)
PFD_LOW = Number("Pfd up to 5 deg", "dB(W/m2)", -250, -50, help="In the reference bandwidth.")
PFD_HIGH = Number("Pfd above 25 deg", "dB(W/m2)", -250, -50, help="In the reference bandwidth.")
PATTERN = Choice(
    LINK_PATTERN.label,
    (*LINK_PATTERN.options, "TABLE"),
    aliases=LINK_PATTERN.aliases,
    help="TABLE uses your own table on the Pattern sheet.",
)
MASK = Choice("Pfd mask", mask_names(), help="A preset, or your own two levels or table.")
REFRACTION = Choice("Refraction", ("NO", "YES"), aliases=YES_NO, help="Of the path to the satellite. Blank is NO.")
OCCURRENCE = Number("Multipath occurrence p0", "%", 0.01, 1000, help="P.530's factor for the hop.")

FreqGhz = Annotated[float, Number("Frequency", "GHz", 0.1, 86)]
GainDbi = Annotated[float, Number("Antenna gain", "dBi", 0, 70, help="Of the fixed link's receiver.")]
ElevationDeg = Annotated[float, Number("Beam elevation", "deg", -10, 60, help="Blank is 0.")]
SectorDeg = Annotated[float, Number("Sector width", "deg", 10, 120, help="For a sector pattern. Blank is 90.")]
FeederLossDb = Annotated[float, Number("Feeder loss", "dB", 0, 30)]
HeightKm = Annotated[float, Number("Station height", "km", 0, 3, help="Above the sea, for refraction. Blank is 0.")]
NoiseDbw = Annotated[float, Number("Receiver noise", "dBW", -260, -30, help="In the reference bandwidth.")]
NoiseFigureDb = Annotated[float, Number("Noise figure", "dB", 0, 30, help="The noise is k x 290 K x B times this.")]
Diversity = Annotated[str, Choice("Diversity", tuple(DIVERSITY))]
FdpLimitPercent = Annotated[float, Number("FDP criterion", "%", 0.001, 1000, help="Blank is M.1143's 25.")]
AzimuthStepDeg = Annotated[float, Number("Step between azimuths", "deg", 1.5, 45, help="Blank is 5.")]
HopNoisePw = Annotated[float, Number("Thermal noise of a hop", "pW0p", 0.01, 10_000, help="Blank is 25.")]
LongTermPw = Annotated[float, Number("Limit for 20 % of the time", "pW0p", 1, 1e6, help="Blank is SF.357's 1000.")]
ShortTermPw = Annotated[float, Number("Limit for 0.01 % of the time", "pW0p", 1, 1e8, help="Blank is SF.357's 50000.")]


def _mask_faults(name: str, rows: Rows) -> Iterator[InputError]:
    row_of: dict[float, int] = {}
    for row, (elevation_deg, _) in enumerate(rows):
        if row_of.setdefault(elevation_deg, row) != row:
            yield InputError(name, elevation_deg, "each elevation once", (row, 0))
    for angle, end in ((min(row_of), 0), (max(row_of), 90)):
        if angle != end:
            yield InputError(name, angle, "elevations from 0 to 90: a mask is not extended", (row_of[angle], 0))


MASK_TABLE = Table(
    "Your own pfd mask",
    (Field("elevation_deg", Number("Elevation", "deg", 0, 90)), Field("pfd_db", Number("Pfd", "dB(W/m2)", -250, -50))),
    max_rows=181,
    faults=_mask_faults,
    help="In place of the two levels. From 0 to 90 degrees, in the reference bandwidth; linear in dB between rows.",
)
SHELLS = Table(
    "Further shells or constellations",
    (
        Field("altitude_km", ALTITUDE),
        Field("inclination_deg", INCLINATION),
        Field("planes", PLANES),
        Field("sats_per_plane", SATS_PER_PLANE),
        Field("phasing", kinds.PHASING, required=False),
        Field("walker", kinds.WALKER, required=False),
        Field("apogee_km", APOGEE, required=False),
        Field("perigee_deg", PERIGEE, required=False),
        Field("pfd_low", PFD_LOW, required=False),
        Field("pfd_high", PFD_HIGH, required=False),
    ),
    max_rows=12,
    help="They add to the one on the Inputs sheet. A row with no pfd of its own takes that one's.",
)


@dataclass(frozen=True, kw_only=True)
class SkyInputs:
    station_name: Annotated[str, Text("Name of the case"), STATION] = ""
    freq_ghz: Annotated[FreqGhz, RECEIVER]
    pattern_table: Annotated[Rows | None, PATTERN_TABLE] = None
    refraction: Annotated[str, REFRACTION, PROPAGATION] = "NO"
    station_height_km: Annotated[HeightKm, PROPAGATION] = 0
    node_deg: Annotated[
        float,
        Number("First plane's node", "deg", -180, 360, compass="EW", help="Its longitude at the start. Blank is 0."),
        METHOD,
    ] = 0
    days: Annotated[float, Number("Time stepped through", "days", 0.1, 3660, help="Blank is 30."), METHOD] = 30
    time_step_s: Annotated[
        float | None, Number("Time step", "s", 0.1, 3600, help="Blank: half a degree of the quickest orbit."), METHOD
    ] = None
    seed: Annotated[int, Number("Seed", "", 0, 1e9, whole=True, help="Of the random numbers. Blank is 1."), METHOD] = 1


@dataclass(frozen=True, kw_only=True)
class MaskedInputs(SkyInputs):
    """Walker shells under pfd masks, seen by one kind of antenna."""

    latitude_deg: Annotated[q.LatitudeDeg, STATION]
    longitude_deg: Annotated[q.LongitudeDeg, STATION] = 0
    gain_dbi: Annotated[GainDbi, RECEIVER]
    pattern: Annotated[str, PATTERN, RECEIVER] = "F699"
    diameter_m: Annotated[q.DiameterM, RECEIVER] | None = None
    sector_deg: Annotated[SectorDeg, RECEIVER] | None = None
    elevation_deg: Annotated[ElevationDeg, RECEIVER] = 0
    altitude_km: Annotated[float, ALTITUDE, CONSTELLATION]
    inclination_deg: Annotated[float, INCLINATION, CONSTELLATION]
    planes: Annotated[int, PLANES, CONSTELLATION]
    sats_per_plane: Annotated[int, SATS_PER_PLANE, CONSTELLATION]
    phasing: Annotated[int | None, kinds.PHASING, CONSTELLATION] = None
    walker: Annotated[str | None, kinds.WALKER, CONSTELLATION] = None
    apogee_km: Annotated[float | None, APOGEE, CONSTELLATION] = None
    perigee_deg: Annotated[float | None, PERIGEE, CONSTELLATION] = None
    pfd_mask: Annotated[str, MASK, CONSTELLATION] = OWN_VALUES
    pfd_low: Annotated[float | None, PFD_LOW, CONSTELLATION] = None
    pfd_high: Annotated[float | None, PFD_HIGH, CONSTELLATION] = None
    bandwidth_hz: Annotated[
        float | None,
        Number("Reference bandwidth", "Hz", 1, 1e10, help="Of the pfd. A preset has its own."),
        CONSTELLATION,
    ] = None
    shells: Annotated[Rows | None, SHELLS] = None
    mask: Annotated[Rows | None, MASK_TABLE] = None


@dataclass(frozen=True, kw_only=True)
class DigitalInputs(MaskedInputs):
    azimuth_deg: Annotated[
        float | None, Number("Azimuth of the beam", "deg", 0, 360, help="Blank: the worst one is sought."), RECEIVER
    ] = None
    feeder_loss_db: Annotated[FeederLossDb, RECEIVER] = 0
    noise_figure_db: Annotated[NoiseFigureDb, RECEIVER] | None = None
    noise_dbw: Annotated[NoiseDbw, RECEIVER] | None = None
    diversity: Annotated[Diversity, RECEIVER] = "NONE"
    occurrence_percent: Annotated[float | None, OCCURRENCE, PROPAGATION] = None
    fdp_limit_percent: Annotated[FdpLimitPercent, CRITERIA] = 25
    solver: Annotated[
        str,
        Choice("Solver", kinds.SOLVER.options, aliases=kinds.SOLVER.aliases, help="Annex 7, or stepping through time."),
        METHOD,
    ] = "INTEGRATE"
    azimuth_step_deg: Annotated[AzimuthStepDeg, METHOD] = 5


@dataclass(frozen=True, kw_only=True)
class AnalogInputs(MaskedInputs):
    feeder_loss_db: Annotated[float, Number("Feeder loss", "dB", 0, 30, help="Blank is 3."), RECEIVER] = 3
    te_k: Annotated[float, Number("Receiver noise temperature", "K", 1, 1e6, help="Blank is 1750."), RECEIVER] = 1750
    hop_noise_pw: Annotated[HopNoisePw, RECEIVER] = sf357.HOP_NOISE_PW
    routes: Annotated[int, Number("Routes", "", 1, 360, whole=True, help="Drawn at random. Blank is 20."), RECEIVER] = (
        20
    )
    hops: Annotated[int, Number("Hops in a route", "", 1, 200, whole=True, help="Blank is 50."), RECEIVER] = 50
    hop_km: Annotated[float, Number("Length of a hop", "km", 1, 200, help="Blank is 50."), RECEIVER] = HOP_KM
    wander_deg: Annotated[
        float, Number("A hop's turn from the trend", "deg", 0, 90, help="At most. Blank is M.1143's 12.5."), RECEIVER
    ] = WANDER_DEG
    long_term_pw: Annotated[LongTermPw, CRITERIA] = sf357.LONG_TERM_PW
    short_term_pw: Annotated[ShortTermPw, CRITERIA] = sf357.SHORT_TERM_PW
