import math

import pytest

import steelcheck
from steelcheck import InputError
from tables import MIDAS, ROBOT, SAF, SCIA, SCIA_XML, column, loaded, scia_report, workbook


def first_row(model):
    return [column(model, name)[0] for name in ("N", "Vy", "Vz", "T", "My", "Mz")]


@pytest.mark.parametrize(
    ("table", "absent"),
    [
        ("Bar/Node/Case;FX (kN);FZ (kN);MY (kNm)\n1/1/3;9;1;0\n1/2/3;9;1;5\n", "FY, MX, MZ"),
        ("Name;dx [m];Case;N [kN];Vz [kN];My [kNm]\nB1;0;CO1;9;1;0\n", "Vy, Mx, Mz"),
    ],
)
def test_a_plane_frame_is_told_the_columns_it_lacks_in_its_own_axes(write, table, absent):
    assert f"lacks {absent}:" in loaded(write("t.csv", table)).warnings[0]


def test_midas_axes_and_signs(write):
    model = loaded(write("t.csv", f"{MIDAS}1,gLCB1,I[1],1,2,3,4,5,6\n"))
    assert first_row(model) == [1, -3, -2, 4, 6, 5]


@pytest.mark.parametrize(
    "parts",
    [
        ("1/4", "2/4", "3/4"),
        ("04-Jan", "4-Feb", "04-Mar"),
        ("2024-04-01", "2024-04-02", "2024-04-03"),
        ("01/04/2025", "02/04/2025", "03/04/2025"),
    ],
)
def test_midas_quarter_points_that_excel_made_dates(write, parts):
    rows = "".join(f"1,U,{part},0,0,0,0,0,0\n" for part in ("J[2]", *parts, "I[1]"))
    assert column(loaded(write("t.csv", MIDAS + rows)), "station") == [0, 0.25, 0.5, 0.75, 1]


def test_midas_max_and_min_are_one_envelope(write):
    rows = "1,E(max),I[1],5,0,0,0,40,0\n1,E(min),I[1],-90,0,0,0,1,0\n1,E(all),I[1],90,0,0,0,40,0\n"
    model = loaded(write("t.csv", MIDAS + rows))
    assert (column(model, "case"), column(model, "N")) == (["E", "E"], [5, -90])
    assert model.forces[0].envelope.all() and "one side" not in str(model.members["1"].reasons)


@pytest.mark.parametrize(
    ("row", "one_sided", "unsigned"),
    [
        ("E(max),I[1],-5,0,0,0,1,0", True, False),
        ("E(all),I[1],5,0,0,0,-1,0", True, False),
        ("E(all),I[1],-5,0,0,0,1,0", False, False),
        ("E(all),I[1],5,0,0,0,1,0", False, True),
    ],
)
def test_midas_part_of_an_envelope(write, row, one_sided, unsigned):
    model = loaded(write("t.csv", f"{MIDAS}1,{row}\n"))
    assert ("one side" in str(model.members["1"].reasons)) == one_sided
    assert [case.unsigned for case in model.cases.values()] == [unsigned]


def test_midas_truss_table(write):
    model = loaded(write("t.csv", "Elem,Load,Force-I (kN),Force-J (kN)\n7,DL(ST),-3,-2\n"))
    assert (column(model, "N"), column(model, "Mz")) == ([-3, -2], [0, 0])
    assert model.cases["DL(ST)"].kind == "primary"


def both_ends(element, *loads):
    return "".join(f"{element},{load},{end},-9,0,0,0,0,0\n" for load in loads for end in "IJ")


def test_midas_load_cases_are_not_taken_as_factored(write):
    model = loaded(write("t.csv", MIDAS + both_ends(1, "DL", "WLX", "Live", "sLCB1", "Lift")))
    kinds = [case.kind for case in model.cases.values()]
    assert kinds == ["primary", "primary", "primary", "combination", "unknown"]


@pytest.mark.parametrize(("lost", "reason"), [(0, ""), (1, "both ends"), (2, "cut short")])
def test_midas_cut_between_rows(write, lost, reason):
    rows = "".join(both_ends(element, "U1", "U2") for element in "123").splitlines(keepends=True)
    members = loaded(write("t.csv", MIDAS + "".join(rows[: len(rows) - lost]))).members
    assert not members["2"].reasons
    assert [reason in text for text in members["3"].reasons] == [True] * bool(lost)


def test_midas_with_added_columns_in_a_korean_code_page(write):
    text = f"{MIDAS.strip()},Section,Length,ly\n1,U,I,1,0,0,0,7,0,ISMB 200,3,9\n"
    model = loaded(write("t.csv", text.encode("cp949")))
    assert model.members["1"].imported == {"section", "length", "sagging"}
    assert column(model, "Mz") == [7] and "'ly'" in model.members["1"].reasons[-1]


