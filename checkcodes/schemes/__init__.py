"""Check digits for numbers of any length: what a scheme is, how it runs, and what it misses."""
