"""Recommendation M.1143, printed as IS.1143: the standard computation for a non-GSO mobile-satellite system."""
