"""The worksheet functions by subject. A signature declares the units, ranges and help; the body gets typed values."""
