"""A pickle holds all that it needs, and those of the last release still open."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import qep

pytestmark = pytest.mark.filterwarnings("ignore::qep.QepNote")
RING = qep.Lattice("ring", 8)


def copy(result):
    return pickle.loads(pickle.dumps(result))


@pytest.mark.filterwarnings("ignore::qep.QepWarning")
@pytest.mark.parametrize(
    "kind, solver",
    [
        ("ising", {"ansatz": "rbm"}),
        ("xxz", {"ansatz": "rbm", "max_steps": 8}),
        ("j1-j2", {"ansatz": "pilot"}),
        ("j1-j2", {"ansatz": "projected", "max_steps": 8, "magnetization": 2}),
        ("xxz", {"kind": "dmrg", "bond_dimension": 4, "max_sweeps": 1}),
        ("xxz", {"kind": "exact"}),
    ],
)
def test_a_pickled_state_has_its_wavefunction_and_needs_no_file(tmp_path, kind, solver):
    """It was started from another state, so solving again would not give the same."""
    np.savetxt(tmp_path / "b.txt", np.linspace(0.1, 3, 8))
    model = qep.model(kind, RING, b=tmp_path / "b.txt")
    near = qep.ground(qep.model(kind, RING, b=np.linspace(0.2, 3, 8)), solver=solver)
    state = qep.ground(model, solver=solver, start=near)
    rows = state.sample(50)
    (tmp_path / "b.txt").unlink()
    twin = copy(copy(state))
    assert np.exp(twin.log_psi(rows) - state.log_psi(rows)) == pytest.approx(1, abs=1e-6)
    found, wanted = twin.expect("each(Z)"), state.expect("each(Z)")
    assert (abs(found.mean - wanted.mean) <= 5 * np.hypot(found.error, wanted.error) + 1e-6).all()
    assert copy(twin).log_psi(rows) == pytest.approx(twin.log_psi(rows))


@pytest.mark.parametrize(
    "model, solver",
    [({"hidden": [2]}, "vmc"), ({"hidden": [2]}, "mean-field"), ("oscillator-network", "vmc")],
)
def test_the_state_of_a_first_example_outlives_its_table(tmp_path, model, solver):
    (tmp_path / "d.csv").write_text("a,y\n1,0.5\n2,0.25\n4,0.125\n")
    state = qep.ground({"model": model, "data": str(tmp_path / "d.csv")}, solver=solver)
    (tmp_path / "d.csv").unlink()
    rows = state.sample(5)
    assert copy(state).log_psi(rows) == pytest.approx(state.log_psi(rows))


@pytest.mark.filterwarnings("ignore::qep.QepWarning")
def test_a_pickled_state_keeps_the_noise_of_its_search_in_its_errors():
    """After five steps that noise is many times the sampling's."""
    state = qep.ground(qep.model("ising", RING), solver={"ansatz": "rbm", "max_steps": 5})
    assert copy(state).expect("Z0 Z1").error == pytest.approx(state.expect("Z0 Z1").error, rel=0.3)


def test_a_trained_system_needs_no_file(tmp_path):
    (tmp_path / "h.txt").write_text("1 2")
    terms = [{"op": "Z0", "input": 0}]
    model = qep.model("ising", qep.Lattice("chain", 2), h=tmp_path / "h.txt", terms=terms)
    model["model"]["outputs"] = ["Z1"]
    rows = [[-1.0], [1.0]]
    trained = qep.train(model | {"solver": "exact", "training": {"epochs": 2}}, rows, [0.5, -0.5])
    before = trained.predict(rows)
    (tmp_path / "h.txt").unlink()
    assert copy(trained).predict(rows) == pytest.approx(before)


def test_pickles_of_the_second_release_answer_as_they_did():
    """The ring's ⟨Z0 Z1⟩ is 0.5454323. The floor is for the bias of the ansatz."""
    stored = pickle.loads((Path(__file__).parent / "format-2" / "results.pickle").read_bytes())
    for name in ["ground", "exact"]:
        found = stored[name].expect("Z0 Z1")
        assert found.mean == pytest.approx(0.5454323, abs=5 * found.error + 1e-6)
        assert copy(stored[name]).sites == 6 and "-8.8244" in repr(stored[name])
    assert stored["fit"].weights.mean == pytest.approx([1, 4, 16 / 3])
    assert stored["response"].matrix.mean[:, 0] == pytest.approx([0, -12 / 125, 16 / 125])
    assert all(stored[name].notes == () for name in ["fit", "response", "gradient", "ground"])
    assert len(stored["lattice"].bonds) == 6 and 2 * stored["operator"] == qep.X(0) * qep.Z(2)
    (trained, outputs), (estimator, chances) = stored["trained"], stored["estimator"]
    assert trained.outputs(stored["rows"]).mean == pytest.approx(outputs)
    assert estimator.predict_proba(stored["rows"]) == pytest.approx(chances)
