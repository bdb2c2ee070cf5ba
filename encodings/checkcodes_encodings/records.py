"""The groups under which the largest known families of other bases lie, all of length 3.

A record is a recipe for one base. It names a group and the subgroups that fix the base codes, and
holds no word: a solver finds the codes each time, and a smaller question takes some of them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce

from checkcodes.kinds import PROFILES
from checkcodes.question import Question
from checkcodes_encodings import direct
from checkcodes_encodings.rings.draft import Draft, Supplier
from checkcodes_encodings.symmetries.moves import Move
from checkcodes_encodings.symmetries.symmetry import Symmetry

_FEW_CODES = 3  # the general recipes find so many sooner, from base 9 on


@dataclass(frozen=True)
class Record:
    """The group's generators a, b, c... are each "DIGITS" or "DIGITS POSITIONS", in cycles.

    `fixed_by` gives the generators of each base code's stabiliser: "a bc, b" makes two base codes,
    one fixed by a and by b after c, and one by b. Unless it is `named`, the model leaves out the
    phonetic errors, and solutions are listed until one has a naming of the digits that avoids them.
    """

    base: int
    errors: str
    codes: int
    generators: tuple[str, ...]
    fixed_by: str
    named: bool = True

    @property
    def symmetry(self) -> Symmetry:
        moves = tuple(Move.of(self.base, 3, *text.split()) for text in self.generators)
        move = dict(zip("abcdefgh", moves, strict=False))
        stabilisers = tuple(
            tuple(reduce(Move.after, map(move.__getitem__, word)) for word in words.split())
            for words in self.fixed_by.split(",")
        )
        return Symmetry(f"record-{self.base}-{self.errors}", self.base, 3, moves, stabilisers)

    def covers(self, question: Question) -> bool:
        """q codes hold all words, triples too. The smaller records hold none."""
        return (
            (question.base, question.length) == (self.base, 3)
            and (self.base < 9 or question.codes > _FEW_CODES)
            and question.codes <= self.codes
            and set(question.errors) <= set(PROFILES[self.errors])
            and not (question.no_triples and self.codes == self.base)
            and not (question.given or question.share)
        )

    def question(self) -> Question:
        errors = [kind for kind in PROFILES[self.errors] if self.named or kind != "phonetic"]
        bare = self.codes < self.base
        return Question(base=self.base, codes=self.codes, errors=errors, no_triples=bare)


RECORDS = (
    Record(8, "paper", 4, ("(0213)(4567)", "(23)(45)(67)"), "aa"),
    Record(9, "paper", 6, ("(678) (132)", "(013)(254)", "(02)(14)(35)(78) (23)"), "ab"),
    Record(11, "paper", 9, ("(0234567189A)", "() (123)"), "a, a, a"),
    Record(
        12,
        "jump",
        12,
        ("(03)(14)(25)(69)(7A)(8B)", "(012)(345)(678)(9AB)", "(069)(17A)(28B) (123)"),
        "b c, a c, a bbc, a b c, a b c",
    ),
    Record(
        12,
        "paper",
        9,
        ("(01)(24)(35)(68)(7B)(9A)", "(023)(145)(6A7)(89B)", "() (123)", "(0618)(274B)(3A59) (13)"),
        "a b d, a b d, a b d",
    ),
    Record(
        14,
        "paper",
        12,
        ("(0234567)(1AB8C9D)", "(253)(467)(89D)(ACB)", "(253)(467)(89D)(ACB) (123)"),
        "a c, a c, a bc, a bc",
    ),
    Record(
        15,
        "jump",
        15,
        (
            "(05A)(16B)(27C)(38D)(49E)",
            "(01234)(56789)(ABCDE)",
            "(5A)(6B)(7C)(8D)(9E) (13)",
            "(14)(23)(69)(78)(BE)(CD) (13)",
        ),
        "a b, a b, a b c, a b c, a b d, a b c d",
    ),
    Record(
        15, "paper", 12, ("(02345)(1789E)(6ABCD)", "(061)(2BE4A85C73D9)"), "a bbbb, a bbbb, a bbbb"
    ),
    Record(
        16,
        "paper",
        16,
        (
            "(01)(23)(45)(6C)(7D)(8E)(9F)(AB)",
            "(02)(13)(4A)(5B)(6D)(7C)(89)(EF)",
            "(0A)(1B)(24)(35)(68)(7F)(9D)(CE)",
            "(0C)(16)(27)(3D)(4F)(59)(8B)(AE)",
            "(145)(2EF)(376)(8CB)(9AD)",
            "(23)(6F)(7E)(8D)(9C)(AB) (13)",
        ),
        "e f",
        named=False,
    ),
    Record(17, "paper", 15, ("(0234567ABC18DE9FG)", "() (123)"), "a, a, a, a, a", named=False),
    Record(
        18,
        "paper",
        16,
        (
            "(023)(1AB)(456)(789)(CDE)(FGH)",
            "(047)(1CF)(258)(369)(ADG)(BEH)",
            "(24583796)(ACDGBFHE)",
        ),
        "a b, a b",
        named=False,
    ),
    Record(19, "paper", 19, ("(012ABC3DEF45G6H7I89)", "(12BEI6DHF9875A3GC4)"), "b"),
    Record(
        20,
        "paper",
        18,
        (
            "(05)(1A)(26)(37)(4B)(8G)(9I)(CF)(DH)(EJ)",
            "(0C)(18)(2D)(39)(4E)(5F)(6H)(7I)(AG)(BJ)",
            "(01234)(5A67B)(8D9EC)(FGHIJ)",
            "() (123)",
        ),
        "a b c, a b c, a b c, a b c, a b c, a b c",
        named=False,
    ),
    Record(
        22,
        "paper",
        20,
        ("(0CDEFGHIJKL)(123456789AB)", "(23596BA847)(CDFJGLKIEH)"),
        "a, a",
        named=False,
    ),
    Record(
        24,
        "paper",
        21,
        (
            "(03)(1A)(24)(57)(68)(9F)(BC)(DG)(EH)(IL)(JM)(KN)",
            "(05)(1B)(26)(37)(48)(9I)(AC)(DJ)(EK)(FL)(GM)(HN)",
            "(09)(1D)(2E)(3F)(4H)(5I)(6K)(7L)(8N)(AG)(BJ)(CM)",
            "(012)(3A4)(5B6)(7C8)(9DE)(FGH)(IJK)(LMN)",
            "(3597ILF)(46E8KNH)(ABDCJMG)",
            "() (123)",
        ),
        "a b c d",
        named=False,
    ),
    Record(
        26,
        "paper",
        24,
        (
            "(0A2BCDEF3G4H5)(1JKL6MNOP789I)",
            "(1JLOKM98P67N)(2C3BE5HGD4FA)",
            "(1KP)(2ED)(3HF)(4C5)(6JM)(7L9)(8NO)(ABG) (123)",
        ),
        "a c, a bbbbc",
        named=False,
    ),
    Record(
        32,
        "paper",
        32,
        (
            "(01)(2A)(3B)(4G)(5L)(6M)(7N)(8S)(9V)(CD)(EF)(HI)(JK)(OP)(QR)(TU)",
            "(0A)(12)(3D)(4E)(5M)(6L)(7P)(8R)(9T)(BC)(FG)(HJ)(IK)(NO)(QS)(UV)",
            "(0B)(13)(2D)(4J)(57)(6O)(8V)(9S)(AC)(EH)(FI)(GK)(LN)(MP)(QT)(RU)",
            "(0E)(1F)(2G)(3I)(4A)(5R)(6S)(7U)(8M)(9O)(BH)(CJ)(DK)(LQ)(NT)(PV)",
            "(0L)(15)(2M)(37)(4S)(6A)(8G)(9J)(BN)(CO)(DP)(EQ)(FR)(HT)(IU)(KV)",
            "(1ABEL34NIS5DJTUV8M2CHQ7K9RPGOF6)",
        ),
        "f",
        named=False,
    ),
    Record(
        34,
        "paper",
        32,
        ("(06LMNOPQRSTU78VWX)(1BCDEF29GH345IJKA)", "(1CGH5EJ3KI92D4BF)(6MST8OWUXVRQN7LP)"),
        "a, a",
        named=False,
    ),
)


def drafts(question: Question, supplier: Supplier) -> Iterator[Draft]:
    for record in RECORDS:
        if record.covers(question):
            symmetry = record.symmetry
            formulation = direct.formulate(record.question(), symmetry)
            for solution in supplier.solutions(formulation.model):
                yield Draft(symmetry.name, str(symmetry), formulation.decode(solution), symmetry)
