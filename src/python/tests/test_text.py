"""Users' text and numbers reach the tool, and come back, as they were."""

from pathlib import Path

import pandas as pd
import pytest

import agentepi

NAMES = ["NA", "007", "1e3", "true", "=1+1", "'quoted'", 'a "b", c\\d', "São João 🦠", "$(touch x); `y`", "--force"]


def test_names_in_a_dict_come_back_as_they_were(town):
    town["travel"] = {"share": 0.1}
    town["population"] = {}
    town["region"] = [{"name": name, "size": 100} for name in NAMES]
    result = agentepi.run(town, set={"name": NAMES[6] + "\n\x7f"}, report=False)
    assert list(result.outcomes_by_region["region"]) == NAMES
    assert result.info["scenario"]["name"] == NAMES[6] + "\n\x7f"


@pytest.mark.parametrize("names", [NAMES, ["007", "08"]])
def test_names_in_a_data_frame_come_back_as_they_were(town, names):
    town["travel"] = {"share": 0.1}
    town["population"] = {"regions": pd.DataFrame({"name": names, "population": 100})}
    assert list(agentepi.solve(town, report=False).by_region["region"].unique()) == names


def test_a_stage_with_the_name_of_a_text_column_is_still_counted(town):
    town["disease"] = {"r0": 2}
    town["stage"] = [{"name": "baseline", "duration": 4, "infectiousness": 1, "next": "recovered"}]
    assert agentepi.run(town, report=False).trajectories["baseline"][0] == 20


def test_paths_in_a_dict_start_from_the_working_folder():
    Path("base.toml").write_text('extends = "boarding-school"\ndays = 3\n')
    Path("factors.csv").write_text("day,factor\n0,0\n")
    scenario = {"extends": "base.toml", "intervention": [{"type": "contacts", "file": "factors.csv"}]}
    assert list(agentepi.solve(scenario, report=False).deterministic["S"]) == [762] * 4


@pytest.mark.filterwarnings("ignore::agentepi.AgentEpiWarning")
def test_three_decimals_are_not_thousands_and_a_gap_keeps_its_day():
    counts = pd.Series([922, 1.546, None, 870, 1.234, 901], name="ill")
    result = agentepi.fit(
        "boarding-school", counts, observe="I", free={"disease.beta": (1, 2)}, uncertainty="none", report=False
    )
    assert list(result.fit["observed"][:6]) == pytest.approx(list(counts), nan_ok=True)


@pytest.mark.filterwarnings("ignore::agentepi.AgentEpiWarning")
def test_each_region_of_a_fit_keeps_its_name():
    cases = pd.DataFrame({"place": ["NA"] * 4 + ["007"] * 4, "day": [1, 2, 3, 4] * 2, "ill": [3, 6, 25, 75] * 2})
    result = agentepi.fit(
        "boarding-school", cases, by="place", observe={"I": "ill"}, free={"disease.beta": (1, 3)},
        uncertainty="none", report=False,
    )
    assert set(result.regions["region"]) == set(result.estimates["region"]) == {"NA", "007"}
