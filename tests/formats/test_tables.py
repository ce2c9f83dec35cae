"""Tables as people type them, through each of the five readers."""

import csv
import gzip
import io
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import seasim
from seasim.formats.tables.units import conversion
from tests.support import shared, warned

HULL = seasim.HydroData([1, 2], np.ones((2, 6, 6)), np.ones((2, 6, 6)))
WAVE = [0.25, 1.5, 1.75, 0.5, -0.5, -1.25, -1.5, -0.75, 0.125, 1.0]


def loads(path, dofs=("surge", "heave")):
    found = seasim.read_load_series(path, HULL, dofs=dofs)
    return np.column_stack([found.time, found.force[:, [0, 2]]])


def record(path):
    found = seasim.read_wave_record(path)
    return np.column_stack([found.time - found.time[0], found.elevation])


def spectrum(path):
    found = seasim.read_spectrum(path)
    return np.column_stack([found.omega / (2 * np.pi), found.density * 2 * np.pi])


def scatter(path):
    return np.array([[v["hs"], v["tp"], weight] for v, weight in seasim.read_scatter(path)])


def coefficients(path):
    found = seasim.read(path)
    return np.column_stack([found.omega, found.added_mass[:, 0, 0], found.damping[:, 0, 0]])


# Each reader's names, its units with their sizes, and the rows that it must give.
TABLES = {
    loads: (
        ["time", "surge", "heave"],
        [{"s": 1, "ms": 1e-3, "min": 60}, {"N": 1, "kN": 1e3, "MN": 1e6}, {"N": 1, "kN": 1e3}],
        [[0, 0, 0], [10.5, 12500, -3000], [21, 250000, -6000.5], [42, 0, 0]],
    ),
    record: (
        ["time", "elevation"],
        [{"s": 1, "ms": 1e-3}, {"m": 1, "cm": 0.01, "mm": 1e-3, "ft": 0.3048}],
        [[k / 2, height] for k, height in enumerate(WAVE)],
    ),
    spectrum: (
        ["frequency", "density"],
        [
            {"Hz": 1, "rad/s": 0.5 / np.pi},
            {"m2/Hz": 1, "cm^2/Hz": 1e-4, "m² s/rad": 2 * np.pi, "m2/(rad/s)": 2 * np.pi},
        ],
        [[0.05, 0.01], [0.1, 12.5], [0.125, 5.75], [0.2, 0.55]],
    ),
    scatter: (
        ["Hs", "Tp", "hours"],
        [{"m": 1, "ft": 0.3048, "cm": 0.01}, {"s": 1}, {"h": 1}],
        [[0.5, 5.5, 1300], [1.5, 6.5, 300], [2.5, 8, 45.25]],
    ),
    coefficients: (
        ["omega", "A33", "B33"],
        [{"rad/s": 1}, {"kg": 1, "t": 1e3}, {"N s/m": 1, "kNs/m": 1e3, "kg/s": 1}],
        [[0.5, 231000, 30000], [1, 155000.5, 90000], [1.5, 120000, 80000]],
    ),
}
TITLES = [
    [],
    [["2024 storm, buoy 62103"]],
    [["Mer du Nord à 20 °C", "", ""], [], ["Latitude", 54.3], ["Depth (ft)", 100]],
    [["# exported 05.03.2024 12:40"], ["Time series of Hs and Tp in the first hour: surge"]],
    [["Site", "A"], [2024, 3], ["Time", "UTC"], []],
]
HEADINGS = ["{} ({})", "{} [{}]", "{}[{}]", "row", "row in brackets"]


@st.composite
def saved(draw, reader):
    """The bytes of one of the ways to save the reader's table, and the file's ending."""
    names, units, rows = TABLES[reader]
    chosen = [draw(st.sampled_from(sorted(own.items()))) for own in units]
    columns = [
        [name, unit, *(float(f"{row[k] / size:.10g}") for row in rows)]
        for k, (name, (unit, size)) in enumerate(zip(names, chosen, strict=True))
    ]
    if draw(st.booleans()):
        columns.append(["remark", "-", *["ok"] * len(rows)])
    header, units, *body = zip(*draw(st.permutations(columns)), strict=True)
    style = draw(st.sampled_from(HEADINGS))
    head = [[style.format(*pair) for pair in zip(header, units, strict=True)]]
    if style.startswith("row"):
        head = [header, [unit if style == "row" else f"[{unit}]" for unit in units]]
    case = draw(st.sampled_from([str, str.lower, str.upper]))
    table = [*draw(st.sampled_from(TITLES)), *([*map(case, row)] for row in head), *body]
    separator = draw(st.sampled_from([",", ";", "\t", "|", " ", "xlsx"]))
    if separator == "xlsx":
        return workbook(table), ".xlsx"
    mark, text = draw(st.sampled_from(".,")), io.StringIO()
    csv.writer(
        text, delimiter=separator, lineterminator=draw(st.sampled_from(["\n", "\r\n"]))
    ).writerows(
        [f"{x:.10g}".replace(".", mark) if isinstance(x, float) else x for x in row]
        for row in table
    )
    raw = text.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return (gzip.compress(raw), ".csv.gz") if draw(st.booleans()) else (raw, ".csv")


