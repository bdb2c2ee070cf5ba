"""`python -m solvers.bench.growth TASK BASE LENGTH` prints the time and memory of one task."""

import json
import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial

from checkcodes.family import Family
from checkcodes.question import Question
from checkcodes.verifier import verify
from checkcodes.words import DIGITS, all_words
from checkcodes_encodings import direct
from checkcodes_encodings.symmetries.symmetry import Symmetry


def _encode(base: int, length: int) -> Callable[[], object]:
    question = Question(base=base, length=length, codes=1)
    return partial(direct.formulate, question, Symmetry.none(question))


def _verify(base: int, length: int) -> Callable[[], object]:
    """The code is an alternating digit sum. It misses thousands of errors, all to be counted."""

    def check_digit(digits: str) -> str:
        return DIGITS[sum((-1) ** i * int(d, base) for i, d in enumerate(digits)) % base]

    code = [digits + check_digit(digits) for digits in all_words(base, length - 1)]
    return partial(verify, Family(base, length, [code]), "classic")


def main(name: str, base: str, length: str) -> None:
    task = {"encode": _encode, "verify": _verify}[name](int(base), int(length))
    start = time.perf_counter()
    task()
    seconds = time.perf_counter() - start
    tracemalloc.start()  # in a second pass, because tracing is slow
    task()
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    print(json.dumps({"seconds": round(seconds, 5), "peak_mb": round(peak, 3)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
