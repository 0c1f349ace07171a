"""The Python functions take their arguments as scripts have them."""

import copy
import dataclasses
import pickle

import numpy as np
import pandas as pd
import pytest

import steelcheck

COLUMNS = {"member": np.array([101, 102]), "section": "ISHB 300", "length": np.float32(3.5)}
COLUMNS["N"] = np.array([-600.0, -2400.0])


@pytest.fixture(scope="module")
def results():
    return steelcheck.check(COLUMNS)


def test_a_dict_of_arrays_or_a_record_array_is_a_table(results):
    frame = pd.DataFrame(COLUMNS)
    records = frame.to_records(index=False, column_dtypes={"section": "U9"})
    assert results.counts["pass"] == results.counts["fail"] == 1
    assert results.to_rows() == steelcheck.check(frame).to_rows()
    assert results.to_rows() == steelcheck.check(records).to_rows()


@pytest.mark.parametrize("ids", [np.array([101]), pd.Series([101]), np.int64(101), {101}, "101"])
def test_numpy_values_in_settings_and_parameters(ids):
    found = steelcheck.check(
        COLUMNS,
        settings={
            "limit": np.float32(0.9),
            "sections": {"W": {"shape": "flat", "width": np.int64(90), "thickness": np.array(9)}},
            "members": [{"ids": ids, "ky": np.float32(0.1), "sway": np.False_}],
        },
        parameters={"kz": np.int32(2), "fy": np.array(300.0)},
    )
    assert found.settings.limit == 0.9
    expected = {"ky": 0.1, "kz": 2, "fy": 300, "sway": False}
    assert expected.items() <= found[101].member.parameters.items()
    assert found[102].member.parameters.get("ky") != 0.1


def test_members_by_number_or_name(results):
    assert results[101] is results[np.int64(101)] is results["101"]
    assert all(key in results for key in (101, "101", results[101]))
    assert "C1" not in results and 0 not in results
    assert results.sheet(np.int64(102)).member.id == "102"
    for ids in ("101", 101, np.array([101])):
        assert [sheet.member.id for sheet in results.sheets(ids)] == ["101"]


@pytest.mark.parametrize("series", ["WPB", "ISMB, WPB", np.array(["WPB"])])
def test_one_string_for_a_list(series):
    sized = steelcheck.size(COLUMNS, series=series, target=np.float32(0.9), max_depth=np.int64(400))
    assert sized[102].suggestion.section.startswith("WPB")


def test_paths_in_any_collection(results, tmp_path):
    pd.DataFrame(COLUMNS).to_csv(tmp_path / "a.csv", index=False)
    assert steelcheck.check(tmp_path.glob("*.csv")).counts == results.counts
    results.write([tmp_path / "r.json", tmp_path / "r.csv"])
    assert len(list(tmp_path.glob("r.*"))) == 2


_ONE = {"member": ["A"], "section": ["ISMB 300"], "length": [3], "N": [-100], "Mz": [20]}


@pytest.mark.parametrize(
    "copied",
    [copy.copy, copy.deepcopy, dataclasses.replace, lambda one: pickle.loads(pickle.dumps(one))],
)
def test_a_result_is_whole_before_its_checks_are_first_read(copied):
    first, second = (steelcheck.check(_ONE)["A"] for _ in range(2))
    assert len(second.checks) > 3
    assert copied(first).checks == second.checks


def test_the_governing_check_is_one_of_the_list_and_follows_a_change():
    result = steelcheck.check(_ONE)["A"]
    governing = result.governing_check
    assert any(check is governing for check in result.checks)
    assert governing.utilisation == max(c.utilisation for c in result.checks if not c.limit)
    result = steelcheck.check(_ONE)["A"]
    result.governing = "slenderness"
    assert result.governing_check.id == "slenderness"
    result.checks = []
    assert result.governing_check is None


def test_columns_are_rounded_as_the_json_is():
    forces = [-0.00005 - 0.0001 * n for n in range(3000, 3400)] + [-1e13 / 3]
    table = {"member": list(range(len(forces))), "N": forces, "section": "ISA 50x50x6"}
    results = steelcheck.check(table, parameters={"length": 1})
    columns = results.to_columns()
    assert columns["compression_kN"] == [round(m.forces["compression_kN"], 4) for m in results]
    assert results.to_rows()[7] == {name: own[7] for name, own in columns.items()}
