import runpy

from checkcodes.files import load
from checkcodes.verifier import verify
from places import ROOT

SCRIPT = ROOT / "docs" / "phonetic.py"


def test_the_local_search_saves_a_classic_code_with_the_misses_that_it_reports(tmp_path, capsys):
    script = runpy.run_path(str(SCRIPT))
    script["main"](seed=2, steps=2, path=tmp_path / "code.json")
    family = load(tmp_path / "code.json")
    missed = verify(family, "phonetic").codes[0].missed["phonetic"]
    assert verify(family, "classic").ok and missed <= script["MOST"]
    assert capsys.readouterr().out.endswith(f" {missed} phonetic misses\n")
    assert set(script["TURN"].apply(family.codes[0])) == set(family.codes[0])


def test_the_archived_code_has_two_phonetic_misses():
    family = load(SCRIPT.parents[1] / "proofs/length4-two-phonetic-misses/family.json")
    missed = verify(family, "classic,phonetic").codes[0].missed
    assert missed == {"single": 0, "transposition": 0, "twin": 0, "phonetic": 2}
