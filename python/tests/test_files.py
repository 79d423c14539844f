"""Positions, fields, means and snapshots as pandas and NumPy save them, and as they hold them."""

import collections
import json
import pickle

import numpy as np
import pandas as pd
import pytest

import qep

pytestmark = pytest.mark.filterwarnings("ignore::qep.QepNote", "ignore::qep.QepWarning")

ATOMS = np.array([[0, 0], [5.5, 0.25], [11.25, -1.5], [0.5, 6.125], [7, 8]])
FIELDS = np.array([0.5, 1.25, -1.5, 2, 0.25])
BITS = (np.random.default_rng(1).random((120, 5)) < [0.2, 0.35, 0.5, 0.6, 0.75]).astype(int)
STRINGS = ["".join(map(str, row)) for row in BITS]
COUNTS = collections.Counter(STRINGS)

#: The ways in which people have pandas write a table.
STYLES = {
    "csv": lambda table, file, **more: table.to_csv(file, **more),
    "semicolons": lambda table, file, **more: table.to_csv(file, sep=";", decimal=",", **more),
    "tabs": lambda table, file, **more: table.to_csv(file, sep="\t", encoding="utf-16", **more),
    "spaces": lambda table, file, **more: table.to_csv(file, sep=" ", decimal=",", **more),
    "quoted": lambda table, file, **more: table.to_csv(file, quoting=1, decimal=",", **more),
    "titled": lambda table, file, **more: file.write_text(
        "Run 7 of May\n\n" + table.to_csv(**more).replace("\n", "\r\n\r\n")
    ),
    "printed": lambda table, file, **more: file.write_text(table.to_string(**more)),
    "xlsx": lambda table, file, **more: table.to_excel(file, startrow=2, startcol=1, **more),
}


def saved(tmp_path, table, style, index):
    file = tmp_path / ("t.xlsx" if style == "xlsx" else "t.txt")
    STYLES[style](table, file, index=index)
    return file


def each_style(test):
    test = pytest.mark.parametrize("style", STYLES)(test)
    return pytest.mark.parametrize("index", [True, False])(test)


def rydberg(positions):
    model = {"kind": "rydberg", "positions": positions, "C6": 5420503, "rabi": 12.6}
    return {"model": model | {"detuning": 15, "outputs": ["each(n)"]}, "solver": "exact"}


def densities(positions):
    return qep.ground(rydberg(positions)).outputs.mean


def fields(given):
    """Without couplings, ⟨Z⟩/⟨X⟩ is the field."""
    chain = qep.Lattice("chain", 5)
    model = qep.model("ising", chain, J=0, b=given, outputs=["each(Z)", "each(X)"])
    along, across = qep.ground(model, solver="exact").outputs.mean.reshape(2, -1)
    return along / across


def fitted(example, **data):
    """The ⟨Z⟩ that the fitted fields give, which are the data's."""
    model = qep.model("ising", qep.Lattice("chain", 5), J=0, b={"each": 0}, outputs=["each(Z)"])
    keys = {"data": {"examples": [example], **data}, "fit": {"freeze": ["J", "h"]}}
    return qep.fit(model | keys, solver="exact").outputs.mean[0]


def position_tables():
    named = pd.DataFrame(ATOMS, columns=["x", "y"])
    yield named
    yield named[["y", "x"]].assign(power=0.5).rename(columns={"x": "X_um", "y": "Y_um"})
    yield named.assign(atom=range(1, 6))[["atom", "x", "y"]].iloc[[3, 0, 4, 1, 2]]
    yield named.assign(name=list("ABCDE"))[["name", "x", "y"]]
    yield pd.DataFrame([*ATOMS, [3, 3]], columns=["x", "y"]).assign(filled=[True] * 5 + [False])


@each_style
def test_positions_are_the_same_however_pandas_saved_them(tmp_path, style, index):
    wanted = densities(ATOMS)
    for table in position_tables():
        assert densities(saved(tmp_path, table, style, index)) == pytest.approx(wanted)
    try:
        found = densities(saved(tmp_path, pd.DataFrame(ATOMS), style, index))
    except qep.BadInput as refusal:
        assert style == "xlsx" and "numbers that pandas gives" in str(refusal)
    else:
        assert found == pytest.approx(wanted)


def test_positions_are_the_same_in_memory_in_json_and_from_numpy(tmp_path):
    wanted, named = densities(ATOMS), pd.DataFrame(ATOMS, columns=["x", "y"])
    np.savetxt(tmp_path / "a.txt", ATOMS[:, ::-1], header="y (µm) x (µm)", encoding="cp1252")
    np.savetxt(tmp_path / "b.txt", ATOMS.T, delimiter=",")
    np.savez(tmp_path / "c.npz", y=ATOMS[:, 1], x=ATOMS[:, 0])
    named.T.to_csv(tmp_path / "d.csv")
    for orient in ["records", "columns", "values", "index"]:
        named.to_json(tmp_path / f"{orient}.json", orient=orient)
    (tmp_path / "braket.json").write_text(
        json.dumps({"ahs_register": {"sites": [[3, 3], *ATOMS.tolist()], "filling": [0] + [1] * 5}})
    )
    for given in [*tmp_path.iterdir(), *position_tables(), ATOMS.T, named.to_records()]:
        assert densities(given) == pytest.approx(wanted), given


def field_tables():
    yield pd.DataFrame({"b": FIELDS})
    yield pd.DataFrame({"h": 1.0, "b": FIELDS})
    yield pd.DataFrame({"site": range(5), "field": FIELDS}).iloc[::-1]
    yield pd.DataFrame([FIELDS[::-1]], columns=[f"b{k}" for k in range(4, -1, -1)])
    yield pd.DataFrame([FIELDS])


