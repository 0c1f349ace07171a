import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest

import steelcheck
from steelcheck import InputError
from steelcheck_adapters._shared.tables import Grid
from tables import column, loaded, workbook

CLEAN = """\
member,section,length,case,station,N,Vy,Mz
B1,ISMB 300,5.5,ULS,0,-1250.5,50,0
B1,ISMB 300,5.5,ULS,2.75,-1250.5,0,68.75
12,ISMB 200,3,ULS,0,20,0,0
"""


def assert_clean(model):
    assert {name: member.parameters for name, member in model.members.items()} == {
        "B1": {"section": "ISMB 300", "length": 5500},
        "12": {"section": "ISMB 200", "length": 3000},
    }
    assert column(model, "N") == [-1250.5, -1250.5, 20]
    assert column(model, "Mz") == [0, 68.75, 0]
    assert column(model, "My") == [0, 0, 0]
    assert column(model, "station") == [0, 2.75, 0]
    assert column(model, "case") == ["ULS"] * 3


HEADER, *ROWS = CLEAN.splitlines(keepends=True)
SAVED = {
    "clean": CLEAN.encode(),
    "bom and crlf": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "utf-16 and tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "code page": f"Träger – Halle\n\n{CLEAN}".encode("cp1252"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ",").replace("1250", "1.250").encode(),
    "declared separator": f"sep=|\n{CLEAN}".replace(",", "|").encode(),
    "thousands": CLEAN.replace("-1250.5", '"−1,250.5"').encode(),
    "spaces and case": (HEADER.upper() + "".join(ROWS)).replace(",", " , ").encode(),
    "repeated header": (HEADER + ROWS[0] + "\n,,,\n" + HEADER + "".join(ROWS[1:])).encode(),
    "notes": f"# Shed\n{CLEAN}\nPrepared by: design office\n".encode(),
    "no last line feed": CLEAN.rstrip().encode(),
    "blanks and 12.0": CLEAN.replace("B1,ISMB 300,5.5,ULS,2", ",,,,2")
    .replace("12,", "12.0,")
    .encode(),
    "units row": b"member,section,length,case,station,N,Mz\n,,mm,,cm,MN,N-m\n"
    b"B1,ISMB 300,5500,ULS,0,-1.2505,0\nB1,,,,275,-1.2505,68750\n12,ISMB 200,3 m,ULS,0,20 kN,0\n",
    "two tables": b"Members\nmember,section,length_mm\nB1,ISMB 300,5500\n12,ISMB 200,3000\n\n"
    b"Forces\nLoad case,Member ID,station,N (kN),Mz kNm\n"
    b"ULS,B1,0,-1250.5,0\nULS,B1,2.75,-1250.5,68.75\nULS,12,0,20,0\n",
    "xml": b"""<job><member id="B1" section="ISMB 300"><length unit="mm">5500</length>
      <case name="ULS"><force station="0" N="-1250.5" Mz="0"/>
      <force station="2.75" N="-1250.5" Mz="68.75"/></case></member>
      <member id="12" section="ISMB 200"><length unit="mm">3000</length>
      <case name="ULS"><force station="0" N="20" Mz="0"/></case></member></job>""",
    "xml values, misdeclared": b"""\n<?xml version="1.0" encoding="utf-16"?><job by="\xe9">
      <row member="B1" section="ISMB 300" length="5.5" case="ULS" station="0" N="-1250.5">
        <Mz value="0" unit="Nm"/></row>
      <row member="B1" station="2.75" N="-1250.5"><Mz value="68750" unit="Nm"/></row>
      <row member="12" section="ISMB 200" length="3" station="0" N="20">
        <Mz value="0" unit="Nm"/></row></job>""",
    "bom and a stray byte": b"\xef\xbb\xbf" + CLEAN.encode() + b"# caf\xe9 roof\n",
    "lines in quotes": "".join(f'"{line}"\n' for line in CLEAN.splitlines()).encode(),
    "lines in one column": workbook(Job=[[line] for line in CLEAN.splitlines()]),
    "guarded ids": CLEAN.replace("\n12,", '\n="12",').encode(),
    "ruled": (HEADER + "---," * 7 + "---\n" + "".join(ROWS)).replace(",", " | ").encode(),
    "one sheet": workbook(Job=CLEAN),
    "two sheets": workbook(
        Cover="Shed",
        Forces="member,case,station,N,Mz\nB1,ULS,0,-1250.5,0\n,,2.75,-1250.5,68.75\n12,ULS,0,20,0",
        Members="member,section,length\nB1,ISMB 300,5.5\n12,ISMB 200,3",
    ),
}


@pytest.mark.parametrize("form", SAVED)
def test_files_as_people_save_them(write, form):
    assert_clean(loaded(write("job", SAVED[form])))


@pytest.mark.parametrize("library", [pd, pl])
def test_a_table_in_memory(write, library):
    assert_clean(loaded(library.read_csv(write("job.csv", CLEAN))))


