"""Choosing candidates. In: the keys that documents share with an essay. Out: whom to align."""