def workbook(*sheets):
    book, raw = openpyxl.Workbook(), io.BytesIO()
    for k, rows in enumerate(sheets):
        sheet = book.create_sheet() if k else book.active
        for row in rows:
            sheet.append(row)
    book.save(raw)
    return raw.getvalue()


@pytest.mark.parametrize("reader", TABLES)
@settings(max_examples=100)
@given(data=st.data())
def test_the_same_table_saved_another_way(reader, data):
    raw, ending = data.draw(saved(reader))
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / f"table{ending}").write_bytes(raw)
        np.testing.assert_allclose(reader(path), TABLES[reader][2], rtol=1e-8)


@pytest.fixture
def typed(tmp_path):
    def write(text, name="table.csv"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return write


def timed(times, header="time,elevation", separator=","):
    return header + "".join(f"\n{t}{separator}{z}" for t, z in zip(times, WAVE, strict=True))


def stamps(layout, start=datetime(2024, 3, 5, 23, 59, 56)):
    return [(start + timedelta(seconds=k)).strftime(layout) for k in range(10)]


@pytest.mark.parametrize(
    "text",
    [
        *(
            timed(stamps(layout))
            for layout in (
                "%H:%M:%S",
                "%I:%M:%S %p",
                "%M:%S.0",
                "%Y-%m-%dT%H:%M:%S.%fZ",
                "%d/%m/%Y %H:%M:%S",
                "%m/%d/%y %H:%M:%S",
                "%d.%m.%Y %H:%M:%S",
                "%d-%b-%Y %H:%M:%S",
                "%Y%m%d%H%M%S",
            )
        ),
        timed(stamps("%d/%m/%Y,%H:%M:%S"), "Date,Time (UTC),eta"),
        timed(stamps("%Y-%m-%d %H:%M:%S"), "# date time eta", " "),
        timed(stamps("%Y,%m,%d,%H,%M,%S"), "year,month,day,hour,minute,second,z"),
        timed([f"02:00:0{k}+02:00" if k > 4 else f"01:00:0{k}+01:00" for k in range(10)]),
        timed([f"{45356.5 + k / 86400:.10f}" for k in range(10)]),
        timed([f"{45356.5 + k / 86400:.10f}" for k in range(10)], "time (days),eta"),
        timed(range(45356, 45366)),
        timed(range(1709642400, 1709642410)),
        timed(range(1709642400_000, 1709642410_000, 1000)),
        timed(range(10), "2024 storm, buoy 62103\ntime,elevation") + "\n\nMean,0.1\nSource: a buoy",
        timed(range(10), "Zeit;Auslenkung", ";"),
        timed(range(10), "", "\t\t"),
        timed([f"{k},{k},7" for k in range(10)], ",time_s,pressure (kPa),probe 1 (m MSL)"),
        timed([f"{k},0.1" for k in range(10)], "Time (s),Heave (m),Wave probe (m)"),
        timed([f"{k + 1},{k}" for k in range(10)], "No,t_model,eta (measured)"),
        timed(range(10), "# Run 12 (d)\ntime,eta\nTime since start,Surface elevation"),
        timed(stamps("%Y %m %d %H %M %S"), "YYYY MM DD hh mm ss eta", " "),
        timed(range(0, 10_000, 1000), "timeMs,eta"),
        "t,eta,unit\n" + "\n".join(f"{k},{100 * z},cm" for k, z in enumerate(WAVE)),
        "t eta(t)\n" + "\n".join(f"{k} {WAVE[k]}" for k in reversed(range(10))),
        "All heights in cm\nt,eta\n" + "\n".join(f"{k},{100 * z}" for k, z in enumerate(WAVE)),
        "\n".join(f"{k:.3E}{z: .3E}" for k, z in enumerate(WAVE)),
    ],
)
def test_records_with_every_kind_of_time(typed, text):
    np.testing.assert_allclose(record(typed(text)), np.c_[range(10), WAVE], atol=1e-4)


LOADS = [[0, 0, 0], [10.5, 12500, -3000], [20, 250000, -6000]]
SEAS = [[1, 6, 30], [1, 8, 1], [2, 6, 31], [2, 8, 27]]
SPECTRUM = [[0.05, 1], [0.1, 12.5], [0.2, 0.5]]


@pytest.mark.parametrize(
    ("reader", "text", "expected"),
    [
        (loads, "time;surge;heave\n0;0;0\n10,5;12.500;-3.000\n20;250.000;-6.000", LOADS),
        (loads, 't,Fz,Fx\n0,0,0\n10.5,"−3,000","12,500.0"\n20,"-6,000","250,000"', LOADS),
        (loads, "t;heave_kN;Force X / N\n0;0;0\n10.5;-3;12 500\n20;-6;250'000", LOADS),
        (loads, "t,wind,lift\n0,0,0\n10.5,12.5 kN,-3 kN\n20,250 kN,-6 kN", LOADS),
        (
            loads,
            "#t (s)  surge (kN)  heave (N)\n0,0,0\n10.5,12.5,-3e3\n#15,1,1\n20,250,-6D3",
            LOADS,
        ),
        (loads, "t,surge（kN）,kN heave\n0,0,0\n10.5,12.5,-3\n20,250,-6", LOADS),
        (loads, "t,surgeKN,heave: kN.\n0,0,0\n10.5,12.5,-3\n20,250,-6", LOADS),
        (scatter, "Hs/Tp,6,8,Gesamt\n1,30,1,31\n2,31,27,58\nGesamt,61,28,89", SEAS),
        (loads, "Units: s, kN, kNm\nt,Fx,Fz\n0,0,0\n10.5,12.5,-3\n20,250,-6", LOADS),
        (loads, "t,Fx,Fz\n0,0,0\n10.5,12.5,-3\n20,250,-6\nAll forces in kN", LOADS),
        (scatter, "Hs,Tp,No.\n1,6,30\n1,8,1\n2,6,31\n2,8,27", SEAS),
        (scatter, "%,Hs,Tp\n30,1,6\n1,1,8\n31,2,6\n27,2,8", SEAS),
        (scatter, "N,Hs,Tp\n0,1,6\n1,2,8", [[1, 6, 1], [2, 8, 1]]),
        (scatter, "case,Hs,Tp,hours\n1,1,6,30\nMaximum storm,1,8,1\n3,2,6,31\nLC4: x,2,8,27", SEAS),
        (scatter, "Hs_cm/Tp_s,6,8\n100,30,1\n200,31,27", SEAS),
        (spectrum, "Band,Centre frequency,S_m2_Hz\n1,0.05,1\n2,0.1,12.5\n3,0.2,0.5", SPECTRUM),
        (spectrum, "Tp,S (m2/Hz)\n20,1\n10,12.5\n5,0.5", SPECTRUM),
        (coefficients, "Frequencies in rad/s\nfrequency,A33,B33\n1,5,6", [[1, 5, 6]]),
        (loads, "0 0 0\n10.5 12500 -3000\n20 250000 -6000", LOADS),
        (
            loads,
            "t,surge,heave\n12:00:00,0,0\n12:00:10.5,12500,-3000\n12:00:20,250000,-6000",
            LOADS,
        ),
        (scatter, "Hs/Tp,5-7,7-9\n0.5–1.5,30,1\n1.5 to 2.5,31,27\n>2.5,-,", SEAS),
        (scatter, "North Sea,,\nHs\\Tp,6,8,Sum\n1,30,1,31\n2,31,27,58\nTotal,61,28,89", SEAS),
        (scatter, ",6,8,\n1,30,1,31\n2,31,27,58\n,61,28,89", SEAS),
        (scatter, "Tp (s)/Hs (cm);100;200\n6;30;31\n8;1;27", [SEAS[k] for k in (0, 2, 1, 3)]),
        (scatter, ",,Tp (s),\n,,6,8\nHs (m),1,30,1\n,2,31,27", SEAS),
        (scatter, "   6  8\n1 30  1\n2 31 27", SEAS),
        (scatter, "Hs,Tp=6,Tp=8\n1,30,1\n2,31,27", SEAS),
        (scatter, "Hs/Tp,6,8\n1,30%,70%", [[1, 6, 0.3], [1, 8, 0.7]]),
        (
            scatter,
            "case,Hm0,Peak period,%,count\nMax,1,6,25,1\nB,2,8,75,3\nSum,,,100,4",
            [[1, 6, 25], [2, 8, 75]],
        ),
        (scatter, "Hs/Tp\t6\t8\n1.0\t1,300\t\n2.0\t\t45", [[1, 6, 1300], [2, 8, 45]]),
        (spectrum, "Period (s),Density (m2/Hz)\n5,0.5\n10,12.5\n20,1", SPECTRUM),
        (spectrum, "T (s),S (m2/s)\n5,0.02\n10,0.125\n20,0.0025", SPECTRUM),
        (spectrum, "Frequency in Hz\n0.05 1\n0.1 12.5\n0.2 0.5", SPECTRUM),
        (spectrum, "f,S(f) [m2/Hz],direction\n0.05,1,20\n0.1,12.5,30\n0.2,0.5,40", SPECTRUM),
        (coefficients, "omega,period,A33,B33,note\n1,6.283,5,6,x", [[1, 5, 6]]),
        (
            coefficients,
            "frequency (rad/s),A55 [t m2],B55 [kN m s/deg]\n1,5,1",
            [[1, 5e3, 180e3 / np.pi]],
        ),
    ],
)
def test_right_values(typed, reader, text, expected):
    np.testing.assert_allclose(reader(typed(text)), expected)


def spoilt(cell, row=4):
    return timed(range(10)).replace(f"\n{row},{WAVE[row]}", f"\n{row},{cell}")


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (loads, "t\tsurge\theave\n0\t0\t0\n10\t12,500\t-3,000", "line 3.*ambiguous.*thousands"),
        (loads, "t;surge;heave\n0;0;0\n10;12.500;3.000", "line 3.*ambiguous"),
        (loads, "t;surge;heave\n0.5;1250;0\n10;1,250;3", "line 3.*ambiguous"),
        (loads, "t,surge,heave\n0,0,0\n#N/A,5,5\n3,0,0", "line 3: '#N/A'"),
        (loads, "t,surge,heave\n#N/A,#N/A,#N/A\n1,0,0\n3,0,0", "line 2: '#N/A'"),
        (loads, "t,surge,heave\n1,0,0\n3,0,0\nn/a,n/a,n/a", "line 4"),
        (loads, "t,surge,heave\n1,0,0\n2,,\n3,0,0", "line 3: the empty cell"),
        (loads, "t,surge,heave\n1,0,0\nlost here\n3,0,0", "line 3"),
        (loads, 't,surge,heave,note\n1,0,0,"a\n2,1,1,b\n3,0,0,c"', "line 2.*quotation"),
        (loads, "t,surge,heave\n0,0,0\n1,-999,5\n2,12500,0", "line 3.*missing"),
        (loads, "t,surge,heave\n0,0,0\n0,1,1", "line 3.*not later"),
        (loads, "t,surge,pitch\n0,0,0\n1,1,1", "'pitch' stands where dofs has heave"),
        (loads, "time heave force surge force\n0 0 0\n1 1 1", "names heave, surge"),
        (loads, "t,Fx,Fz\ns,kN,\n0,0,0\n1,1,1", "'Fz' has no unit, and the table uses kN"),
        (loads, "Forces in tonnes\nt,Fx,Fz\n0,0,0\n1,1,1", "uses tonnes"),
        (record, timed(range(10), "sample,eta"), "no column of the time"),
        (record, timed(range(10), "time,pressure"), "no column of the elevation"),
        (scatter, ",Direction,\nHs,30,60\n1,3,4", "speaks of 'Direction'"),
        (scatter, "Hs/Tp 5 7 9\n0.5 10 20\n1.5 3 30 12\n2.5 1 4 9", "line"),
        (scatter, "Hs,Tp,Probability (cumulative)\n1,6,0.9\n2,8,1", "is cumulative"),
        (spectrum, "omega (rad/s),S(f)\n0.5,1\n1,2\n2,1", "what it is per"),
        (spectrum, "Sampled at 2 Hz\nfrequency,S\n0.5,1\n1,2\n2,1", "Hz or rad/s"),
        (coefficients, "omega,A33,B33\n1,5,6\nAinf:,100,", "line 3"),
        (loads, "t,surge,surge,heave\n0,0,0,0\n1,1,1,1", "could each be surge"),
        (loads, "t,surge (t),heave\n0,0,0\n1,1,1", "'t', which does not convert to N"),
        (loads, "t,surge,heave\ns,stone,stone\n0,0,0\n1,1,1", "'stone', which is not known"),
        (loads, "t,surge x1000,heave\n0,0,0\n1,1,1", "multiplier"),
        (loads, "t,surge,heave\n0,0,0\n1,12,500,1", "line 3.*more cells"),
        (loads, "t,surge,heave\n0,0,0\n1,1e200,1", "line 3.*limit"),
        (loads, "0,0,0\n1,1,1\nt,surge,heave\n2,0,0\n3,1,1", "line 1.*above the header"),
        *((record, spoilt(cell), "line 6") for cell in (-99.9, 9.999, 9999, -77, "NaN", "MM", "")),
        (
            record,
            timed([*range(1709642400, 1709642405), *range(1709642410, 1709642415)]),
            "line 6.*from 1709642404 to 1709642410 s at line 7",
        ),
        (record, timed(stamps("%M:%S")), "hours and minutes"),
        (record, timed(stamps("31/02/2024 %H:%M:%S")), "line 2.*not a date"),
        (record, timed(range(10), "time,Hs (m)"), "no column of the elevation"),
        (record, timed([f"{k},1" for k in range(10)], "t,probe 1,probe 2"), "could each be"),
        (scatter, "hs,tp,hours\n#DIV/0!,5.5,1300\n1.5,6.5,300", "line 2: '#DIV/0!'"),
        (scatter, "hs,tp,hours\n1,6,3\n2,8,3\n99.00,99.00,1", "line 4.*missing"),
        (scatter, "hs,tp,hours\n1,6,\n2,8,3", "line 2.*needs a weight"),
        (scatter, "hs,tp,Stunden\n1,6,3", "unknown key"),
        (scatter, "hs,tp,headng,hours\n1,6,3,1", "Did you mean 'heading'"),
        (scatter, "Hs/Tp,6,8\n1,30%,12", "has no %"),
        (scatter, "Hs/Tp,6,>8\n1,30,12", "open range"),
        (scatter, "Hs/Tp,6,8,\n1,30,12,5", "no number as its heading"),
        (scatter, "Hs/Tp,1,2\n6,30,12\n8,1,1", "would break"),
        (scatter, "Hs/Tm,6,8\n1,30,12", "one of Tp, Tz and Te"),
        (scatter, "Hs/Tp 6 8\n1 30 12\n2 5", "line 3"),
        (spectrum, "frequency,density\n0.05,1\n0.1,2\n0.2,1", "Hz or rad/s"),
        (spectrum, "period,density\n5,1\n10,2\n20,1", "what it is per"),
        (spectrum, "f (Hz),amplitude (m)\n0.05,1\n0.1,2\n0.2,1", "density"),
        (spectrum, "f (Hz),S\n0.05,1\n0.1,999\n0.2,1", "line 3.*missing"),
        (coefficients, "period\tA33\tB33\n12\t231,000\t30,000", "line 2.*thousands"),
        (coefficients, "omega,A33 [-],B33\n1,1,1", "line 1.*does not convert"),
        (coefficients, "omega,period,A33,B33\n1,5,1,1", "disagrees"),
    ],
)
def test_refusals_name_the_place(typed, reader, text, message):
    with pytest.raises(seasim.InputError, match=rf"table\.csv.*{message}"):
        reader(typed(text))


