import math
import pickle
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import agentepi

IN_BED = [3, 6, 25, 75, 227, 296, 258, 236, 192, 126, 71, 28, 11, 7]


def final_size(r0):
    """Kermack and McKendrick's, for the town."""
    escaped = 0.0
    for _ in range(1000):
        escaped = 0.99 * math.exp(-r0 * (1 - escaped))
    return 2000 * (1 - escaped)


def test_run_gives_the_tables_of_the_command_line():
    result = agentepi.run("boarding-school", replicates=5, seed=2**60 + 1, set={"disease.r0": 2}, report=False)
    flags = f"--replicates 5 --seed {2**60 + 1} --set disease.r0=2 --no-report --out typed"
    subprocess.run([agentepi.tool_path(), "run", "boarding-school", *flags.split()], check=True, capture_output=True)
    for name in ("trajectories", "outcomes", "summary"):
        pd.testing.assert_frame_equal(getattr(result, name), pd.read_csv(f"typed/{name}.csv"))
    assert pickle.loads(pickle.dumps(result)).outcomes.equals(result.outcomes)
    with pytest.raises(AttributeError, match="It has: .*outcomes"):
        result.tree


def test_solve_takes_a_dict_with_numpy_values_and_dates(town):
    changes = {"disease.r0": np.float32(1.5), "days": np.int64(400), "start_date": np.datetime64("2020-02-28")}
    twin = agentepi.solve(town, set=changes, report=False).deterministic
    assert twin["R"].iloc[-1] == pytest.approx(final_size(1.5), rel=1e-5)
    assert twin["date"][2] == pd.Timestamp("2020-03-01")


def test_compare_finds_that_no_contacts_avert_all_but_the_first_cases(town):
    closed = {**town, "name": "007", "intervention": [{"type": "contacts", "day": 0, "factor": 0}]}
    result = agentepi.compare(town, closed, replicates=4, report=False)
    row = result.comparison.set_index("outcome").loc["infections"]
    assert (row["baseline"], row["scenario"], row["mean"]) == ("scenario 1", "007", 20)


@pytest.mark.filterwarnings("ignore:The points share their luck")
def test_sweep_keeps_numbers_as_numbers_and_text_as_text(town):
    vary = {"disease.r0": np.array([1.5, 3]), "name": ["1:2:1", "a,b", "007"]}
    sweep = agentepi.sweep(town, vary, replicates=1, report=False).sweep.query("outcome == 'final_size'")
    assert list(sweep["name"]) == vary["name"] * 2
    assert list(sweep["twin"]) == pytest.approx([final_size(r0) for r0 in sweep["disease.r0"]], rel=1e-4)


def test_replicates_take_the_rows_of_a_data_frame_in_turn(town):
    draws = pd.DataFrame({"disease.r0": [0, 1.546]})
    outcomes = agentepi.run(town, parameters=draws, replicates=4, report=False).outcomes
    assert list(outcomes["disease.r0"]) == [0, 1.546, 0, 1.546]
    assert list(outcomes["final_size"] == 20) == [True, False, True, False]


def test_sensitivity_finds_that_r0_alone_sets_the_final_size(town):
    town["uncertain"] = [{"key": "disease.r0", "low": 2, "high": 3}, {"key": "disease.infectious", "low": 2, "high": 4}]
    table = agentepi.sensitivity(town, "sobol", model="twin", replicates=256, report=False).sensitivity
    total = table.query("outcome == 'final_size' and measure == 'total'").set_index("key")["value"]
    assert dict(total) == pytest.approx({"disease.r0": 1, "disease.infectious": 0}, abs=0.1)


def test_fit_finds_the_published_rates_in_a_data_frame():
    result = agentepi.fit(
        "boarding-school",
        pd.DataFrame({"day": range(1, 15), "in bed": IN_BED}),
        observe={"I": "in bed"},
        free={"disease.beta": (0.1, 5), "disease.infectious": (0.5, 10)},
        loss="sse",
        uncertainty="none",
        report=False,
    )
    assert list(result.estimates["estimate"]) == pytest.approx([1.66659, 2.26224], rel=1e-4)
    assert result.estimates["low"].isna().all()
    assert "beta = 1.666" in result.scenario.read_text()


def test_rt_of_steady_counts_is_one_on_the_dates_of_the_index():
    cases = pd.Series(1000, pd.date_range("2020-03-01", periods=60), name="new_cases")
    table = agentepi.rt(cases, si_mean=4, si_sd=2, from_="2020-04-20", report=False).rt
    assert list(table["date"]) == list(pd.date_range("2020-04-20", "2020-04-29"))
    assert list(table["rt"]) == pytest.approx([1] * 10, abs=1e-3)


def test_a_notebook_shows_the_report_in_a_frame_of_its_own(town):
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    result = agentepi.run({**town, "name": '"></iframe><b>São'})
    parser.feed(result._repr_html_())
    [(tag, attributes)] = tags
    assert (tag, attributes["srcdoc"]) == ("iframe", result.report.read_text(encoding="utf-8"))


def test_out_keeps_a_scenario_that_runs_again_and_leaves_other_tables_alone(town):
    Path("kept").mkdir()
    Path("kept/mine.csv").write_text("a\n1\n")
    town["travel"] = {"share": 0.1}
    town["population"] = {"regions": pd.DataFrame({"name": ["a", "b"], "population": [900, 1100]})}
    first = agentepi.run(town, out="kept", tables=["outcomes"], report=False)
    assert list(first.tables) == ["outcomes"]
    assert agentepi.run("kept/scenario.toml", report=False).outcomes.equals(first.outcomes)
    assert agentepi.run(town, out="kept", tables="outcomes", resume=True, report=False).outcomes.equals(first.outcomes)
