"""Our figures beside published and independent ones. Each module here that has a METHOD is a chapter."""
