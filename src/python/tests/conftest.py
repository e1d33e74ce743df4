"""The tests run the real tool, which they find as the package does."""

import pytest


@pytest.fixture(autouse=True)
def empty_working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def town():
    return {
        "days": 200,
        "population": {"size": 2000},
        "initial": {"infectious": 20},
        "disease": {"r0": 2, "infectious": 4},
    }
