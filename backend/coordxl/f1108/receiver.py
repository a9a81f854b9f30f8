"""A fixed station's antenna under the sky: from a flux and its direction to a power. F.1108 Annex 3, section 3."""

import math
from dataclasses import dataclass, field

import numpy as np

from coordxl.arrays import Array, Numbers
from coordxl.physics.antennas import LIGHT_M_GHZ
from coordxl.physics.link_antennas import LinkAntenna
from coordxl.physics.refraction import Horizon


@dataclass(frozen=True)
class Receiver:
    """Powers are those at the antenna's terminals: feeder loss and noise come later, in closed form."""

    antenna: LinkAntenna
    freq_ghz: float
    horizon: Horizon = field(default_factory=Horizon)
    polarization_db: float = 0  # M.1143: counted only inside the 3 dB beamwidth

    def area_m2(self, toward: Array, azimuth_rad: Numbers) -> Array:
        """The effective area toward apparent directions: east, north and up on the first axis."""
        gain = self.antenna.gain(ahead_of(toward, azimuth_rad), toward[2])
        if self.polarization_db:
            inside = gain >= 10 ** ((self.antenna.peak_dbi - 3) / 10)
            gain = np.where(inside, gain * 10 ** (-self.polarization_db / 10), gain)
        return gain * ((LIGHT_M_GHZ / self.freq_ghz) ** 2 / (4 * math.pi))


def ahead_of(toward: Array, azimuth_rad: Numbers) -> Array:
    return np.asarray(toward[0] * np.sin(azimuth_rad) + toward[1] * np.cos(azimuth_rad))
