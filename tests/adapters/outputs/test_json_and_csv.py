import csv
import json

import jsonschema
import pytest

import steelcheck
from outputs import AWKWARD, TIES, named, run, table
from reference import SAMPLES

SCHEMA = json.loads((SAMPLES.parent / "docs" / "results.schema.json").read_text(encoding="utf-8"))
TRUSS = (SAMPLES / "roof_truss" / "truss.csv", "-s", SAMPLES / "roof_truss" / "truss.toml")
BOM = b"\xef\xbb\xbf"


def closed(schema):
    """The schema, refusing keys that it does not describe."""
    if not isinstance(schema, dict):
        return schema
    extra = {"additionalProperties": False} if "required" in schema else {}
    return {key: closed(value) for key, value in schema.items()} | extra


def rows_of(path, encoding):
    with path.open(encoding=encoding, newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", ["check", "size"])
def test_the_schema_describes_all_of_real_output(command, tmp_path, name):
    command(name, *TRUSS, "-o", tmp_path / "truss.json")
    run(tmp_path, TIES, getattr(steelcheck, name)).write(tmp_path / "ties.json")
    for output in ("truss.json", "ties.json"):
        record = json.loads((tmp_path / output).read_text(encoding="utf-8"))
        jsonschema.validate(record, closed(SCHEMA))
        assert ("suggested" in record["members"][0]) == (name == "size")


@pytest.mark.parametrize(
    "change",
    [{"status": "ok"}, {"utilisation": None}, {"utilisation": 1.2}, {"reasons": ["x"]}, {"id": 1}],
)
def test_the_schema_refuses_a_wrong_member(tmp_path, change):
    record = run(tmp_path, TIES, steelcheck.check).to_dict()
    record["members"][0] |= change
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(record, SCHEMA)


def test_an_ordinary_csv_needs_no_encoding(command, tmp_path):
    command("check", *TRUSS, "-o", tmp_path / "r.csv")
    assert next(iter(rows_of(tmp_path / "r.csv", "ascii")[0])) == "id"


@pytest.mark.parametrize(
    ("name", "note", "written", "marked"),
    [
        ("T1", "λ ≤ 180, 2 × 5 mm², Δ", "lambda <= 180, 2 x 5 mm2, Delta", False),
        ("T1", "λ from स्तंभ.csv", "λ from स्तंभ.csv", True),
        ("α1", "λ ≤ 180", "λ ≤ 180", True),
    ],
)
def test_notation_is_spelt_out_unless_the_mark_is_needed(tmp_path, name, note, written, marked):
    results = run(tmp_path, named([name]), steelcheck.check)
    results[name].assumptions = [note]
    results.write(tmp_path / "r.csv")
    assert (tmp_path / "r.csv").read_bytes().startswith(BOM) == marked
    (row,) = rows_of(tmp_path / "r.csv", "utf-8-sig")
    assert (row["id"], row["assumptions"], row["utilisation"]) == (name, written, "0.4")


def test_names_stay_text_in_csv_and_json(tmp_path):
    run(tmp_path, named(AWKWARD), steelcheck.check).write(tmp_path / "r.csv", tmp_path / "r.json")
    ids = [row["id"] for row in rows_of(tmp_path / "r.csv", "utf-8-sig")]
    assert ids == ["'=SUM(A1)", "'+1+1", "'@A1", *AWKWARD[3:]]
    members = json.loads((tmp_path / "r.json").read_bytes())["members"]
    assert [member["id"] for member in members] == AWKWARD


@pytest.mark.parametrize("name", ["[red]", "[/bold]", "<img src=x>", "=SUM(A1)"])
def test_names_stay_text_on_the_terminal(command, write, name):
    path = write("ties.csv", table(named([name])))
    assert name in command("check", path).out
    assert f"Member {name}," in command("explain", path, "--member", name).out


def test_a_long_csv_prints_its_figures_as_python_does(tmp_path):
    forces = [-(1.37**power) / 1e4 for power in range(100)] * 21
    table = {"member": list(range(len(forces))), "N": forces, "section": "ISA 50x50x6"}
    results = steelcheck.check(table, parameters={"length": 1})
    results.write(path := tmp_path / "a.csv")
    with path.open(newline="", encoding="utf-8-sig") as file:
        printed = [row["compression_kN"] for row in csv.DictReader(file)]
    assert printed == [str(round(member.forces["compression_kN"], 4)) for member in results]
