"""Numbers, option names and zones as people type them. Cells and templates share these rules."""

import re
import unicodedata
from functools import lru_cache

from coordxl.errors import InputError
from coordxl.fields import Choice, Number, Zones
from coordxl.zones import RUNS_ON_KM, Path, Segment

_DASHES = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-") | dict.fromkeys("\u200b\ufeff", ""))
_FIGURE = re.compile(r"([+-]?) ?([\d.,][\d., ]*?)(e[+-]?\d+)? ?([^\d., ].*)?", re.IGNORECASE)
_SEXAGESIMAL = re.compile(
    r"""([+-]?)(\d+(?:[.,]\d+)?) ?(?:[°º] ?(?:(\d+(?:[.,]\d+)?) ?['′’] ?(?:(\d+(?:[.,]\d+)?) ?(?:["″”]|''))?)?)?"""
    r" ?([NSEWO])?",
    re.IGNORECASE,
)
# Powers of ten from a family's base unit. "dBm" is an offset, not a factor, and is handled apart.
_FAMILIES = ({"hz": 0, "khz": 3, "mhz": 6, "ghz": 9}, {"m": 0, "km": 3, "cm": -2})
_SPELLINGS = {"°": "deg", "º": "deg", "degrees": "deg", "grados": "deg"}
_UNITS = {*_FAMILIES[0], *_FAMILIES[1], "deg", "db", "dbi", "dbw", "dbm", "k", "%", "rad", "ft", "mi", "nm", "w", "dbd"}
SEGMENT_KM = Number("Length", "km", 0, RUNS_ON_KM)


def tidy(text: str) -> str:
    """Text with plain minus signs, single plain spaces, and none at the ends."""
    return " ".join(text.translate(_DASHES).split())


def number_from_text(name: str, text: str, kind: Number) -> float:
    """Reads decimal points and commas, grouped thousands, a unit, and for a coordinate 40°25'N."""
    clean = tidy(text)
    angle = _SEXAGESIMAL.fullmatch(clean) if kind.compass else None
    if angle and (angle[3] or angle[5]):
        return _coordinate(name, text, kind, angle)
    figure = _FIGURE.fullmatch(clean)
    digits = figure and _plain_digits(figure[2].strip())
    if not figure or not digits:
        raise InputError(name, text, kind.allowed)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", figure[2].strip()):
        grouped, decimal = figure[2].replace(",", ""), figure[2].replace(",", ".")
        raise InputError(name, text, f"{decimal} or {grouped}: that comma could mark decimals or thousands")
    value = float(figure[1] + digits + (figure[3] or ""))
    return in_unit(name, text, kind, value, figure[4]) if figure[4] else value


def _plain_digits(figure: str) -> str | None:
    """The digits with a decimal point and no grouping, or None if they are not a number."""
    if re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", figure):
        return figure.replace(",", ".")
    grouped = re.fullmatch(r"[1-9]\d{0,2}([ .,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", figure)
    return figure.replace(grouped[1], "").replace(",", ".") if grouped else None


def in_unit(name: str, text: object, kind: Number, value: float, unit: str) -> float:
    """A value given in some unit, in the unit of its kind."""
    unit, wanted = _SPELLINGS.get(unit.lower(), unit.lower()), kind.unit.lower()
    if unit == wanted or (unit, wanted) == ("db", "dbi"):
        return value
    if (unit, wanted) == ("%", "") and kind.high <= 1:
        return value / 100
    if (unit, wanted) == ("dbm", "dbw"):
        return value - 30
    for family in _FAMILIES:
        if unit in family and wanted in family:
            shift = family[unit] - family[wanted]
            return float(value * 10**shift if shift >= 0 else value / 10**-shift)
    raise InputError(name, text, kind.allowed)


def is_unit(text: str) -> bool:
    return _SPELLINGS.get(text.lower(), text.lower()) in _UNITS


def _coordinate(name: str, text: str, kind: Number, match: re.Match[str]) -> float:
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.group(2, 3, 4))
    letter = (match[5] or "").upper().replace("O", "W")  # oeste
    if minutes >= 60 or seconds >= 60 or letter not in kind.compass or (letter and match[1]):
        raise InputError(name, text, f"{kind.allowed}, signed or followed by {' or '.join(kind.compass)}")
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if match[1] == "-" or letter == kind.compass[1] else 1)


def option_key(text: str) -> str:
    """An option's name without case, accents, spacing or punctuation."""
    return re.sub(r"[^A-Z0-9]", "", unicodedata.normalize("NFKD", text).upper())


@lru_cache(maxsize=1024)
def option_from_text(name: str, text: str, kind: Choice) -> str:
    key = option_key(text)
    for option in kind.options:
        if key in (option_key(option), option_key(option.replace("GHz", ""))):
            return option
    if key not in kind.aliases:
        raise InputError(name, text, kind.allowed)
    return kind.aliases[key]


@lru_cache(maxsize=4096)
def path_from_text(name: str, text: str, kind: Zones) -> Path:
    """Zones typed as "A:40;B:120;A". A length on the last segment is checked, then dropped: it runs on."""
    parts = [part.partition(":") for part in tidy(text).rstrip("; ").split(";")]
    if any(not length.strip() for _, _, length in parts[:-1]):
        raise InputError(name, text, kind.allowed)
    segments = []
    for zone, _, length in parts:
        try:
            length_km = number_from_text(name, length, SEGMENT_KM) if length.strip() else RUNS_ON_KM
        except InputError as fault:
            raise InputError(name, text, f"{kind.allowed}; for a length, {fault.allowed}") from None
        segments.append(Segment(zone.strip().upper(), length_km))
    if any(zone not in kind.names or length_km <= 0 for zone, length_km in segments):
        raise InputError(name, text, kind.allowed)
    return (*segments[:-1], Segment(segments[-1].zone))
