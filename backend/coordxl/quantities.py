"""Quantities that several functions and studies take, each with its unit and range declared once."""

from typing import Annotated

from coordxl.fields import Number

AZIMUTH = Number("Azimuth", "deg", 0, 360, help="Clockwise from north.")
HORIZON = Number("Horizon angle", "deg", -10, 60, help="Elevation of the physical horizon.")
GAIN = Number("Gain", "dBi", -100, 100)
OFF_AXIS = Number("Off-axis angle", "deg", 0, 180)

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
AltitudeKm = Annotated[float, Number("Orbit altitude", "km", 100, 100_000, help="Of a circular non-GSO orbit.")]
InclinationDeg = Annotated[float, Number("Orbit inclination", "deg", 0, 180, help="Of a circular non-GSO orbit.")]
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