def test_robot_in_polish_with_a_concrete_bar(write):
    rows = "".join(f"1/ {node}/ 3 (K);1;0;0;0;0;0;CONCR\n" for node in (1, 2))
    model = loaded(
        write("t.csv", f"Pręt/Węzeł/Przypadek;{ROBOT};Material\n{rows}".encode("cp1250"))
    )
    assert (model.cases["3"].kind, model.members["1"].skipped) == ("combination", "Concrete")


def test_robot_by_node(write):
    rows = " 1/ 7/ 101 (C);1,5;2;3;4;5;6\n 1/ 7/ 2;0;0;0;0;0;0\n 1/ 3/ 101 (C);9;0;0;0;0;0\n"
    text = f"Barre/Noeud/Cas;{ROBOT}\n{rows} 1/ 3/ 2;0;0;0;0;0;0\n"
    model = loaded(write("t.csv", text.encode("utf-16")))
    assert first_row(model) == [-1.5, 3, -2, 4, 6, 5]
    assert column(model, "station") == [0, 1, 0, 1]
    assert {case.name: case.kind for case in model.cases.values()} == {
        "101": "combination",
        "2": "primary",
    }


@pytest.mark.parametrize(
    ("heading", "points", "length", "stations"),
    [
        ("Point (m)", ("origin (1)", "+/- MY x=0,33", "end (2)"), "6", [0, 0.33, 6]),
        (
            "Point (m)",
            ("origin (1)", "user x=1,50", "auto x=3,0 (-)", "end (2)"),
            "",
            [0, 1.5, 3, 4.5],
        ),
        ("Point (m)", ("origin (1)", "end (2)"), "", [0, 1]),
        ("Point", ("1", "2", "3"), "", [0, 0.5, 1]),
    ],
)
def test_robot_by_point(write, heading, points, length, stations):
    rows = "".join(f"1/{point}/3 (C);0;0;0;0;0;0;{length};ISMB 300\n" for point in points)
    model = loaded(write("t.csv", f"Member/{heading}/Case;{ROBOT};Length (m);Section\n{rows}"))
    assert column(model, "station") == stations
    assert model.members["1"].parameters["section"] == "ISMB 300"


def test_scia_report(write):
    rows = [
        "1.5+\tCO1/1\t7\t0\t0\t0\t0\t0",
        "1.5-\tCO1/1\t8\t0\t0\t0\t0\t0",
        "0\tCO1/1\t1\t2\t3\t4\t5\t6",
    ]
    model = loaded(write("t.txt", scia_report("Section", "\n".join(f"B1\t{row}" for row in rows))))
    assert first_row(model) == [1, 3, 2, 4, 6, 5]
    assert (column(model, "N"), column(model, "station")) == ([1, 8, 7], [0, 1.5, 1.5])
    assert model.cases["CO1/1"].factors == {"LC1": 1.35, "LC2": 1}
    assert model.forces[0].envelope.all()
    assert list(model.members) == ["B1"]
    assert model.members["B1"].parameters == {"axes": "principal"}


def test_scia_global_extremes_do_not_pass(write):
    path = write("t.txt", scia_report("Global", "B1\t0\tCO1/1\t1\t0\t0\t0\t0\t0"))
    (member,) = steelcheck.check(path, parameters={"section": "ISMB 300", "length": 3})
    assert member.status == "incomplete" and "Extreme 1D" in member.reasons[0]


def test_scia_xml_with_its_model(write):
    model = loaded(write("t.xml", SCIA_XML))
    assert first_row(model) == [-1.5, 0.02, None, None, None, 30]
    assert model.members["S1"].parameters["section"] == "ISMB 300"
    assert (model.members["S1"].span, model.members["S2"].skipped) == (5000, "Concrete")
    assert model.cases["UGT"].kind == "strength"


def test_saf_model(write):
    model = loaded(write("t.xlsx", workbook(**SAF)))
    members, (support,) = model.members, model.sources[0].supports
    assert (members["C"].end, members["B"].end) == ((0, 0, 3000), (0, 4000, 3000))
    assert (members["C"].web, members["B"].web) == ((-1, 0, 0), (0, 0, 1))
    assert model.sections["I"].A == pytest.approx(200 * 10 + 300 * 20 + 470 * 8)
    assert {"section": "ISMB 300", "fy": 340, "fu": 490}.items() <= members["B"].parameters.items()
    assert members["K"].parameters["section"] == "Twin" and "kinked" in members["K"].reasons[0]
    assert "section" not in members["V"].parameters
    assert (members["RC"].skipped, members["T"].skipped) == ("Concrete", "Timber")
    assert (support.translations, support.rotations) == ((0, 0, 1), (0, 1, 0))


