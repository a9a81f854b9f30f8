"""Several shells the slow way: every satellite of each, at many instants, under any rule of tracking.

Each shell's states fill a lattice, or one cycle if it is held. They are shuffled, so that the shells are independent.
"""

import math
from typing import NamedTuple

import numpy as np

import brute_force
from track_draws import LATTICE, each_gain_dbi


class Sightings(NamedTuple):
    instant: np.ndarray
    toward: np.ndarray


def sightings(shell, latitude_deg, lowest_deg, cycle=None, node_deg=0, lattice=LATTICE):
    """A held shell has a cycle, of revolutions and days, and its first node so far east of the station."""
    count, stride = lattice
    index, found = np.arange(count), []
    along, node = (index + 0.4) / count * math.tau, (index * stride % count + 0.5) / count * math.tau
    if cycle:
        along, node = along * cycle[0], math.radians(node_deg) - along * cycle[1]
    else:
        along = along / shell.sats_per_plane
    for plane, slot in np.ndindex(shell.planes, shell.sats_per_plane):
        ahead = math.tau * (slot + plane * shell.phasing / shell.planes) / shell.sats_per_plane
        east = math.tau * plane / shell.planes / (1 + shell.star)
        near, toward = brute_force.seen(shell, latitude_deg, along + ahead, node + east)
        usable = toward[2] >= math.sin(math.radians(lowest_deg))
        found.append((near[usable], toward[:, usable]))
    return Sightings(*(np.concatenate(part, axis=-1) for part in zip(*found, strict=True)))


def together(each, rule, lattice=LATTICE):
    """The sightings that count, in order of their instants."""
    shuffled = [np.random.default_rng(at).permutation(lattice[0])[one.instant] for at, one in enumerate(each)]
    instant, toward = np.concatenate(shuffled), np.hstack([one.toward for one in each])
    order = np.lexsort((-toward[2], instant))
    if rule == "HIGHEST":
        order = order[np.diff(instant[order], prepend=-1) > 0]
    return Sightings(instant[order], toward[:, order])


def gains_dbi(pattern, seen, rule, azimuth_deg, horizon_deg):
    """From the greatest."""
    gain_dbi = each_gain_dbi(pattern, seen.toward, azimuth_deg, horizon_deg)
    if rule == "WORST":
        gain_dbi = np.maximum.reduceat(gain_dbi, np.flatnonzero(np.diff(seen.instant, prepend=-1)))
    return np.sort(gain_dbi)[::-1]
