"""The groups in which a study's inputs are listed. Tables belong to none."""

STATION, SIGNAL, ANTENNA, SATELLITE, METHOD = "Station", "Band and signal", "Antenna", "Satellite", "Method"
TERRESTRIAL = "Terrestrial station"
OVERRIDE = "Regulatory values"  # inputs that replace a value of the regulation's table
SECTIONS = (STATION, SIGNAL, ANTENNA, SATELLITE, TERRESTRIAL, METHOD, OVERRIDE, "")