def test_members_and_forces_in_two_files(write):
    members = write("m.csv", "member,section,length\nB1,ISMB 300,5.5\n12,ISMB 200,3\n")
    forces = "".join(
        ",".join(line.split(",")[:1] + line.split(",")[3:]) for line in [HEADER, *ROWS]
    )
    assert_clean(loaded(members, write("f.csv", forces)))


def test_parameters_of_every_kind(write):
    text = (
        "member,KY,fy [ksi],Tension only,ends,fasteners,llt,ey\nA,0.8,50,Yes,Fixed Pinned,2.0,0,-\n"
    )
    assert loaded(write("t.csv", text)).members["A"].parameters == {
        "ky": 0.8,
        "fy": pytest.approx(344.738, abs=1e-3),
        "tension_only": True,
        "ends": "fixed-pinned",
        "fasteners": 2,
        "llt": 0,
    }


def test_a_blank_force_is_unknown_and_a_blank_row_is_none(write):
    path = write("t.csv", "member,section,length,N,Mz\nA,ISMB 300,3,-1,\nB,ISMB 300,3,,\n")
    model = loaded(path)
    assert model.forces[0].member_ids == ["A"]
    assert column(model, "Mz") == [None]
    assert [member.status for member in steelcheck.check(path)] == ["incomplete"] * 2


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("member,length,N\nA,3,1\nA,3.5,1\n", "row 3.*length '3.5' here and '3' in row 2"),
        ("member,length,N\nA,3500,1\n", "row 2, column 'length'.*outside.*unit"),
        ("member,fasteners\nA,2.5\n", "row 2.*whole number"),
        ("member,sway\nA,no\nB,perhaps\n", "row 3.*true or false"),
        ("member,N\nA,1\nB,NaN\n", "row 3.*not a number"),
        ("member,N [kNm]\nA,1\n", "wrong kind of unit"),
        ("member,t [mm],N\nA,8,1\n", "wrong kind of unit"),
        ("member,n,N\nA,8,1\n", "both mean N"),
        ("member,N\n,1\n", "row 2.*blank"),
        ("member,station,Mz\nA,0,1\nA,,2\n", "row 3.*blank"),
        ("member,station,Mz\nA,0,1\nA,2500,2\n", r"row 3.*station \[mm\]"),
        ("member,lenght,N\nA,3,1\n", "If it means length"),
        ("member,x,Mz\nA,0,1\nA,1,2\n", "looks like the station"),
        ("member,Load,Mz\nA,1,1\nA,2,2\n", "looks like the case"),
        ("member,node,N\nA,1,1\nA,2,-1\n", 'forces = "end"'),
        ("Member end forces (global)\nmember,N,Mz\nA,1,1\n", "joint or global forces"),
        ("Bar,Node,F1,F2,F3,M1,M2,M3\n1,1,1,1,1,1,1,1\n", "joint or global forces"),
        ("Node,Case,Fx,Fy,Fz\n1,1,1,1,1\n", "forces at joints"),
        (
            "Bar,Profile,Axial\n1,ISMB 300,1\n",
            "its columns are Bar, Profile, Axial.*steelcheck init",
        ),
        ("member,section\nA,ISMB 300\n", "no member forces. Add columns"),
        ("member,section,N\n", "no members and no member forces"),
    ],
)
def test_refusals(write, text, problem):
    with pytest.raises(InputError, match=problem):
        steelcheck.check(write("t.csv", text))


@pytest.mark.parametrize(
    "heading",
    ["Fx", "Momnet", "Torsion", "Fy [kN]", "R (kN)", "Load (kN)", "Pc", "Vx", "Force (N)"],
)
def test_a_foreign_force_column_is_never_read_as_zero(write, heading):
    with pytest.raises(InputError, match="looks like a force"):
        loaded(write("t.csv", f"member,section,length,{heading}\nA,ISMB 300,3,120\n"))


def test_harmless_columns_give_a_warning(write):
    text = "Tension +ve, compression -ve, in kN\nS.No,member,N,Qty,Weight (kg),Remarks,Nature\n"
    model = loaded(write("t.csv", f"{text}1,A,-5,2,40,new,C\n"))
    assert model.warnings == ["t.csv: Columns not read: 'S.No', 'Qty', 'Weight (kg)', 'Remarks'"]


def test_a_lower_case_t_is_torsion_and_says_so(write):
    model = loaded(write("t.csv", "member,N,t\nA,1,8\n"))
    assert column(model, "T") == [8]
    assert "Column 't' was read as T, torsion" in model.warnings[0]


def test_max_and_min_rows_are_an_envelope(write):
    model = loaded(write("t.csv", "member,step,N\nA,Max,5\nA,Min,-5\nB,,1\n"))
    assert model.forces[0].envelope.tolist() == [True, True, False]


def test_sheets_without_a_case_column_are_cases(write):
    path = write("t.xlsx", workbook(Gravity="member,N\nA,1", Wind="member,N\nA,2"))
    assert column(loaded(path), "case") == ["Gravity", "Wind"]


def test_a_conflict_between_sheets_names_both(write):
    path = write("t.xlsx", workbook(One="member,length\nA,1", Two="member,length\nA,2"))
    with pytest.raises(InputError, match=r"sheet 'Two', row 2.*in sheet 'One', row 2"):
        loaded(path)