@each_style
def test_fields_are_the_same_however_pandas_saved_them(tmp_path, style, index):
    for table in field_tables():
        assert fields(saved(tmp_path, table, style, index)) == pytest.approx(FIELDS), table
        assert fields(table) == pytest.approx(FIELDS)


@each_style
def test_means_go_by_the_names_of_their_outputs(tmp_path, style, index):
    means, names = FIELDS / 4, [f"Z{k}" for k in range(5)]
    long = pd.DataFrame({"output": names, "mean": means, "error": 0.01})[::-1]
    wide = pd.DataFrame([means[::-1]], columns=[f"<{name}>" for name in names[::-1]])
    file = saved(tmp_path, long, style, index)
    assert fitted({"y": file, "error": file}) == pytest.approx(means, abs=1e-6)
    for given in [saved(tmp_path, wide, style, index), wide, long, wide.iloc[0]]:
        assert fitted({"y": given}) == pytest.approx(means, abs=1e-6)


def snapshot_tables():
    spins = pd.DataFrame(BITS, columns=[f"q{k}" for k in range(5)])
    yield spins
    yield pd.DataFrame(BITS)
    yield spins.iloc[:, ::-1].astype(bool).assign(shot=range(len(BITS)))
    yield spins.value_counts().reset_index()
    yield pd.DataFrame(1.0 - 2 * BITS).value_counts().reset_index()
    yield pd.Series(STRINGS, name="bitstring").value_counts().reset_index().iloc[:, ::-1]
    yield pd.DataFrame(STRINGS)
    yield pd.DataFrame({"state": STRINGS, "shot": 7 * np.arange(len(BITS))})
    yield spins.assign(remark="fine")


@each_style
def test_snapshots_are_the_same_however_pandas_saved_them(tmp_path, style, index):
    for table in snapshot_tables():
        found = fitted({"snapshots": saved(tmp_path, table, style, index)}, up=0)
        assert found == pytest.approx(1 - 2 * BITS.mean(axis=0), abs=1e-6), table


def test_snapshots_are_the_same_in_every_form_that_python_holds(tmp_path):
    hexadecimal = {hex(int(bits, 2)): count for bits, count in COUNTS.items()}
    qiskit = {"backend": "x", "results": [{"header": {"n": 5}, "data": {"counts": hexadecimal}}]}
    (tmp_path / "qiskit.json").write_text(json.dumps(qiskit))
    (tmp_path / "printed.txt").write_text(str(dict(COUNTS)))
    pd.Series(STRINGS).value_counts().to_csv(tmp_path / "counts.csv")
    pd.DataFrame(list(map(int, STRINGS)), columns=["bits"]).to_excel(tmp_path / "numbers.xlsx")
    pd.DataFrame(BITS).value_counts().to_csv(tmp_path / "columns.csv")
    outcomes, counts = np.unique(BITS, axis=0, return_counts=True)
    np.savez(tmp_path / "unique.npz", samples=outcomes, counts=counts)
    for given in [
        *tmp_path.iterdir(),
        *snapshot_tables(),
        COUNTS,
        {"counts": COUNTS, "memory": STRINGS},
        {bits[:2] + " " + bits[2:]: count for bits, count in COUNTS.items()},
        collections.Counter(map(tuple, BITS)),
        STRINGS,
        iter(STRINGS),
        [bits.replace("0", "r").replace("1", "g") for bits in STRINGS],
        pd.Series(STRINGS),
        pd.Series(STRINGS).value_counts(),
        pd.DataFrame(BITS).value_counts(),
        BITS.tolist(),
        np.asfortranarray((1 - 2 * BITS).reshape(4, 30, 5).astype(np.float16)),
    ]:
        found = fitted({"snapshots": given}, up=0)
        assert found == pytest.approx(1 - 2 * BITS.mean(axis=0), abs=1e-6), given


def test_a_sorted_series_is_as_unclear_as_its_file():
    with pytest.raises(qep.BadInput, match="out of order"):
        fields(pd.Series(FIELDS).sort_values())
    assert fields(pd.Series(FIELDS).rename_axis("site").sort_values()) == pytest.approx(FIELDS)


def test_atoms_may_go_by_name_as_in_pulser():
    for count in (2, 3, 5):
        named = {f"q{k}": ATOMS[k] for k in reversed(range(count))}
        assert densities(named) == pytest.approx(densities(ATOMS[:count]))


def test_formats_that_are_not_read_are_named(tmp_path):
    (tmp_path / "a.h5").write_bytes(b"\x89HDF\r\n\x1a\n" + bytes(64))
    (tmp_path / "b.pkl").write_bytes(pickle.dumps(COUNTS))
    for name, kind in [("a.h5", "HDF5"), ("b.pkl", "pickle")]:
        with pytest.raises(qep.BadInput, match=kind):
            fitted({"snapshots": tmp_path / name})
        with pytest.raises(qep.BadInput, match=kind):
            fields(tmp_path / name)


def test_an_experiment_file_opens_as_it_does_in_the_command_line(tmp_path):
    text = "# h in µeV\nmodel: {spins: 1, terms: [3 X0 + 4 Z0]}\nsolver: exact"
    for encoding in ["cp1252", "utf-16"]:
        (tmp_path / "e.yaml").write_text(text, encoding=encoding)
        assert qep.ground(tmp_path / "e.yaml").energy.mean == pytest.approx(-5)
