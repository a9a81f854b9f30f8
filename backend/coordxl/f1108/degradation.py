"""Degradation of a digital fixed link by time-varying interference. Recommendation ITU-R F.1108-3."""

import math
from typing import TypeVar

import numpy as np

from coordxl.arrays import Array

Moment = TypeVar("Moment", float, Array)

# The weights of I/N and of its square in the sum, and the equation that gives them.
DIVERSITY = {"NONE": (1, 0, "(15)"), "SWITCHED": (2, 1, "(32)"), "COMBINED": (2, 1.5, "(36)")}


def interference_moments(level_dbw: Array, time_fraction: Array, noise_dbw: float) -> tuple[float, float]:
    """The time averages of I/N and of its square. Time not listed is free of interference."""
    ratio = np.power(10, (level_dbw - noise_dbw) / 10)
    return float(time_fraction @ ratio), float(time_fraction @ ratio**2)


def fractional_degradation(mean: Moment, mean_square: Moment, diversity: str) -> Moment:
    """FDP as a ratio, from the moments of I/N. Eq. (15), (32) and (36)."""
    linear, square, _ = DIVERSITY[diversity]
    return linear * mean + square * mean_square


def headroom_db(mean: Array, mean_square: Array, diversity: str, fdp: float) -> Array:
    """By how much all the interference may rise before the FDP reaches a given one: those equations, solved."""
    linear, square, _ = DIVERSITY[diversity]
    return 10 * np.log10(2 * fdp / (linear * mean + np.sqrt((linear * mean) ** 2 + 4 * square * mean_square * fdp)))


def fade_margin_loss_db(fdp: float, diversity: str) -> float:
    """Eq. (16) without diversity, eq. (37) with it."""
    return (10 if diversity == "NONE" else 5) * math.log10(1 + fdp)
