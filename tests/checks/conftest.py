import pytest

from steelcheck._run.remedies import Remedies


@pytest.fixture(autouse=True)
def _sheets_without_remedies(monkeypatch):
    """These tests read a sheet's steps, and the search for what would pass takes far longer."""

    def none(self, own, groups):
        return {index: {"remedies": []} for (index,) in groups}

    monkeypatch.setattr(Remedies, "_work_out", none)
