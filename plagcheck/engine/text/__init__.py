"""Reading text. In: a string. Out: its tokens, shingles and sentences, and its disguises."""