def test_saf_cases_and_results(write):
    model = loaded(write("t.xlsx", workbook(**SAF)))
    assert {name: (case.kind, dict(case.factors)) for name, case in model.cases.items()} == {
        "D": ("dead", {}),
        "L": ("imposed", {}),
        "W": ("wind", {}),
        "U": ("strength", {"D": 3}),
        "EN": ("strength", {}),
        "S": ("service", {}),
    }
    assert first_row(model) == [1, 3, 2, 4, 6, 5]
    assert column(model, "N") == [1, 7, 8, 9]
    assert model.forces[0].envelope.tolist() == [False, False, False, True]


def test_saf_with_y_up_the_section(write):
    sheets = SAF | {"Model": "LCS of cross-section,YMinusZX"}
    assert first_row(loaded(write("t.xlsx", workbook(**sheets)))) == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize(
    ("shape", "area"),
    [
        ("Pipe,100;5", math.pi * 95 * 5),
        ("Tube,200;100;5;0;0", 200 * 100 - 190 * 90),
        ("Angle,100;50;6;0;0", 144 * 6),
        ("I rolled,300;150;10;6;0", 2 * 150 * 10 + 280 * 6),
        ("Channel,200;80;10;6;0", 2 * 80 * 10 + 180 * 6),
        ("T tee,100;80;10;6;0", 80 * 10 + 90 * 6),
        ("I rolled asymmetric,300;6;100;200;10;20;0", 1000 + 4000 + 270 * 6),
    ],
)
def test_saf_shapes(write, shape, area):
    sections = f"Name,Cross-section type,Shape,Parameters [mm]\nI,Parametric,{shape}"
    model = loaded(write("t.xlsx", workbook(**SAF | {"StructuralCrossSection": sections})))
    assert model.sections["I"].A == pytest.approx(area, rel=2e-3)


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (f"{MIDAS}1,U,K,0,0,0,0,0,0\n", "row 2, column 'Part'"),
        (f"{MIDAS}1,U,I[1],0,0,0,0,0,0\n1,U,J[2],0", "cut short"),
        ("Elem,Load,Part,Axial,Moment-y\n1,U,I[1],1,1\n", "no unit is given"),
        ("Elem,Load,Part,Axial (N/mm2),Bend(+y) (N/mm2)\n1,U,I[1],1,1\n", "holds stresses"),
        (f"Node/Case;{ROBOT}\n1/ 1;0;0;0;0;0;0\n", "reactions"),
        (f"Bar/Node/Case;{ROBOT}\n1/1/1;5>>;0;0;0;0;0\n", "Envelope tab"),
        (f"Bar/Node/Case;{ROBOT}\n1/1/1;5;0;0;0;0;0\n", "both its ends"),
        (f"Bar/Node/Case;{ROBOT}\n01/02/2003;5;0;0;0;0;0\n", "into a date"),
        (
            "member,section,dx [m],Mx [kNm],My [kNm]\nA,ISMB 300,0,1,2\n",
            "'Mx .* looks like a force",
        ),
        (scia_report("No", "").replace(SCIA, "Name\tux"), "Export the table of 1D internal forces"),
        (workbook(StructuralCurveMember="Name\nB1"), "Export the SAF file with its results"),
    ],
)
def test_refusals(write, content, problem):
    with pytest.raises(InputError, match=problem):
        steelcheck.check(write("t", content))


STRUT = {"section": "ISMB 300", "length": 3}


def side(name, axial):
    return MIDAS + "".join(f"1,E({name}),{end},{axial},0,0,0,0,0\n" for end in "IJ")


def robot_side(sign, axial):
    rows = "".join(f"1/ {node}/ ULS{sign};{axial};0;0;0;0;0\n" for node in (1, 2))
    return f"Bar/Node/Case;{ROBOT}\n{rows}"


@pytest.mark.parametrize(
    "sides", [(side("max", 100), side("min", -300)), (robot_side("-", -100), robot_side("+", 300))]
)
def test_an_envelope_needs_both_sides_from_any_sheet_or_file(write, sides):
    files = [write(f"{number}.csv", text) for number, text in enumerate(sides)]
    one, other = (text.replace(";", ",") for text in sides)
    for inputs in (files, [write("t.xlsx", workbook(one=one, other=other))]):
        (member,) = steelcheck.check(*inputs, parameters=STRUT)
        assert member.status == "pass"
        assert (member.forces["compression_kN"], member.forces["tension_kN"]) == (300, 100)
    (member,) = steelcheck.check(files[0], parameters=STRUT)
    assert member.status == "incomplete" and "one side" in member.reasons[0]


