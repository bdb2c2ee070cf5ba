"""Named symmetries. A recipe names a group and how it acts; it never holds a word of a solution."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

from checkcodes.exceptions import InputError
from checkcodes.kinds import expand_kinds
from checkcodes.question import Question
from checkcodes.storage import naming, read_json
from checkcodes.words import DIGITS
from checkcodes_encodings.registry import structure_from_json
from checkcodes_encodings.structure import Structure
from checkcodes_encodings.symmetries.moves import Move
from checkcodes_encodings.symmetries.symmetry import Generators, Symmetry

Plan = tuple[Generators, Sequence[Generators]]  # the group, and a stabiliser for each base code


@dataclass(frozen=True)
class Recipe:
    """`plan` needs the `base` and `length` stated here. `likely` says where it is known to work.

    A `scarce` recipe has only a handful of solutions, too few for seeds to tell apart.
    """

    plan: Callable[[Question], Plan]
    likely: Callable[[Question], bool]
    base: int | None = None
    length: int | None = None
    scarce: bool = False


def _move(question: Question, digits: str = "", positions: str = "") -> Move:
    return Move.of(question.base, question.length, digits, positions)


def _long_cycles(question: Question) -> Move:
    """The longest equal cycles that can work, with no digit fixed.

    One cycle through an even number of digits would need a transversal of that cyclic group's
    table, which has none. So an even base takes two cycles: (01234)(56789).
    """
    digits, half = DIGITS[: question.base], question.base // 2
    cycles = f"({digits})" if question.base % 2 else f"({digits[:half]})({digits[half:]})"
    return _move(question, cycles)


def _rotation(question: Question) -> Move:
    return _move(question, positions="(123)")


def _thirds(question: Question) -> int:
    return -(-question.codes // 3)


def _cycles(question: Question) -> Plan:
    t = _long_cycles(question)
    return (t,), [(t,)] * question.codes


def _cycles_rotations(question: Question) -> Plan:
    t = _long_cycles(question)
    return (t, _rotation(question)), [(t,)] * _thirds(question)


def _rotations(question: Question) -> Plan:
    return (_rotation(question),), [()] * _thirds(question)


def _fixed_digit(question: Question) -> Plan:
    """Every code then holds the word of the fixed digit, so that should be the shared one."""
    digits = DIGITS[: question.base]
    fixed = (question.share or digits)[-1]
    cycle = _move(question, f"({digits.replace(fixed, '')})")
    return (cycle,), [(cycle,)] * question.codes


def _order_21(question: Question) -> Plan:
    m = _move(question, "(012)(457)(698)")
    return (_move(question, "(3456789)"), m), [(m,)]


def _order_20(question: Question) -> Plan:
    t = _long_cycles(question)
    return (t, _move(question, "(05)(1748)(2936)")), [(t,), (t,)]


def _three_by_three(question: Question) -> Plan:
    a, b = _move(question, "(147)(285)"), _move(question, "(036)(147)(258)")
    if question.length > 3:
        return (a, b), [(a, b)] * question.codes
    # The slices of a longer code, permuted as their first digits are: 9, 036, 147 and 258.
    return (a, b), [(a, b), (a,), (a.after(a).after(b),), (a.after(b),)]


def _order_6(question: Question) -> Plan:
    moves = _move(question, "(023)(154)"), _move(question, "(15)(23)(67)", "(14)(23)")
    return moves, [moves] * question.codes


def _asks_at_most(question: Question, codes: int, errors: str) -> bool:
    return question.codes <= codes and set(question.errors) <= set(expand_kinds(errors))


RECIPES = {
    "cycles-rotations": Recipe(
        _cycles_rotations,
        lambda q: _asks_at_most(q, 6, "paper,end-phonetic") and not q.share,
        length=3,
    ),
    "order-21": Recipe(
        _order_21,
        lambda q: _asks_at_most(q, 7, "paper,set") and not (q.share or q.no_triples),
        base=10,
        length=3,
        scarce=True,
    ),
    "order-20": Recipe(
        _order_20, lambda q: _asks_at_most(q, 8, "jump") and not q.share, base=10, length=3
    ),
    "three-by-three": Recipe(
        _three_by_three, lambda q: _asks_at_most(q, 10, "classic") and not q.share, base=10
    ),
    "fixed-digit": Recipe(_fixed_digit, lambda q: q.codes == 1 or q.share is not None),
    "order-6": Recipe(_order_6, lambda q: False, base=10, length=4),
    "cycles": Recipe(_cycles, lambda q: False),
    "rotations": Recipe(_rotations, lambda q: False, length=3),
}


def from_recipe(name: str, question: Question) -> Symmetry:
    recipe = RECIPES[name]
    with naming(f"recipe {name}"):
        if recipe.base not in (None, question.base):
            raise InputError(f"it needs base {recipe.base}")
        if recipe.length not in (None, question.length):
            raise InputError(f"it needs length {recipe.length}")
        generators, stabilisers = recipe.plan(question)
        symmetry = Symmetry(name, question.base, question.length, generators, tuple(stabilisers))
        symmetry.require_fit(question)
    return symmetry


def fitting_recipes(question: Question, seed: int = 0) -> list[Structure]:
    """The recipes that can make a family of this shape, the likeliest first."""
    fitting: list[Structure] = []
    for name in sorted(RECIPES, key=lambda name: not RECIPES[name].likely(question)):
        try:
            symmetry = from_recipe(name, question)
        except InputError:
            continue
        if seed and RECIPES[name].scarce and not (question.given or question.share):
            # No kind of error tells 2 to 9 apart, so this conjugate is as good.
            digits = (0, 1, *Random(seed).sample(range(2, 10), 8))
            symmetry = symmetry.renamed(_move(question)._replace(digits=digits))
        fitting.append(symmetry)
    return fitting


def require_known(name: str) -> None:
    with naming(f"symmetry {name:.60}"):
        known = name in ("auto", "none", *RECIPES) or (name and Path(name).exists())
    if not known:
        choices = ", ".join(("auto", "none", *RECIPES))
        raise InputError(f"unknown symmetry {name!r}: give a file, or choose from {choices}")


def named_structure(name: str, question: Question) -> Structure:
    """What `--symmetry` means by anything but `auto`: `none`, a recipe or a file."""
    require_known(name)
    if name == "none":
        return Symmetry.none(question)
    if name in RECIPES:
        return from_recipe(name, question)
    data = read_json(Path(name))
    with naming(name):
        return structure_from_json(data, question)


def named_symmetry(name: str, question: Question) -> Symmetry:
    """The same, where only a group will do."""
    structure = named_structure(name, question)
    if not isinstance(structure, Symmetry):
        raise InputError(f"{name} is a {structure.note}, and this command takes only a group")
    return structure
