"""Reads text that a file holds only as a picture, whatever the file's format."""