def test_leading_zeros(write):
    path = write("t.xlsx", workbook(M=[["member", "length"], ["007", 3]], F="member,N\n7,-1"))
    model = loaded(path)
    assert list(model.members) == model.forces[0].member_ids == ["007"]
    assert list(loaded(write("t.csv", "member,N\n007,1\n7,2\n")).members) == ["007", "7"]


def test_end_forces_given_as_section_forces_do_not_pass(write):
    text = "member,section,length,station,N\nA,ISMB 300,3,0,100\nA,,,3,-100\n"
    (member,) = steelcheck.check(write("t.csv", text))
    assert member.status == "incomplete" and "as if these were end forces" in member.reasons[0]


def long_table(separator=",", mark="."):
    rows = [
        [f"M{i // 6}", "ISHB 400 @82.2", 3.5, f"U{i // 3 % 2}", i % 3 * 1.75, i + 0.25, 0.5]
        for i in range(2400)
    ]
    text = [[c if isinstance(c, str) else str(c).replace(".", mark) for c in row] for row in rows]
    header = ["member", "section", "length", "case", "station", "N", "Mz"]
    return "Shed no. 2\n" + "".join(separator.join(row) + "\n" for row in [header, *text])


@pytest.mark.parametrize("style", [(",", "."), (";", ","), ("\t", ".")])
def test_a_long_clean_table_is_read_typed(write, monkeypatch, style):
    monkeypatch.setattr(Grid, "cells", property(lambda _: pytest.fail("read as text")))
    model = loaded(write("t.csv", long_table(*style).replace("\n", "\r\n") + "\r\n"))
    assert column(model, "N") == (np.arange(2400) + 0.25).tolist()
    assert column(model, "case", "M399") == ["U0"] * 3 + ["U1"] * 3
    assert model.members["M399"].parameters == {"section": "ISHB 400 @82.2", "length": 3500}


@pytest.mark.parametrize(
    ("style", "old", "new", "value"),
    [
        ((";", ","), ";2399,25;", ";2.399;", 2399),
        ((",", "."), ",2399.25,", ',"2,399.25",', 2399.25),
        ((",", "."), ",2399.25,", ",,", None),
        ((",", "."), "M399,ISHB 400 @82.2,3.5,U1,3.5", " M399 ,,3500 mm, U1,3.5", 2399.25),
    ],
)
def test_an_odd_cell_late_in_a_long_table(write, style, old, new, value):
    model = loaded(write("t.csv", long_table(*style).replace(old, new)))
    assert column(model, "N", "M399")[5] == value
    assert column(model, "case", "M399")[5] == "U1"


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("2399.25,0.5\n", "23", "cut short"),
        ("2399.25", "inf", "not a number"),
        ("2399.25", "2,399.25", "more cells"),
        ("3.5,U1,3.5,2399", "3.6,U1,3.5,2399", "length '3.6' here"),
    ],
)
def test_a_fault_late_in_a_long_table(write, old, new, problem):
    with pytest.raises(InputError, match=f"row 2402.*{problem}"):
        loaded(write("t.csv", long_table().replace(old, new)))


@pytest.mark.parametrize("late", ["U1", "U9", " U1", '"U1"', ""])
def test_a_very_long_table_has_each_row_in_its_own_case(write, late):
    rows = [[f"M{i // 40}", f"U{i // 2 % 20}", str(i % 2), str(i)] for i in range(120_000)]
    rows[110_003][1] = late
    text = "member,case,station,N\n" + "".join(",".join(row) + "\n" for row in rows)
    (forces,) = loaded(write("t.csv", text)).forces
    rows[110_003][1] = late.strip(' "') or rows[110_002][1]
    assert [forces.case_names[n] for n in forces.case] == [row[1] for row in rows]
    assert [forces.member_ids[n] for n in forces.member] == [row[0] for row in rows]
    assert (forces.values["N"] == 1e3 * np.arange(len(rows))).all()


def test_a_stray_quotation_mark_loses_no_row_of_a_long_table(write):
    text = long_table().replace("\nM397,", '\n"M397,', 1).replace("\nM399,", '\nM399",', 1)
    with pytest.raises(InputError, match="quotation mark"):
        loaded(write("t.csv", text))


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_a_long_table_in_another_encoding_is_read_typed(write, monkeypatch, encoding):
    monkeypatch.setattr(Grid, "cells", property(lambda _: pytest.fail("read as text")))
    model = loaded(write("t.csv", long_table().replace("\nM", "\nØ").encode(encoding)))
    assert column(model, "N", "Ø399")[5] == 2399.25


def test_a_csv_job_imports_no_other_format(write):
    heavy = {"ezdxf", "ifcopenshell", "lxml", "python_calamine", "jinja2", "xlsxwriter", "pandas"}
    script = "import sys, steelcheck; steelcheck.check(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", script, write("t.csv", CLEAN)]
    modules = set(
        subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    )
    assert "polars" in modules and not modules & heavy
