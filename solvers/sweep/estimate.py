"""How large a complete search of a case would be, by Knuth's random probes.

A probe walks from the root of the exact-cover tree to a leaf, always into the group with the
fewest choices. The product of the numbers of choices is an unbiased estimate of a level's width.
"""

from collections import defaultdict
from math import log10
from random import Random

from checkcodes_encodings.model import Model

PROBES = 30


def log_tree_size(model: Model, seed: int, probes: int = PROBES) -> float:
    """The base-10 logarithm of the number of nodes, for a model of the direct encoding.

    A few probes miss the rare deep branches, so the figure tends to be low.
    """
    covers = [sum(1 << variable for variable in group) for group in model.exactly_one]
    covers += [1 << clause[0] for clause in model.clauses if clause[0] > 0]
    clashes: dict[int, int] = defaultdict(int)
    for group in (*model.exactly_one, *model.at_most_one):
        members = sum(1 << variable for variable in group)
        for variable in group:
            clashes[variable] |= members
    usable = ~sum(1 << -clause[0] for clause in model.clauses if clause[0] < 0)
    random, nodes = Random(seed), 0
    for _ in range(probes):
        width, left = 1, [cover & usable for cover in covers]
        nodes += 1
        while left and (choices := min(left, key=int.bit_count)):
            width *= choices.bit_count()
            nodes += width
            for _ in range(random.randrange(choices.bit_count())):
                choices &= choices - 1
            chosen = choices & -choices
            alive = ~clashes[chosen.bit_length() - 1]
            left = [cover & alive for cover in left if not cover & chosen]
    return log10(nodes) - log10(probes)
