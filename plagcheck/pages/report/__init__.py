"""A report arranged for reading, and its evidence export."""