def test_midas_primary_cases_never_pass_alone(write):
    path = write("t.csv", MIDAS + both_ends(1, "Self Wt", "Floor Finish", "Imposed"))
    assert steelcheck.check(path, parameters=STRUT).members[0].status == "incomplete"


def test_midas_units_from_the_settings(write, command):
    heading = "Elem,Load,Part,Axial,Shear-y,Shear-z,Torsion,Moment-y,Moment-z,Section,Length\n"
    path = write("t.csv", heading + "".join(f"1,U,{e},-2,0,0,0,50,0,ISMB 300,300\n" for e in "IJ"))
    results = steelcheck.check(path, settings={"midas": {"units": "tonf, cm"}})
    (member,) = results
    assert (member.forces["compression_kN"], member.length_m) == (pytest.approx(19.6133), 3)
    assert "forces in tonf, moments in tonf-cm, tension" in results.sources[0].conventions[0]
    command("init", path, "-o", path.with_suffix(".toml"))
    assert "[midas]" in path.with_suffix(".toml").read_text(encoding="utf-8")


def test_scia_xml_says_how_its_rows_were_chosen(write):
    text = SCIA_XML.replace("<obj><p0>", '<obj><p0 t="Combination: CO1 Extreme 1D: Global">')
    assert "Extreme 1D" in loaded(write("t.xml", text)).members["S1"].reasons[0]


def test_scia_extreme_rows_are_bounded_by_all_of_them_together(write):
    rows = "B1\t0\tCO1/1\t-500\t0\t0\t0\t0\t0\nB1\t3\tCO1/2\t0\t0\t0\t0\t70\t0"
    path = write("t.txt", scia_report("Member", rows))
    statuses = [
        steelcheck.check(path, parameters=STRUT, settings={"scia": answer}).members[0].status
        for answer in ({"extremes": "listed"}, {"extremes": "together"}, {})
    ]
    assert statuses == ["pass", "fail", "incomplete"]
    chosen = steelcheck.check(path, parameters=STRUT, settings={"cases": {"use": "CO1*"}})
    assert chosen.members[0].status == "incomplete"
    assert [fate.case for fate in chosen.fates] == ["CO1/1", "CO1/2"]


def test_saf_one_side_of_an_envelope_and_exclusive_loads(write):
    sheets = SAF | {"StructuralLoadGroup": "Name,Load type,Relation\nG,Offices,Exclusive"}
    model = loaded(write("t.xlsx", workbook(**sheets)))
    assert [item.name for item in model.members["C"].unread] == ["EN"]
    assert (model.cases["L"].exclusive, model.cases["D"].exclusive) == ("G", "")
    sheets["ResultInternalForce1D"] += "\nOn beam,C,Load combination,,EN,0,2,-9,0,0,0,0,0"
    assert not loaded(write("t.xlsx", workbook(**sheets))).members["C"].unread


def test_saf_load_multiplier_and_snow(write):
    sheets = SAF | {"StructuralLoadGroup": "Name,Load type\nG,Snow"}
    sheets["StructuralLoadCombination"] = SAF["StructuralLoadCombination"].replace(
        "Multiplier", "Load Multiplier"
    )
    cases = loaded(write("t.xlsx", workbook(**sheets))).cases
    assert (cases["U"].factors, cases["L"].kind) == ({"D": 3}, "snow")


def test_saf_hinges_slab_and_sagging(write):
    sheets = SAF | {
        "RelConnectsStructuralMember": "Name,Member,Position,fiy,fiz\nH,B,End,Free,Rigid",
        "StructuralSurfaceMember": "Name,Material,Nodes,Edges\nS,RC,N2;N3;N4;N5,Line;Line",
    }
    sheets["StructuralPointConnection"] += "\nN4,4,3,2\nN5,0,3,2"
    members = loaded(write("t.xlsx", workbook(**sheets))).members
    beam, post = members["B"], members["C"]
    assert (beam.hinges, beam.deck) == (((False, False), (False, True)), "filled")
    assert (post.hinges, post.deck) == (((False, False), (False, False)), "")
    assert beam.parameters["sagging"] == "positive"


@pytest.mark.parametrize(
    ("cases", "one_sided"),
    [({"skip": ["E1-E9"]}, False), ({"use": ["C1-C9"]}, False), ({"use": ["C2", "E1-E9"]}, True)],
)
def test_half_an_envelope_does_no_harm_where_a_range_leaves_it_out(write, cases, one_sided):
    path = write("t.csv", MIDAS + both_ends(1, "C2", "E3(max)"))
    (member,) = steelcheck.check(path, settings={"cases": cases})
    assert ("one side" in str(member.reasons)) == one_sided
