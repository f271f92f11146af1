"""What to ask a search engine about an essay, and which of its answers are worth reading."""
