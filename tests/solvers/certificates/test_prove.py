"""`prove`, `export`, `import` and the archive, as a user runs them."""

import json
import lzma
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from checkcodes import Question, load, verify
from dask_cluster import cluster_in, wait_for
from places import ROOT, SAMPLES
from solvers.certificates import archive, checking, entries, prover
from solvers.certificates.checkpoint import Checkpoint
from solvers.certificates.cubes import Split
from solvers.certificates.folder import Pair
from solvers.certificates.formula import Cnf, Goal
from solvers.cli import main

PROOFS = ROOT / "proofs"
NO = ("--base", 5, "--codes", 1, "--errors", "jump")
SLOWER_NO = ("--base", 6, "--codes", 1, "--errors", "jump", "--no-symmetry-breaking")
YES = ("--base", 4, "--codes", 2, "--errors", "classic")


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def claim_in(folder):
    return json.loads((folder / "claim.json").read_text())


def test_a_refutation(cli, tmp_path):
    run = cli("prove", *NO, "--out", "new/no", "--json")
    assert (run.code, run.json["status"]) == (0, "impossible")
    folder = tmp_path / "new/no"
    assert names(folder.parent) == ["no"]
    assert names(folder) == [
        *("SHA256SUMS", "claim.json", "formula.cnf.xz", "formula.drat.xz"),
        *("solver.log", "variables.json.xz"),
    ]
    formula = lzma.decompress((folder / "formula.cnf.xz").read_bytes())
    assert formula.startswith(b"c checkcodes prove --base 5 --codes 1 --errors jump --out new/no")
    assert claim_in(folder)["symmetry_breaking"][0]["step"] == "relabel-digits"
    assert cli("recheck", folder).code == 0


def test_a_refutation_under_a_symmetry_says_so(cli, tmp_path):
    group = {"format": "checkcodes-symmetry/1", "generators": ["(0123)"]}
    (tmp_path / "group.json").write_text(json.dumps(group))
    run = cli("prove", *YES, "--symmetry", "group.json", "--out", "no")
    assert run.code == 0 and run.out.startswith("impossible-under-symmetry")
    assert "symmetry_breaking" not in claim_in(tmp_path / "no")
    (tmp_path / "group.json").unlink()
    assert "each code is fixed by (0123)" in cli("recheck", "no").out


def test_a_solution_replaces_the_earlier_certificate(cli, tmp_path):
    assert cli("prove", *NO, "--out", "here", "--cubes", 2, "--engine", "glucose").code == 0
    run = cli("prove", *YES, "--out", "here", "--workers", 2, "--json")
    assert (run.code, run.json["status"], len(run.json["codes"])) == (1, "found", 2)
    assert names(tmp_path) == ["here"]
    assert names(tmp_path / "here") == ["SHA256SUMS", "claim.json", "family.json"]
    assert verify(load(tmp_path / "here/family.json")).ok


def test_a_family_that_is_not_the_only_one(cli, tmp_path):
    cli("prove", *YES, "--out", "first")
    run = cli("prove", *YES, "--only", "first/family.json", "--out", "second")
    assert run.code == 1 and "another family" in run.out
    assert load(tmp_path / "first/family.json") != load(tmp_path / "second/family.json")
    assert "unique" not in claim_in(tmp_path / "second")


def test_second_opinions_are_recorded_as_uncertified(cli, tmp_path):
    assert cli("prove", *NO, "--second-opinion", "cpsat,z3", "--out", "no").code == 0
    opinions = claim_in(tmp_path / "no")["second_opinions"]
    found = [(opinion["solver"], opinion["answer"], opinion["certified"]) for opinion in opinions]
    assert found == [("cpsat", "refuted", False), ("z3", "refuted", False)]
    assert cli("recheck", "no").code == 0


def test_time_runs_out_and_leaves_nothing(cli, tmp_path):
    run = cli("prove", "--codes", 8, "--time-limit", 1, "--out", "open", "--json")
    assert (run.code, run.json["status"], names(tmp_path)) == (3, "unknown", [])


def test_hard_cubes_are_split_again(cli, tmp_path):
    run = cli("prove", *SLOWER_NO, "--conflicts", 1500, "--workers", 2, "--cubes", 1, "--out", "no")
    assert run.code == 0 and len(claim_in(tmp_path / "no")["cubes"]) > 2


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_goes_on_where_it_was(cli, tmp_path, stop):
    arguments = ("prove", *SLOWER_NO, "--cubes", 20, "--out", "no", "--json")
    command = [sys.executable, "-m", "solvers", *map(str, arguments)]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as process:
        wait_for(lambda: len(list(tmp_path.glob(".no.cubes/[!.]*.json"))) > 3)
        process.send_signal(stop)
    assert names(tmp_path) == [".no.cubes"]
    min(tmp_path.glob(".no.cubes/[!.]*.drat.xz")).write_bytes(b"damaged")
    run = cli(*arguments)
    assert run.code == 0 and 2 <= run.json["cubes_reused"] < run.json["cubes"]
    assert names(tmp_path) == ["no"]


