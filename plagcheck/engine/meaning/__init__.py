"""Finds passages that say what a source says in other words, or in another language."""
