"""Recommendation ITU-R SF.1485: earth stations that work with non-GSO satellites."""