def test_a_real_value_that_looks_like_a_marker_is_kept(typed):
    heights = np.round(120 * np.sin(np.arange(200) / 3), 1)
    heights[np.abs(heights + 99.9).argmin()] = -99.9
    text = "t,eta (cm)\n" + "\n".join(f"{k},{z}" for k, z in enumerate(heights))
    found, warnings = warned(lambda: record(typed(text)))
    assert (found[:, 1].tolist(), warnings) == (pytest.approx(heights / 100), "")


def test_loads_go_to_the_bodies_that_they_name(typed):
    pair = seasim.HydroData([1, 2], np.ones((2, 12, 12)), np.ones((2, 12, 12)))
    path = typed("t,Body 2 heave (kN),body1.pitch (kN m),wind speed\n0,1,2,3\n1,1,2,3")
    found, warnings = warned(lambda: seasim.read_load_series(path, pair, name="wind"))
    assert found.force[0].tolist() == [0, 0, 0, 0, 2e3, 0, 0, 0, 1e3, 0, 0, 0]
    assert (found.name, "'wind speed' was left out" in warnings) == ("wind", True)
    path = typed("t,heave\n0,1\n1,1")
    assert seasim.read_load_series(path, pair, ["body2.heave"]).force[0, 8] == 1
    with pytest.raises(seasim.InputError, match=r"could be body1\.heave or body2\.heave"):
        seasim.read_load_series(path, pair)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",Zero crossing periods (s)\nHs,6\n1,3", {"hs": 1, "tz": 6}),
        ("Hs/Tz,6\n1,3", {"hs": 1, "tz": 6}),
        ("Energy period (s)\nHs,6\n1,3", {"hs": 1, "te": 6}),
        (
            "hs,Tm02,heading (rad),pto.1.damping (kN s/m),n\n1,6,3.141592653589793,20,3",
            {"hs": 1, "tz": 6, "heading": 180, "pto.1.damping": 2e4},
        ),
    ],
)
def test_scatter_keys(typed, text, expected):
    assert seasim.read_scatter(str(typed(text))) == [(expected, 3)]


