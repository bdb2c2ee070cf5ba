"""Latin squares by brute force, as lists of words."""

from itertools import permutations, product

from checkcodes.words import DIGITS


def latin_squares(order):
    squares = [()]
    for _ in range(order):
        rows = product(squares, permutations(DIGITS[:order]))
        squares = [(*s, row) for s, row in rows if all(all(map(str.__ne__, row, r)) for r in s)]
    return [[f"{r}{s[r][c]}{c}" for r in range(order) for c in range(order)] for s in squares]
