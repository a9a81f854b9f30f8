"""Recommendation P.452-18: clear-air loss between stations on the Earth's surface.

Everything works on many paths at once. The last axis of a profile runs along the path. A figure of a whole path keeps
that axis with length 1, and time percentages then spread along it.
"""
