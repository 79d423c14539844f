"""What the command line tells its user reaches Python's, in Python's words."""

import subprocess
import warnings
from pathlib import Path

import numpy as np
import pytest
from sklearn.utils.class_weight import compute_class_weight

import qep
from qep.sklearn import QuantumClassifier

ROOT = Path(__file__).parents[2]
RING = qep.Lattice("ring", 4)
ATOMS = {"kind": "rydberg", "positions": [[0, 0], [7, 0], [14, 0]], "C6": 5420503, "rabi": 12.6}


@pytest.mark.parametrize(
    "call, file",
    [
        ("fit", "cases/misread/fit.yaml"),
        ("ground", "cases/misread/rydberg.yaml"),
        ("gradient", "examples/xor.yaml"),
        ("response", "examples/xor.yaml"),
    ],
)
def test_a_call_has_the_notes_of_its_command(tmp_path, call, file):
    more = ["--out", tmp_path / "run"] if call == "fit" else []
    words = [ROOT / "qep", call, ROOT / file, "--set=solver.kind=exact", *more]
    said = subprocess.run(words, check=True, capture_output=True, text=True).stderr.splitlines()
    with pytest.warns(qep.QepNote) as caught:
        result = getattr(qep, call)(ROOT / file, solver="exact")
    printed = [line.removeprefix("note: ") for line in said if line.startswith("note: ")]
    assert [str(one.message) for one in caught if one.category is qep.QepNote] == printed
    assert result.notes == printed
    assert "xor" not in file or "this is for the first of the 4 examples" in printed


def test_a_plain_call_has_none():
    with warnings.catch_warnings(action="error"):
        assert qep.ground(qep.model("ising", RING)).notes == []


@pytest.mark.filterwarnings("ignore::qep.QepNote")
def test_bits_that_break_the_blockade_unless_inverted_get_a_warning():
    truth = qep.ground({"model": ATOMS | {"detuning": [2, 5, -4]}}, solver="exact")
    bloqade = (truth.sample(5000) < 0).astype(int)
    model = ATOMS | {"detuning": {"each": 0}, "outputs": ["each(n)"]}
    keys = {"model": model, "solver": "exact", "fit": {"freeze": ["C6", "rabi"]}}
    with pytest.warns(qep.QepWarning, match="blockade broken.*data.up: 0"):
        wrong = qep.fit(keys | {"data": {"snapshots": bloqade}})
    assert "data.snapshots: the bit 1 is taken as Z = +1" in "".join(wrong.notes)
    right = qep.fit(keys | {"data": {"snapshots": bloqade, "up": 0}})
    assert not right.warnings
    assert (abs(right.weights.mean[1:4] - [2, 5, -4]) < 4 * right.weights.error[1:4]).all()


@pytest.mark.parametrize(
    "call, message",
    [
        (
            lambda: qep.ground(qep.X(0), solver={"kind": "dmrg", "wave_vector": 1}),
            "^solver.wave_vector picks another state",
        ),
        (lambda: qep.ground(qep.X(0), outputs=["Z7"]), r"^the argument outputs\[0\]: operator"),
        (lambda: qep.ground(qep.Sp(0)), "^the Hamiltonian: operator"),
        (lambda: qep.ground({"model": {"hiden": 2}}), "^unknown key 'model.hiden'"),
        (
            lambda: qep.ground(qep.Y(0) + qep.X(0), solver={"level": 1, "ansatz": "rbm"}),
            'solver="exact"',
        ),
        (lambda: qep.Lattice("cylinder", 4), "cannot be of the kind 'cylinder'"),
        (lambda: qep.Lattice("square", 4, pbc=True), "no argument 'pbc'"),
        (lambda: qep.Lattice("square", (2, 0)), "whole numbers from 1"),
        (lambda: qep.Lattice("square", (2, 3, 4)).bonds, "^Lattice: size must be"),
        (lambda: QuantumClassifier(batch=0).fit(np.eye(2), [0, 1]), "^batch: "),
        (
            lambda: qep.gradient(
                qep.model("ising", RING, outputs="renyi2(0)") | {"cost": "maximize"}
            ),
            "is an entropy",
        ),
    ],
)
def test_a_refusal_names_the_argument(call, message):
    with pytest.raises(qep.BadInput, match=message):
        call()


@pytest.mark.parametrize("solver", ["vmc", "exact"])
def test_a_state_refuses_what_it_cannot_give(solver):
    state = qep.ground(qep.model("ising", qep.Lattice("ring", 12)), solver=solver)
    for count in [10**9, 10**10, 2.5, 0]:
        with pytest.raises(qep.BadInput, match="heap|whole number"):
            state.sample(count)
    with pytest.raises(qep.BadInput, match="q is nan"):
        state.structure_factor(np.nan)


def test_a_side_of_two_gets_a_note_and_may_have_double_bonds():
    with pytest.warns(qep.QepNote, match="double_bonds"):
        assert len(qep.Lattice("square", (2, 3), periodic=True).bonds) == 9
    assert len(qep.Lattice("square", (2, 3), periodic=True, double_bonds=True).bonds) == 12


def test_training_climbs_an_output_without_features():
    """For H = −X − b Z, ⟨Z⟩ + ⟨X⟩ is greatest at b = 1."""
    model = qep.model("ising", qep.Lattice("chain", 1), b=0, outputs=["Z0 + X0"])
    keys = {"cost": "maximize", "solver": "exact", "gradient": "response"}
    trained = qep.train(model | keys | {"training": {"freeze": ["J", "h"]}})
    assert trained.weights[trained.names.index("b")] == pytest.approx(1, abs=0.01)
    assert "-1.414" in repr(trained)


@pytest.mark.filterwarnings("ignore::qep.QepNote", "ignore::qep.QepWarning")
@pytest.mark.parametrize(
    "labels, given",
    [
        ([True, False], {True: 5, False: 1}),
        ([True, False], {1: 5}),
        ([1.0, 0.0], {1: 5}),
        ([1, 0], {1.0: 5, 0: 1, 2: 9}),
        (["Yes", "No"], {"Yes": 5}),
    ],
)
def test_class_weights_go_by_value_as_in_scikit_learn(labels, given):
    def weights(y, class_weight):
        keys = {"hidden": (2,), "solver": "exact", "epochs": 3, "class_weight": class_weight}
        return QuantumClassifier(**keys).fit(np.arange(6.0)[:, None], y).trained_.weights

    y = np.array(labels * 3)
    assert list(compute_class_weight(given, classes=np.unique(y), y=y)) == [1, 5]
    assert weights(y, given) == pytest.approx(weights(["b", "a"] * 3, {"b": 5}))
    with pytest.raises(ValueError, match="class_weight"):
        weights(y, {"misspelt": 5})
