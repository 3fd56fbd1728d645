import warnings

import pytest


@pytest.fixture(autouse=True)
def _in_an_empty_folder_with_no_unexpected_notes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        yield
