"""Keep some kinds of error at zero, and lower the misses of others."""
