"""Formulas over the directions of a beam: one GSO position, or many on the table `satellite`."""


def _over_positions(term: str, count: int) -> str:
    """The greatest of a term over the positions. SUMPRODUCT makes it an array formula that needs no braces."""
    return term if count == 1 else f"SUMPRODUCT(MAX({term}))"


def off_axis_formula(count: int) -> str:
    """The least angle from the beam to the horizon, in a table with the columns azimuth_deg and horizon_deg."""
    horizon, elevation = "RADIANS([horizon_deg])", "RADIANS([satellite.elevation])"
    turn = "RADIANS([azimuth_deg]-[satellite.azimuth])"
    cosine = f"COS({horizon})*COS({elevation})*COS({turn})+SIN({horizon})*SIN({elevation})"
    return f"DEGREES(ACOS(MAX(-1,MIN(1,{_over_positions(cosine, count)}))))"


def circle_formula(radius: str, count: int, table: str = "satellite") -> str:
    """From the station to the far side of the rain circles, whose centres are the table's azimuth and offset."""
    turn = f"RADIANS([azimuth_deg]-[{table}.azimuth])"
    half_chord_squared = f"{radius}^2-([{table}.offset]*SIN({turn}))^2"
    far_side = f"([{table}.offset]*COS({turn})+SQRT(ABS({half_chord_squared})))*({half_chord_squared}>=0)"
    return _over_positions(far_side, count)


def east_of_station(longitude: str) -> str:
    return f"MOD({longitude}-longitude_deg+180,360)-180"
