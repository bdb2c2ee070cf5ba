import csv
import json
from dataclasses import replace

import pytest

from checkcodes import Question
from checkcodes.exceptions import InternalError
from places import SAMPLES
from solvers.bench import runs
from solvers.bench.overhead import overhead_runs, ratios
from solvers.bench.rows import Results, Row
from solvers.bench.runs import Configuration, Instance, Process, SearchRun
from solvers.bench.suites import SUITES
from solvers.bench.summary import comparable, disagreements, summarise

SAMPLE = SAMPLES / "bench-1.json"
SMALL = "bench --out b --codes 1 --solver pysat --json"
FOUND = Row("e", "i", "one way", 0, "found", 1.0, 20.0, "cycles")


def test_own_questions_are_measured_phase_by_phase(cli, tmp_path):
    (tmp_path / "q.txt").write_text("# two\n--codes 7\n\n--base 5 --errors jump\n", "utf-8-sig")
    run = cli("bench", "--out", "b", "--questions", "q.txt", "--solver", "pysat,z3", "--seeds", 1)
    assert (run.code, "par2" in run.out) == (0, True)
    rows = list(csv.DictReader((tmp_path / "b/results.csv").read_text().splitlines()))
    assert sorted(row["status"] for row in rows) == ["found", "found", "impossible", "impossible"]
    for row in rows:
        phases = [float(row[f"{phase}_seconds"]) for phase in ("import", "encode", "solve")]
        assert 0 < sum(phases) < float(row["seconds"])
        assert int(row["variables"]) > 0 < float(row["peak_mb"])
    assert (tmp_path / "b/cactus.png").read_bytes().startswith(b"\x89PNG")


def test_a_benchmark_resumes_under_the_same_conditions_only(cli):
    first = cli(*SMALL.split(), "--seeds", 1).json["rows"]
    stopped = cli(*SMALL.split(), "--seeds", 3, "--time-limit", 0.001)
    assert (stopped.code, stopped.json["rows"], stopped.json["runs_left"]) == (3, first, 2)
    resumed = cli(*SMALL.split(), "--seeds", 3).json["rows"]
    assert (resumed[:1], [row["seed"] for row in resumed]) == (first, [0, 1, 2])
    assert cli(*SMALL.split(), "--cutoff", 7).refused("cutoff")


def test_runs_of_another_version_are_shown_but_not_added_to(cli, tmp_path):
    (tmp_path / "b").mkdir()
    (tmp_path / "b/results.json").write_text(SAMPLE.read_text().replace('"0.1.0"', '"0.0.1"'))
    command = ["bench", "--out", "b", "--base", 5, "--codes", 1, "--errors", "jump"]
    shown = cli(*command, "--solver", "pysat,z3", "--seeds", 1, "--json")
    assert (shown.code, len(shown.json["rows"]), "changed since" in shown.err) == (0, 2, True)
    assert cli(*command).refused("versions", "another --out")


def test_an_edited_symmetry_file_is_another_configuration(tmp_path):
    way = Configuration("pysat", symmetry=str(tmp_path / "s.json"))
    (tmp_path / "s.json").write_text("one group")
    before = str(way)
    (tmp_path / "s.json").write_text("another")
    assert str(way) != before


def test_configurations_are_compared_on_the_runs_that_all_have_made():
    both = [FOUND, replace(FOUND, configuration="another")]
    assert comparable([*both, replace(FOUND, seed=1), replace(FOUND, instance="j")]) == both


def test_a_timeout_is_shown_as_one(cli):
    run = cli(
        "bench", "--out", "b", "--codes", 8, "--solver", "pysat", "--seeds", 1, "--cutoff", 0.3
    )
    assert "timeout  timeout  timeout  0.6" in run.out


def test_the_summary_follows_its_definitions():
    rows = [FOUND, replace(FOUND, seconds=3.0), replace(FOUND, status="timeout", seconds=10.1)]
    (summary,) = summarise(rows, 10, "configuration")
    assert [summary[key] for key in ("solved", "median", "min", "max", "par2")] == [
        2,
        3,
        1,
        None,
        8,
    ]


@pytest.mark.parametrize(
    ("status", "symmetry", "conflicts"),
    [
        ("impossible", "none", 1),
        ("impossible-under-symmetry", "cycles", 1),
        ("impossible-under-symmetry", "order-21", 0),
        ("timeout", "cycles", 0),
    ],
)
def test_a_refutation_of_what_was_found_is_a_disagreement(status, symmetry, conflicts):
    other = replace(FOUND, configuration="another", status=status, symmetry=symmetry)
    assert len(list(disagreements([FOUND, other]))) == conflicts


def test_a_disagreement_fails_the_run(cli, tmp_path):
    assert cli(*SMALL.split(), "--seeds", 1).code == 0
    results = Results.read(tmp_path / "b/results.json")
    results.rows.append(replace(results.rows[0], configuration="=liar", status="impossible"))
    results.write(tmp_path / "b")
    run = cli(*SMALL.split(), "--seeds", 1)
    assert (run.code, "SOLVERS DISAGREE" in run.err) == (1, True)
    assert ",'=liar," in (tmp_path / "b/results.csv").read_text()


def test_an_answer_is_verified_again(monkeypatch):
    answer = json.dumps({"status": "found", "codes": [["000"]]})
    monkeypatch.setattr(runs, "run_python", lambda arguments: Process(0, answer, 1.0, 1.0))
    with pytest.raises(InternalError, match="not a full code"):
        SearchRun("e", Instance("i", Question(codes=1)), Configuration("pysat"), 0).measure(1)


@pytest.mark.parametrize("name", SUITES)
def test_a_suite_finishes_each_seed_before_the_next(name):
    keys = [run.key for run in SUITES[name].schedule(2)]
    assert len(keys) == len(set(keys))
    assert [key[3] for key in keys] == sorted(key[3] for key in keys)


def test_overhead_is_set_against_its_reference():
    wanted = ("bare Python", "--help", "encode base 10, length 3", "encode base 36, length 3")
    rows = [run.measure(10) for run in overhead_runs(0) if run.key[1] in wanted]
    references = {ratio["probe"]: ratio["reference"] for ratio in ratios(rows)}
    assert references == dict(zip(wanted, [wanted[0]] * 2 + [wanted[2]] * 2, strict=True))


def test_stored_results_open_whole():
    assert Results.read(SAMPLE).to_json() == json.loads(SAMPLE.read_text())


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--suite slow", "quick"),
        ("--suite quick --codes 4", "leave it out"),
        ("--suite quick --base 10", "leave it out"),
        ("--solver pysat,x", "unknown solver"),
        ("--codes 8 --symmetry order-21", "makes 7"),
        ("--seeds 0", "--seeds"),
        ("--cutoff 0", "--cutoff"),
        ("--questions q.txt", "q.txt, line 2"),
    ],
)
def test_bad_input_is_refused_before_any_run(cli, tmp_path, flags, cause):
    (tmp_path / "q.txt").write_text("--codes 4\n--codes many\n")
    assert cli("bench", "--out", "b", *flags.split()).refused(cause)
    assert not (tmp_path / "b").exists()
