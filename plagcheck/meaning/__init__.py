"""The search for reworded and translated passages."""
