"""Telling people what has happened: in the product, and by e-mail."""
