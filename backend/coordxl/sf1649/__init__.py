"""Recommendation SF.1649: earth stations on ships against fixed links."""
