"""Specific attenuation by the gases of the air, shared by both modes."""


def water_vapour_db_km(freq_ghz: float, vapour_g_m3: float) -> float:
    """Appendix 28, eq. (12). Included at every frequency, though the text lets it be neglected below 15 GHz."""
    # The scan puts 9/f^2 outside the denominator and loses the last square; so printed, it is infinite at 22.3 GHz.
    line = 1 / ((1 - 22.3 / freq_ghz) ** 2 + 9 / freq_ghz**2) + 1 / (1 + 22.3 / freq_ghz) ** 2
    return 3.5e-4 * vapour_g_m3 * line + 3e-6 * vapour_g_m3 * freq_ghz**2


def oxygen_db_km(freq_ghz: float) -> float:
    """Appendix 28, eq. (13)."""
    return 68e-4 * freq_ghz**2 * (1 / (60 - freq_ghz) ** 2 + 1 / (60 + freq_ghz) ** 2 + 1 / (freq_ghz**2 + 0.36))
