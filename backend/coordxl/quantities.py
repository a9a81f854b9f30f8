"""Quantities that several functions and studies take, each with its unit and range declared once."""

from typing import Annotated

from coordxl.fields import Number

AZIMUTH = Number("Azimuth", "deg", 0, 360, help="Clockwise from north.")
HORIZON = Number("Horizon angle", "deg", -10, 60, help="Elevation of the physical horizon.")
GAIN = Number("Gain", "dBi", -100, 100)
OFF_AXIS = Number("Off-axis angle", "deg", 0, 180)
ALTITUDE = Number("Orbit altitude", "km", 100, 100_000, help="Of a circular non-GSO orbit.")
INCLINATION = Number("Orbit inclination", "deg", 0, 180, help="Of a circular non-GSO orbit.")
MODULATION_NAMES = {"ANALOG": "A", "ANALOGUE": "A", "ANALOGICA": "A", "DIGITAL": "N"}

AzimuthDeg = Annotated[float, AZIMUTH]
HorizonDeg = Annotated[float, HORIZON]
LatitudeDeg = Annotated[float, Number("Station latitude", "deg", -90, 90, compass="NS", help="North is positive.")]
LongitudeDeg = Annotated[float, Number("Station longitude", "deg", -180, 360, compass="EW", help="East is positive.")]
SatelliteLongitudeDeg = Annotated[
    float,
    Number("Satellite longitude", "deg", -180, 360, compass="EW", help="GSO: the satellite, or one end of its arc."),
]
ArcEndLongitudeDeg = Annotated[
    float, Number("Other end of the arc", "deg", -180, 360, compass="EW", help="GSO: blank for one satellite.")
]
GsoInclinationDeg = Annotated[float, Number("GSO inclination", "deg", 0, 20, help="The greatest in use; blank is 0.")]
AltitudeKm = Annotated[float, ALTITUDE]
InclinationDeg = Annotated[float, INCLINATION]
MinElevationDeg = Annotated[
    float, Number("Minimum elevation", "deg", 0, 89, help="Non-GSO: the lowest at which the antenna works.")
]
MaxGainDbi = Annotated[float, Number("On-axis antenna gain", "dBi", 0, 90)]
DiameterM = Annotated[float, Number("Antenna diameter", "m", 0.05, 120, help="Blank: estimated from the gain.")]
NoiseTempK = Annotated[float, Number("System noise temperature", "K", 1, 1e6, help="At the antenna's output.")]
AntennaTempK = Annotated[float, Number("Antenna noise temperature", "K", 1, 1e5)]
ReceiverTempK = Annotated[float, Number("Receiver noise temperature", "K", 1, 1e5)]
LineLossDb = Annotated[float, Number("Line loss", "dB", 0, 30, help="From antenna to receiver; blank is 0.")]
BandwidthHz = Annotated[float, Number("Reference bandwidth B", "Hz", 1, 1e10)]
EquivalenceDb = Annotated[float, Number("Equivalence factor W", "dB", -50, 50)]
OwnTempK = Annotated[float, Number("System noise temperature", "K", 1, 1e6, help="Give this, or its three parts.")]
LinkMarginDb = Annotated[float, Number("Link margin Ms", "dB", 0.001, 100)]
LinkNoiseDb = Annotated[float, Number("Link noise NL", "dB", -50, 50)]
PermissibleDbw = Annotated[float, Number("Permissible interference Pr(p)", "dBW", -260, -30)]
TimePercent = Annotated[float, Number("Time percentage p", "%", 0.0001, 50, help="0.01 means 0.01 %.")]
TotalPercent = Annotated[float, Number("Time percentage p0, all sources", "%", 0.0001, 50)]
Interferers = Annotated[int, Number("Interfering sources n", "", 1, 100, whole=True)]
PowerDbw = Annotated[float, Number("Power into the antenna", "dBW", -100, 70, help="The greatest; not the e.i.r.p.")]
EmissionBandwidthHz = Annotated[
    float,
    Number(
        "Bandwidth of that power",
        "Hz",
        1,
        1e10,
        help="The power is spread evenly over it. Blank: all of it falls in the reference bandwidth B.",
    ),
]
TerrestrialGainDbi = Annotated[float, Number("Terrestrial antenna gain", "dBi", -10, 80)]
TerrestrialEirpDbw = Annotated[float, Number("Terrestrial e.i.r.p. E, in B", "dBW", -100, 130)]
TerrestrialPowerDbw = Annotated[float, Number("Terrestrial power Pt, in B", "dBW", -100, 70)]
