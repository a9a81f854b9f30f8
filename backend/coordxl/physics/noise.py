"""Receiver noise, and the interference that a receiver may be given."""

import math

BOLTZMANN_J_PER_K = 1.38e-23  # as the texts round it
AMBIENT_K = 290


def system_temperature_k(antenna_temp_k: float, receiver_temp_k: float, line_loss_db: float = 0) -> float:
    """Noise temperature at the antenna's output. Appendix 28, eq. (5a); SF.1485, eq. (4)."""
    loss = math.pow(10, line_loss_db / 10)
    return antenna_temp_k + (loss - 1) * AMBIENT_K + loss * receiver_temp_k


def thermal_noise_dbw(te_k: float, bandwidth_hz: float) -> float:
    """The term 10 log(k Te B) of Appendix 28, eq. (3)."""
    return 10 * math.log10(BOLTZMANN_J_PER_K * te_k * bandwidth_hz)


def permissible_interference_dbw(noise_dbw: float, margin_db: float, offset_db: float, w_db: float) -> float:
    """Pr(p) from the margin M and the offset J. Appendix 28, eq. (3)."""
    return noise_dbw + offset_db + margin_db - w_db


def interference_margin_db(link_margin_db: float) -> float:
    """The I/N that uses up a link margin Ms. With it for M and NL for J, Appendix 28 (3) is SF.1485, eq. (3)."""
    return 10 * math.log10(math.expm1(link_margin_db * math.log(10) / 10))
