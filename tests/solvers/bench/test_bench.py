import csv
import json
import os
from dataclasses import replace

import pytest

from checkcodes import Question
from checkcodes.exceptions import InternalError
from checkcodes_encodings.recipes import named_structure
from mock_solvers import mock
from places import SAMPLES
from solvers.bench import overhead, runs
from solvers.bench.overhead import PROBES, Probe, ProbeRun, overhead_runs, ratios
from solvers.bench.process import Process, run_python
from solvers.bench.rows import Results, Row
from solvers.bench.runs import Configuration, Instance, SearchRun
from solvers.bench.suites import SUITES
from solvers.bench.summary import comparable, disagreements, mishaps, summarise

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


def test_any_kind_of_structure_is_taken_by_name_or_from_a_file(cli, tmp_path):
    quotient = named_structure("quotient", Question(codes=1, errors="classic"))
    (tmp_path / "q.json").write_text(json.dumps(quotient.to_json()))
    ways = ["--errors", "classic", "--symmetry", "quotient,q.json,cycles"]
    rows = cli(*SMALL.split(), *ways, "--seeds", 1).json["rows"]
    assert sorted((row["symmetry"].split()[0], row["status"]) for row in rows) == [
        (name, "found") for name in ("cycles", "q.json", "quotient")
    ]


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


def test_a_file_of_the_user_does_not_stand_in_for_the_package(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "solvers.py").touch()
    run = SearchRun("e", Instance("i", Question(codes=1)), Configuration("pysat"), 0)
    assert run.measure(60).status == "found"


def test_an_answer_is_verified_again(monkeypatch):
    answer = json.dumps({"status": "found", "codes": [["000"]]})
    monkeypatch.setattr(runs, "run_python", lambda *_: Process(0, answer, 1.0, 1.0))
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


def test_every_probe_has_a_name_of_its_own_and_a_reference():
    names = [probe.name for probe in PROBES]
    assert len(names) == len(set(names))
    assert {probe.reference for probe in PROBES} <= set(names)


@pytest.mark.parametrize(
    ("source", "cause"),
    [("exit('no luck')", "exit code 1: no luck"), ("while 1: pass", "no end after 2 s")],
)
def test_a_probe_that_fails_says_why_and_gives_no_ratio(monkeypatch, source, cause):
    monkeypatch.setattr(overhead, "PATIENCE", 2 if "while" in source else 100)
    row = ProbeRun(Probe("commands", "p", "p", ("-c", source)), 0).measure(10)
    assert (mishaps([row]), list(ratios([row]))) == ([f"p, p: {cause}"], [])


@pytest.mark.parametrize("sampled", [False, True])
def test_a_process_is_measured_with_or_without_wait4(monkeypatch, sampled):
    if sampled:
        monkeypatch.delattr(os, "wait4")
    ticks = []
    source = "import time; held = b'x' * 2**28; time.sleep(0.5); print('said'); exit(3)"
    process = run_python(["-c", source], lambda: ticks.append(None))
    assert (process.code, process.output) == (3, "said")
    assert process.peak_mb > 256 and len(ticks) > 1


@pytest.mark.needs("cadical")
def test_outside_solvers_join_and_only_a_proof_counts(cli):
    commands = ["cadical", mock("lies-unsat"), mock("crashes")]
    flags = [word for command in commands for word in ("--engine-command", command)]
    question = ["--base", 5, "--errors", "jump", "--symmetry", "none"]
    run = cli(*SMALL.split(), *question, "--seeds", 1, *flags)
    statuses = {row["configuration"].partition(", ")[0]: row["status"] for row in run.json["rows"]}
    assert statuses == {
        "pysat cadical pairwise": "impossible",
        "outside `cadical` pairwise": "impossible",
        **{f"outside `{command}` pairwise": "unknown" for command in commands[1:]},
    }
    assert "its proof fails" in run.err and "crashed with signal" in run.err


def test_an_outside_solver_joins_a_suite_on_the_instances_of_the_others():
    way = Configuration("outside", engine_command="cadical")
    keys = [run.key for run in SUITES["quick"].joined_by([way]).runs(0)]
    joined = sorted(key[:2] for key in keys if key[2] == str(way))
    assert joined == sorted({key[:2] for key in keys if key[0] == "solvers"}) != []


def test_a_portfolio_is_named_by_its_engine():
    ways = [Configuration("portfolio", engine=engine) for engine in ("cadical", "kissat")]
    assert [str(way).partition(",")[0] for way in ways] == [
        "portfolio",
        "portfolio kissat pairwise",
    ]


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
        ("--engine-command no-such-solver", "cannot run no-such-solver"),
        ("--solver outside", "unknown solver"),
        ("--seeds 0", "--seeds"),
        ("--cutoff 0", "--cutoff"),
        ("--questions q.txt", "q.txt, line 2"),
    ],
)
def test_bad_input_is_refused_before_any_run(cli, tmp_path, flags, cause):
    (tmp_path / "q.txt").write_text("--codes 4\n--codes many\n")
    assert cli("bench", "--out", "b", *flags.split()).refused(cause)
    assert not (tmp_path / "b").exists()
