"""Recommendation F.1108-3: interference from constellations into fixed links."""