def test_a_checkpoint_serves_only_its_own_formula(tmp_path):
    shutil.copytree(SAMPLES / "cubes-1", tmp_path / ".out.cubes")
    ours, other = (Checkpoint(tmp_path / "out", Cnf.of(2, [(1, n)])) for n in (2, -2))
    assert other.load(()) is None
    other.discard()
    assert ours.load(()) == Split([(1,), (-1,)])
    assert ours.load((1,)) == Pair(b"formula", b"proof", "log")


def test_cubes_on_a_cluster(cli, tmp_path):
    (tmp_path / "dask").mkdir()
    with cluster_in(tmp_path / "dask") as cluster:
        cluster.add_worker()
        flags = ("--cubes", 3, "--conflicts", 1500, "--scheduler", cluster.address)
        run = cli("prove", *SLOWER_NO, *flags, "--out", "no", "--json")
    assert (run.code, run.json["status"]) == (0, "impossible") and run.json["cubes"] >= 3
    assert cli("recheck", "no").code == 0


def test_a_faulty_encoding_is_an_internal_error_and_no_certificate(tmp_path, monkeypatch, capsys):
    def overconstrain(model, question, holds):
        for digit in "0123":
            model.add_clause(-holds[0]["00" + digit])

    monkeypatch.setattr("solvers.certificates.formula._add_counting", overconstrain)
    assert main(["prove", *map(str, YES), "--out", str(tmp_path / "no")]) == 70
    assert "does not follow" in capsys.readouterr().err and names(tmp_path) == []


def test_a_crashed_solver_is_no_verdict(tmp_path, monkeypatch):
    monkeypatch.setattr(prover.Conquer, "__call__", lambda self, emit: os._exit(9))
    outcome = prover.prove(Goal(Question(base=4)), tmp_path / "no", "")
    assert outcome.claim is None and "code 9" in outcome.reason and names(tmp_path) == []


def test_a_line_break_in_the_command_stays_in_its_comment(tmp_path):
    outcome = prover.prove(Goal(Question(base=3)), tmp_path / "no", "prove \n1 0\né")
    assert outcome.claim.status == "impossible"


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--engine", "kissat"], "no proof"),
        (["--encoding", "chain"], "direct"),
        (["--symmetry", "auto"], "not auto"),
        (["--second-opinion", "oracle"], "cpsat, z3"),
        (["--cubes", "0"], "number of cubes"),
        (["--codes", "2", "--only", "paper"], "does not answer"),
        (["--only", "paper", "--symmetry", "cycles"], "takes no --symmetry"),
        (["--out", "mine"], "notes.txt"),
        (["--out", "mine/notes.txt"], "not a folder"),
    ],
)
def test_bad_usage(tmp_path, monkeypatch, capsys, flags, cause):
    monkeypatch.chdir(tmp_path)
    Path("mine").mkdir()
    Path("mine/notes.txt").write_text("keep")
    assert main(["prove", "--out", "no", *flags]) == 2
    assert cause in capsys.readouterr().err
    assert names(tmp_path) == ["mine"] and Path("mine/notes.txt").read_text() == "keep"


# Outside solvers


