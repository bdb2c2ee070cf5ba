"""The best family that can be found in every base, beside its bound."""
