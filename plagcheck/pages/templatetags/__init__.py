"""Tags that the pages of every way in can load."""
