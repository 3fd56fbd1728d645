import pytest


@pytest.fixture(autouse=True)
def patient_fronts(monkeypatch):
    """What a page holds must not depend on how busy the machine is."""
    monkeypatch.setattr("fuzzytp.analysis.fronts._SECONDS", 600.0)