def test_workbooks(typed):
    start = datetime(2024, 3, 5, 12, 40)
    rows = [[None, start + timedelta(seconds=k), z] for k, z in enumerate(WAVE)]
    path = typed(workbook([["Read me"]], [[], [None, "Time", "Elevation"], *rows]), "a.xlsx")
    np.testing.assert_allclose(record(path), np.c_[range(10), WAVE], atol=1e-3)
    seas = [["Hs/Tp", 6, 8], [1.125, 30, None]]
    found, warnings = warned(lambda: scatter(typed(workbook(seas, seas), "a.xlsx")))
    assert (found.tolist(), "and not 'Sheet1'" in warnings) == ([[1.125, 6, 30]], True)
    with pytest.raises(seasim.InputError, match="line 3: '#FORMULA"):
        scatter(typed(workbook([*seas, [2, "=1+1", 5]]), "a.xlsx"))


@pytest.mark.parametrize(
    ("unit", "target", "factor"),
    [
        ("kNm", "N m", 1e3),
        ("KN-M", "N m", 1e3),
        ("mN", "N", 1e-3),
        ("tf.m", "N m", 9806.65),
        ("kip-ft", "N m", 1355.818),
        ("lbf", "N", 4.448222),
        ("10^3 N", "N", 1e3),
        ("N/(m/s)", "kg/s", 1),
        ("Nms", "kg m^2/s", 1),
        ("ft² Hz⁻¹", "m^2 s/rad", 0.09290304 / (2 * np.pi)),
        ("m^2/rad/s", "m^2 s/rad", 1),
        ("ms", "s", 1e-3),
        ("kN", "N m", None),
        ("mast", "m", None),
    ],
)
def test_units(unit, target, factor):
    assert conversion(unit, target) == (factor and pytest.approx(factor, rel=1e-6))


