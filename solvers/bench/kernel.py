"""Time the exact-cover kernel beside xcover: `python -m solvers.bench.kernel [MODEL...]`.

Both count all the solutions of the same cover, in turns, in this one process. The times are the
processor's, and include each one's set-up and the kernel's tuning, but no compiling.
"""

import sys
import time
import warnings
from collections.abc import Callable, Sequence
from itertools import accumulate
from statistics import geometric_mean

import numpy as np

from checkcodes.exceptions import InternalError
from checkcodes.question import Question
from checkcodes_encodings import direct
from checkcodes_encodings.symmetries.symmetry import SYMMETRY_FORMAT, Symmetry
from solvers.kernel.cover import Cover
from solvers.kernel.tree import Tree

REPEATS, PATIENCE = 3, 5.0  # the least of so many times counts; a longer one is not repeated

_T, _M = "(01234)(56789)", "(012)(457)(698)"

# A question, the generators of a group, and a stabiliser for each base code or None for the group.
MODELS: dict[str, tuple[Question, Sequence[object], Sequence[Sequence[object]] | None]] = {
    "latin-5": (Question(base=5, codes=1, errors="single"), [], None),
    "jump-fixed": (Question(codes=1, errors="jump"), [_T], None),
    "classic-fixed": (Question(codes=1, errors="classic"), [_T], None),
    "paper-base-7": (Question(base=7, codes=1), [], None),
    "seven-order-21": (Question(codes=7), ["(3456789)", _M], [[_M]]),
    "eight-order-20": (Question(codes=8, errors="jump"), [_T, "(05)(1748)(2936)"], [[_T], [_T]]),
    "length-5-base-5": (Question(base=5, length=5), [], None),
}


def cover_of(name: str) -> Cover:
    question, generators, stabilisers = MODELS[name]
    data: dict[str, object] = {"format": SYMMETRY_FORMAT, "generators": generators}
    if stabilisers:
        data["base_codes"] = [{"fixed_by": moves} for moves in stabilisers]
    return Cover.of(direct.formulate(question, Symmetry.from_json(data, question)).model)


def by_kernel(cover: Cover) -> int:
    return Tree.of(cover).tuned().walk().count()


def by_xcover(cover: Cover) -> int:
    with warnings.catch_warnings(action="ignore"):  # Numba's, when it first compiles the library
        from xcover import algorithm_c

    groups = (*cover.items, *cover.rivals)
    options: list[list[int]] = [[] for _ in range(cover.options)]
    for item, group in enumerate(groups):
        for option in group:
            options[option].append(item)
    options = list(filter(None, options))
    items = [item for option in options for item in option]
    parts = (items, [0, *accumulate(map(len, options))], [0] * len(items))
    arrays = (np.array(part, np.uint32) for part in parts)
    return sum(1 for _ in algorithm_c(*arrays, len(groups), len(cover.rivals)))


def race(cover: Cover, rivals: Sequence[Callable[[Cover], int]]) -> tuple[int, list[float]]:
    """The number of solutions, on which all must agree, and the seconds of each."""
    counts, times = set(), [list[float]() for _ in rivals]
    for _ in range(REPEATS):
        for count, own in zip(rivals, times, strict=True):
            if sum(own) < PATIENCE:
                start = time.process_time()
                counts.add(count(cover))
                own.append(time.process_time() - start)
    if len(counts) > 1:
        raise InternalError(f"the counts disagree: {sorted(counts)}")
    return counts.pop(), list(map(min, times))


def main(names: Sequence[str]) -> str | None:
    if set(names) - set(MODELS):
        return f"choose models from {', '.join(MODELS)}"
    rivals, ratios = (by_kernel, by_xcover), []
    try:
        race(Cover(2, 2, ((0,), (1,)), ()), rivals)
    except ImportError:
        return "the comparison needs xcover: pip install xcover"
    print("| model | options | solutions | kernel, s | xcover, s | ratio |")
    print("|---|--:|--:|--:|--:|--:|")
    for name in names or MODELS:
        cover = cover_of(name)
        count, (ours, theirs) = race(cover, rivals)
        ratios.append(theirs / ours)
        sizes = f"| {name} | {cover.options:,} | {count:,} "
        print(f"{sizes}| {ours:.3f} | {theirs:.2f} | {ratios[-1]:.1f} |", flush=True)
    print(f"| geometric mean | | | | | {geometric_mean(ratios):.1f} |")
    return None


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
