"""The gain toward the horizon of a beam that is aimed at the geostationary orbit."""

from dataclasses import dataclass

from coordxl.arrays import Array, Numbers
from coordxl.physics import gso
from coordxl.physics.antennas import Pattern


@dataclass(frozen=True, eq=False)
class Gains:
    """One value per azimuth."""

    off_axis_deg: Array  # the least angle between the beam and the horizon
    pattern_dbi: Array  # the pattern at that angle
    greatest_dbi: Array  # the greatest gain toward the horizon
    tenth_dbi: Array | None  # exceeded for 10 % of the time; known only from an orbit
    gain_dbi: Array  # the gain that eq. (2) takes
    pointing: gso.Pointing | None


def gso_gains(pattern: Pattern, pointing: gso.Pointing, azimuth_deg: Numbers, horizon_deg: Numbers) -> Gains:
    """A beam that moves also stands at greater angles, so a null at the least angle does not count."""
    off_axis_deg = pointing.off_axis_deg(azimuth_deg, horizon_deg)
    pattern_dbi = pattern.gain_dbi(off_axis_deg)
    gain_dbi = pattern.greatest_gain_dbi(off_axis_deg) if len(pointing.azimuth_deg) > 1 else pattern_dbi
    return Gains(off_axis_deg, pattern_dbi, gain_dbi, None, gain_dbi, pointing)