def ndbc(values):
    hertz = np.linspace(0.02, 0.48, 24)
    head = "#YY MM DD hh mm " + " ".join(f"{f:.4f}" for f in hertz)
    return f"{head}\n2024 01 31 12 40 {' '.join(f'{x:.2f}' for x in values(hertz))}\n".encode()


def test_ndbc_is_told_from_its_sister_files(typed):
    density = ndbc(lambda f: 10 * np.exp(-(((f - 0.14) / 0.04) ** 2)))
    found = seasim.read_spectrum(typed(gzip.compress(density), "41001w2024.txt.gz"))
    assert found.hs == pytest.approx(4 * np.sqrt(0.4 * np.sqrt(np.pi)), rel=0.002)
    for name, content, holds in (
        ("41001d2024.txt", density, "directions"),
        ("41001.swr1", density, "spreading"),
        ("renamed.txt", ndbc(lambda f: np.round(200 + 100 * np.sin(40 * f))), "directions"),
        ("renamed.txt", ndbc(lambda f: 0.5 + 0.3 * np.sin(40 * f)), "directions or spreading"),
    ):
        with pytest.raises(seasim.InputError, match=f"holds {holds}"):
            seasim.read_spectrum(typed(content, name))


def test_real_ndbc_files():
    path = shared("awkward/ndbc/41010w2019part.txt.gz")
    first, highest = seasim.read_spectrum(path, time="2019-02-06 00:40"), seasim.read_spectrum(path)
    assert [first.hs, highest.hs] == pytest.approx([1.902, 4.665], abs=1e-3)
    with pytest.raises(seasim.InputError, match="directions"):
        seasim.read_spectrum(shared("awkward/ndbc/41010d2019part.txt.gz"))
