import pytest

from checkcodes import Family, load, save
from checkcodes.tables import family_text, tables_of

PAPER, VERHOEFF = load("paper"), load("verhoeff")


def table(code):
    return "".join(" ".join(row) + "\n" for row in tables_of(tuple(code), 10)[""])


def test_a_good_family_passes(cli):
    run = cli("verify", "paper")
    assert run.code == 0
    assert run.out.endswith("OK: no error is missed (paper), and no word is shared.\n")


def test_a_document_that_prints_its_tables_twice(cli, tmp_path):
    bodies = (
        table(c).replace(" ", "&").replace("\n", "\\\\\n") for c in VERHOEFF.codes + PAPER.codes
    )
    tables = "".join(f"\\begin{{tabular}}{{cccccccccc}}\n{b}\\end{{tabular}}\n" for b in bodies)
    (tmp_path / "paper.tex").write_text(f"\\begin{{document}}\n{tables * 2}\\end{{document}}")
    run = cli("verify", "paper.tex", "--json")
    missed = [{k: n for k, n in code["missed"].items() if n} for code in run.json["codes"]]
    assert missed == [{"triple": 45, "cyclic": 16, "permutation": 16}, {}, {}, {}]
    assert run.json["codes"][0]["examples"]["triple"] == ["000", "111"]
    assert (run.code, run.json["ok"], run.json["shared_words"]) == (1, False, 35)
    assert run.json["shared_examples"]["031"] == [1, 3]
    assert run.err.count("counts once") == len(run.json["notes"]) == 4


def test_the_same_table_in_two_files_is_shared(cli, tmp_path):
    (tmp_path / "b.txt").write_text(table(PAPER.codes[1]))
    run = cli("verify", "paper", "b.txt")
    assert run.code == 1
    assert "Shared words: 100" in run.out
    assert "Codes 2 and 4 are the same." in run.out


def test_errors_come_from_the_flag_or_else_from_every_file(cli):
    assert cli("verify", "verhoeff").code == 0
    assert cli("verify", "verhoeff", "paper", "--json").json["codes"][0]["missed"]["triple"] == 45
    assert "Code 2 misses set: 588 and 855\n" in cli("verify", "paper", "--errors", "set").out


def test_one_word_may_be_shared(cli, tmp_path):
    codes = [[f"{a}{b}{(a + n * b) % 3}" for a in range(3) for b in range(3)] for n in (1, 2)]
    save(Family(3, 3, codes), tmp_path / "three.json")
    run = cli("verify", "three.json", "--errors", "single", "--share", "000")
    assert run.code == 1
    assert "000 is in codes 1 and 2, as allowed" in run.out
    assert "101 is in codes 1 and 2\n" in run.out


def test_a_typo_is_pointed_out(cli):
    text = table("275" if word == "215" else word for word in PAPER.codes[1])
    for entry in ("middle", "last"):
        run = cli("verify", "-", "--entry", entry, stdin=text)
        assert run.code == 1
        assert run.out.count("Likely typo") == 1
        assert "row 2, column 5 holds 7" in run.out
        assert "1 would fit" in run.out


def test_a_table_of_last_digits_is_recognised(cli):
    text = table(w[0] + w[2] + w[1] for w in load("ten").codes[0])
    flags = ["--errors", "classic"]
    run = cli("verify", "-", *flags, stdin=text)
    assert run.code == 1
    assert "try --entry last" in run.out
    assert cli("verify", "-", *flags, "--entry", "last", stdin=text).code == 0
    assert "--entry" not in cli("verify", "-", stdin=family_text(VERHOEFF)).out


@pytest.mark.parametrize(
    ("arguments", "causes"),
    [
        (["paper", "part.json"], ["part.json: code 1 is not a full code", "99 words"]),
        (["paper", "binary.json"], ["binary.json has base 2"]),
        (["missing.csv"], ["missing.csv", "verhoeff"]),
        (["."], ["directory"]),
        (["paper", "--errors", "swap"], ["swap", "transposition"]),
        (["paper", "--share", "99"], ["'99' is not a word"]),
        (["paper", "--entry", "first"], ["middle"]),
    ],
)
def test_bad_input(cli, tmp_path, arguments, causes):
    save(Family(10, 3, [PAPER.codes[0][1:]]), tmp_path / "part.json")
    save(Family(2, 3, [["000", "011", "101", "110"]]), tmp_path / "binary.json")
    assert cli("verify", *arguments).refused(*causes)
