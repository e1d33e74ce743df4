"""Errors, warnings, progress, Ctrl-C, and finding the tool."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import agentepi

posix_only = pytest.mark.skipif(os.name != "posix", reason="It needs signals or a shell script.")

ENDLESS = """
import agentepi
agentepi.run("boarding-school", replicates=10_000_000, threads=1, out="long", progress=lambda _: print(flush=True))
"""


def test_bad_input_names_every_problem_and_no_temporary_file(town):
    town["disease"] = {"r0": -1, "infectous": 4}
    with pytest.raises(agentepi.BadInputError) as refusal:
        agentepi.run(town)
    assert 'scenario: unknown key "disease.infectous". Did you mean "infectious"?' in str(refusal.value).splitlines()
    assert "r0" in str(refusal.value)


def test_a_bad_cell_is_named_by_its_row():
    cases = pd.DataFrame({"day": range(30), "new_cases": [5] * 7 + ["many"] + [5] * 22})
    with pytest.raises(agentepi.BadInputError, match=r"^data frame \(data\), iloc\[7\]: .*many"):
        agentepi.rt(cases, column="new_cases", si_mean=4, si_sd=2)


def test_a_data_frame_in_a_scenario_is_named_by_its_key(town):
    town["population"] = {"regions": pd.DataFrame({"name": ["a", "b"], "population": [5, -5]})}
    with pytest.raises(agentepi.BadInputError, match=r"^data frame \(regions\), iloc\[1\]: "):
        agentepi.solve(town, out="my results/1")


def test_a_misspelt_option_is_refused():
    with pytest.raises(agentepi.BadInputError, match="--replicates"):
        agentepi.run("boarding-school", replicats=3)


def test_warnings_point_to_the_callers_line():
    with pytest.warns(agentepi.AgentEpiWarning, match="--si-mean has no effect") as caught:
        result = agentepi.rt([50] * 30, method="deaths", daily=True, si_mean=4, report=False)
    assert {warning.filename for warning in caught} == {__file__}
    assert result.warnings == [str(warning.message) for warning in caught]


def test_progress_rises_to_one():
    shares = []
    agentepi.run("boarding-school", replicates=3, report=False, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == 1


@posix_only
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_the_tool_stops_with_python_and_keeps_its_work(ending):
    with subprocess.Popen(
        [sys.executable, "-c", ENDLESS],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A shell starts its background jobs deaf to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as python:
        python.stdout.readline()
        os.killpg(python.pid, signal.Signals[ending])
        assert (b"KeyboardInterrupt" in python.communicate()[1]) == (ending == "SIGINT")

    import fcntl
    with open("long/.agentepi") as lock:
        # The tool holds this until it ends, which it does before Python unless that was killed.
        fcntl.flock(lock, fcntl.LOCK_EX | (fcntl.LOCK_NB if ending == "SIGINT" else 0))
    assert Path("long/unfinished.json").exists() and not Path("long/run.json").exists()


def test_a_missing_tool_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr("agentepi._tool.__file__", str(Path("unbundled.py").absolute()))
    monkeypatch.delenv("AGENTEPI_TOOL", raising=False)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(agentepi.ToolNotFoundError, match="dotnet tool install"):
        agentepi.run()


@posix_only
@pytest.mark.parametrize("code, expected", [(2, "older than this package"), (131, "code 131.\nNo runtime")])
def test_a_tool_that_sends_no_messages_is_explained(monkeypatch, code, expected):
    Path("tool").write_text(f"#!/bin/sh\necho No runtime >&2\nexit {code}\n")
    Path("tool").chmod(0o755)
    monkeypatch.setenv("AGENTEPI_TOOL", str(Path("tool").absolute()))
    with pytest.raises(agentepi.AgentEpiError, match=expected):
        agentepi.run()