@pytest.fixture
def cadical(tmp_path):
    if not shutil.which("cadical"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no cadical on the PATH")

    def solve(*arguments):
        with (tmp_path / "answer.txt").open("w") as out:
            return subprocess.run(["cadical", *arguments], cwd=tmp_path, stdout=out).returncode

    return solve


def test_cadical_finds_a_family(cli, cadical, tmp_path):
    assert cli("export", "--codes", 7, "--symmetry", "order-21", "--out", "f.cnf").code == 0
    assert cadical("f.cnf") == 10
    run = cli("import", "f.cnf", "answer.txt", "--out", "seven.json", "--json")
    assert (run.code, run.json["status"]) == (0, "found")
    family = load(tmp_path / "seven.json")
    assert len(family.codes) == 7 and verify(family, "paper").ok


@pytest.mark.parametrize(
    ("question", "flags"),
    [(SLOWER_NO, []), (SLOWER_NO, ["--no-binary"]), (("--base", 2, "--no-triples"), [])],
)
def test_cadical_refutes(cli, cadical, tmp_path, question, flags):
    (tmp_path / "f.cnf").write_text(cli("export", *question).out)
    assert cadical(*flags, "f.cnf", "f.drat") == 20
    run = cli("import", "f.cnf", "f.drat", "--log", "answer.txt", "--out", "no", "--json")
    assert (run.code, run.json["status"]) == (0, "impossible")
    assert "s UNSATISFIABLE" in (tmp_path / "no/solver.log").read_text()
    assert cli("recheck", "no").code == 0


@pytest.mark.parametrize(
    ("answer", "code", "said"),
    [
        (b"s SATISFIABLE\nv 1 -2 3 0\n", 1, "verifier rejects"),
        (b"s SATISFIABLE\nv 1 -1 0\n", 1, "contradicts"),
        (b"0\n", 1, "rejects the proof"),
        (b"a\x02\x00a\x04", 1, "rejects the proof"),
        (b"c out of time\ns UNKNOWN\n", 3, "gave up"),
        (b"s UNSATISFIABLE\n", 2, "no proof"),
        (b"s SATISFIABLE\n", 2, "no lines"),
        (b"s SATISFIABLE\nv 1 x 0\n", 2, "no literal"),
        (b"s SATISFIABLE\ns UNSATISFIABLE\n", 2, "more than one"),
        (b"hello\n", 2, "neither"),
        (b"\x89PNG\x00", 2, "neither"),
        (b"", 2, "empty"),
    ],
)
def test_answers_that_are_no_result(tmp_path, capsys, answer, code, said):
    (tmp_path / "answer").write_bytes(answer)
    arguments = [SAMPLES / "export-1.cnf", tmp_path / "answer", "--out", tmp_path / "out"]
    assert main(["import", *map(str, arguments)]) == code
    assert said in "".join(capsys.readouterr()) and names(tmp_path) == ["answer"]


def test_the_frozen_export_takes_a_model_in_either_style(cli, tmp_path):
    model = " ".join(str(9 * a + 3 * b + (a + b) % 3 + 1) for a in range(3) for b in range(3))
    for text in (f"c hi\r\ns SATISFIABLE\r\nv {model}\r\nv 0\r\n", f"SAT\n{model} 0\n"):
        (tmp_path / "answer").write_text(text)
        run = cli("import", SAMPLES / "export-1.cnf", "answer", "--json")
        assert run.code == 0 and run.json["codes"][0][:4] == ["000", "011", "022", "101"]


def test_an_edited_export_is_audited(cli, tmp_path):
    lines = (SAMPLES / "export-1.cnf").read_text().splitlines()
    (tmp_path / "f.cnf").write_text("\n".join([*lines[:-2], "1 0", "-1 0", ""]))
    (tmp_path / "f.drat").write_text("0\n")
    run = cli("import", "f.cnf", "f.drat", "--out", "no")
    assert run.code == 1 and "does not follow" in run.out and not (tmp_path / "no").exists()
    (tmp_path / "f.cnf").write_text("p cnf 1 1\n1 0\n")
    assert cli("import", "f.cnf", "f.drat", "--out", "no").refused("checkcodes export")


# The archive. Its proofs are left to `make check-proofs`.


def test_the_archive_holds_every_entry_and_lists_every_folder():
    folders = {path.name for path in PROOFS.iterdir() if path.is_dir()}
    unarchived = {path.name.removesuffix(".claim.json") for path in PROOFS.glob("*.claim.json")}
    assert set(entries.COMMANDS) <= folders | unarchived
    page = (PROOFS / "README.md").read_text()
    assert all(f"[{name}]({name}/)" in page for name in folders)
    assert sum(path.stat().st_size for path in PROOFS.rglob("*")) < archive.MAX_ARCHIVE_BYTES


@pytest.mark.parametrize("profile", ["classic", "jump", "paper"])
@pytest.mark.parametrize("base", range(2, 8))
def test_the_archive_settles_each_small_base(base, profile):
    claims = [checking.claim_in(folder) for folder in PROOFS.glob(f"base{base}-{profile}-*")]
    for claim in claims:
        asked = Question(base=base, codes=claim.question.codes, errors=profile)
        assert checking.question_of(claim) == asked
    codes = {claim.status: claim.question.codes for claim in claims}
    assert codes["impossible"] == codes.get("found", 0) + 1


def test_regenerating_named_entries(tmp_path, monkeypatch):
    monkeypatch.setitem(entries.COMMANDS, "printed", "keep paper")
    monkeypatch.setitem(entries.SECTIONS, "Kept", {"printed": "keep paper"})
    assert archive.main([str(tmp_path), "base4-jump-4", "printed"]) == 0
    monkeypatch.setattr(archive, "MAX_ENTRY_BYTES", 100)
    assert archive.main([str(tmp_path), "base3-jump-no-1"]) == 0
    page = (tmp_path / "README.md").read_text()
    assert "There is a family of 4 disjoint codes of base 4" in page and "[printed]" in page
    assert "**not archived**; to check it, run `checkcodes prove --base 3" in page
    assert not (tmp_path / "base3-jump-no-1").exists()
    assert archive.main([str(tmp_path), "base99"]) == 2


def test_an_entry_that_is_false_fails_the_archive(tmp_path, monkeypatch):
    monkeypatch.setitem(entries.COMMANDS, "false", "prove --base 4 --errors classic")
    assert archive.main([str(tmp_path), "false"]) == 1
    assert not (tmp_path / "README.md").exists()


@pytest.mark.skipif(not shutil.which("drat-trim"), reason="no drat-trim on the PATH")
def test_the_manuals_recipe_for_drat_trim():
    manual = (PROOFS.parent / "docs/certificates.md").read_text()
    script = manual.partition("```sh\n")[2].partition("```")[0]
    run = subprocess.run(["sh", "-c", script], cwd=SAMPLES / "certificate-1", capture_output=True)
    assert (run.returncode, run.stdout.count(b"s VERIFIED")) == (0, 3)
