"""How often people make each kind of error."""

# The share of each kind, in per cent, among the typing errors that Verhoeff observed (1969).
# They are text, so that they become exact fractions.
VERHOEFF = {
    "single": "79.05",
    "transposition": "10.21",
    "twin": "0.55",
    "jump-transposition": "0.82",
    "jump-twin": "0.29",
    "phonetic": "0.49",
}
