import json

from checkcodes import Family, load, verify
from checkcodes_encodings.symmetries.moves import Move
from solvers.cli import main


def test_every_solver_regenerates_the_printed_tables(cli, tmp_path):
    run = cli("reproduce", "--out", "made/here", "--json")
    assert (run.code, run.json["ok"]) == (0, True)
    for solver in ("cpsat", "pysat", "z3"):
        family = load(tmp_path / "made/here" / f"{solver}.json")
        assert (family, family.notes["solver"]) == (load("paper"), solver)
        fresh = load(tmp_path / "made/here" / f"{solver}-from-nothing.json")
        assert (verify(fresh).ok, len(fresh.codes)) == (True, 3)
        assert fresh != family


def test_it_ends_with_the_table_of_claims(cli):
    lines = cli("reproduce", "--solver", "pysat").out.splitlines()
    assert ["claim", "paper", "ours", "solver", "seconds"] in map(str.split, lines)
    assert lines[-1].startswith("Everything agrees")


def test_a_misprinted_table_is_noticed(monkeypatch, capsys, tmp_path):
    a, b, c = load("paper").codes
    distinct = [word for word in b if len(set(word)) == 3]
    misprint = [*set(b) - {distinct[0]}, *Move.of(10, 3, positions="(13)").apply(distinct[:1])]
    printed = {"paper": Family(10, 3, [a, misprint, c]), "verhoeff": load("verhoeff")}
    monkeypatch.setattr("solvers.cli.reproduce.load", printed.get)
    assert main(["reproduce", "--solver", "pysat", "--json", "--out", str(tmp_path)]) == 1
    rows = {row["claim"]: row for row in json.loads(capsys.readouterr().out)["claims"]}
    assert rows["(a) (b) (c) from the skeleton"]["ours"] == "other tables"
    assert not rows["(a) is (b) rotated left"]["ok"]
    assert load(tmp_path / "pysat.json").codes[1] == b  # so the solver never saw the answer


def test_running_out_of_time_is_undecided(cli):
    run = cli("reproduce", "--time-limit", 0.001)
    assert (run.code, "0 differ and 6 are undecided" in run.out) == (3, True)
    assert "time limit of 0.001 s" in run.err


def test_a_folder_that_cannot_be_made_is_refused(cli, tmp_path):
    (tmp_path / "file").touch()
    assert cli("reproduce", "--out", "file/below").refused("file/below")
