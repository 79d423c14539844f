"""Operators, lattices and states, against dense matrices and NetKet."""

import functools
import pickle

import netket as nk
import numpy as np
import pytest

import qep
from qep import Lattice, Sm, Sp, Sx, Sy, Sz, X, Y, Z, n

PAULI = {"X": [[0, 1], [1, 0]], "Y": [[0, -1j], [1j, 0]], "Z": [[1, 0], [0, -1]]}
RING = Lattice("ring", 8)
FIELDS = np.linspace(0.8, 1.5, 8)

#: Over the few hundred comparisons below, chance passes this many errors once in a hundred seeds.
ERRORS = 5


def dense(operator, spins):
    """Site 0 is the slowest index, and spin up comes first."""
    return sum(
        value
        * functools.reduce(np.kron, [PAULI.get(dict(s).get(i), np.eye(2)) for i in range(spins)])
        for s, value in operator.terms.items()
    )


def ising():
    return -sum(Z(i) * Z(j) for i, j in RING.bonds) - sum(h * X(i) for i, h in enumerate(FIELDS))


@pytest.fixture(scope="module")
def psi():
    return np.linalg.eigh(dense(ising() - 0.1 * Z(0), 8))[1][:, 0]


@pytest.fixture(scope="module", params=["vmc", "exact", "dmrg"])
def state(request):
    return qep.ground(ising() - 0.1 * Z(0), solver=request.param)


def assert_near(estimate, truth):
    """The floor is for the bias of the ansatz."""
    assert (abs(estimate.mean - truth) < ERRORS * estimate.error + 2e-3).all()
    assert (estimate.error < 0.1).all()


def test_operators_multiply_as_their_matrices_do():
    random = np.random.default_rng(1)
    letters = [X, Y, Z, Sx, Sy, Sz, Sp, Sm, n]
    for _ in range(50):
        a, b = (
            sum(random.normal() * random.choice(letters)(site) for site in random.integers(0, 3, 3))
            for _ in range(2)
        )
        assert dense(a * b - 1j * b, 3) == pytest.approx(
            dense(a, 3) @ dense(b, 3) - 1j * dense(b, 3)
        )
    assert Sp(0) * Sm(0) == n(0) and Sx(0) * Sy(0) - Sy(0) * Sx(0) == 1j * Sz(0)
    with pytest.raises(qep.BadInput, match="Hermitian"):
        qep.ground(Sp(0) * Sm(1))


def test_a_state_gives_new_means_correlations_and_a_structure_factor(state, psi):
    def mean(operator):
        return (psi.conj() @ dense(operator, 8) @ psi).real

    assert_near(state.expect("X1 X4"), mean(X(1) * X(4)))
    assert_near(state.expect([Z(0), Y(2) * Y(3)]), [mean(Z(0)), mean(Y(2) * Y(3))])
    pairs = np.array([[mean(Z(i) * Z(j)) for j in range(8)] for i in range(8)])
    singles = [mean(Z(i)) for i in range(8)]
    assert_near(state.correlation(), pairs)
    assert_near(state.correlation(connected=True), pairs - np.outer(singles, singles))
    signs = (-1.0) ** np.arange(8)
    assert_near(state.structure_factor([0, 1]), [pairs.sum() / 8, signs @ pairs @ signs / 8])


def test_a_state_gives_its_renyi_entropy(state, psi):
    weights = np.linalg.svd(psi.reshape(8, 32), compute_uv=False) ** 2
    assert_near(state.renyi2(range(3)), -np.log((weights**2).sum()))
    with pytest.raises(qep.BadInput, match="8"):
        state.renyi2([8])


def test_samples_and_amplitudes_are_those_of_the_ground_state(state, psi):
    rows = state.sample(4000)
    assert rows.shape == (4000, 8) and set(rows.ravel()) == {-1, 1}
    assert not np.array_equal(rows, state.sample(4000))
    every = 1 - 2 * (np.arange(256)[:, None] >> np.arange(7, -1, -1) & 1)
    assert rows[:, 0].mean() == pytest.approx(abs(psi) ** 2 @ every[:, 0], abs=ERRORS * 0.03)
    amplitudes = np.exp(state.log_psi(every))
    assert abs(psi.conj() @ amplitudes) / np.linalg.norm(amplitudes) > 0.9999
    with pytest.raises(qep.BadInput, match="1"):
        state.log_psi(np.zeros((2, 8)))


def test_a_copy_of_a_state_still_answers_and_draws_itself(state):
    copy = pickle.loads(pickle.dumps(state))
    assert_near(copy.expect(ising() - 0.1 * Z(0)), state.energy.mean)
    assert "energy" in repr(copy) and "energy" in copy._repr_html_()


def test_a_state_starts_the_next_solve():
    first = qep.ground(qep.model("ising", RING, h=FIELDS), outputs={"<b>": Z(0) * Z(1)})
    moved = qep.model("ising", zip(range(8), [*range(1, 8), 0], strict=True), h=FIELDS + 0.02)
    cold, warm = qep.ground(moved), qep.ground(moved, start=first)
    assert_near(warm.energy, qep.ground(moved, solver="exact").energy.mean)
    assert warm.history[1, 0] < cold.history[1, 0] / 10
    assert first.names == ["<b>"]
    assert "<polyline" in first._repr_html_() and "&lt;b&gt;" in first._repr_html_()


def test_lattices_count_their_bonds():
    kagome = Lattice("kagome", (2, 3), periodic=True)
    assert (len(kagome), len(kagome.bonds), kagome.positions.shape) == (18, 36, (18, 2))
    assert Lattice.graph(nk.graph.Chain(5, pbc=False)).bonds == [(0, 1), (1, 2), (2, 3), (3, 4)]


def test_a_lattice_may_be_tilted_or_a_cylinder():
    tilted = Lattice("kagome", periods=np.array([[2, 2], [-2, 4]]))
    assert (len(tilted), len(tilted.bonds)) == (36, 72)
    assert len(Lattice("square", (3, 4), periodic=(False, True)).bonds) == 20
    assert len(Lattice("shastry-sutherland", 6, periodic=True).next_bonds) == 18
    with pytest.raises(qep.BadInput, match="either a size or periods"):
        Lattice("square")


def test_a_twist_shifts_the_momenta_of_two_free_fermions():
    ring = qep.model("xxz", Lattice("ring", 4), J=-1, Jz=0, twist=np.pi / 2)
    momenta = (np.array([-np.pi, np.pi]) + np.pi / 2) / 4
    assert qep.ground(ring, solver="exact").energy.mean == pytest.approx(-4 * np.cos(momenta).sum())


def netket_operators():
    graph, spins = nk.graph.Chain(6), nk.hilbert.Spin(0.5, 6)
    ladder = nk.operator.spin
    hop = sum((1 + 0.5j) * ladder.sigmap(spins, i) @ ladder.sigmam(spins, i + 1) for i in range(5))
    tilted = hop + hop.H + sum(0.3 * (i + 1) * ladder.sigmaz(spins, i) for i in range(6))
    yield nk.operator.Ising(spins, graph, h=0.7)
    yield nk.operator.Heisenberg(nk.hilbert.Spin(0.5, 6, total_sz=1), graph, sign_rule=False)
    yield nk.operator.Heisenberg(spins, graph)
    yield tilted + 0.4 * ladder.sigmay(spins, 2)
    yield nk.operator.PauliStrings(["XYI", "ZIZ", "IIX", "ZII", "IZI"], [0.5, -1, 0.3, 0.2, 0.4])


@pytest.mark.parametrize("theirs", list(netket_operators()), ids=lambda one: type(one).__name__)
def test_a_netket_operator_has_the_ground_state_that_netket_finds(theirs):
    levels, vectors = np.linalg.eigh(theirs.to_dense())
    state = qep.ground(theirs, solver="exact")
    assert state.energy.mean == pytest.approx(levels[0])
    observable = nk.operator.spin.sigmaz(theirs.hilbert, 1)
    expected = float((vectors[:, 0].conj() @ observable.to_dense() @ vectors[:, 0]).real)
    assert state.expect(observable).mean == pytest.approx(expected, abs=1e-6)


def test_spin_1_is_out_of_scope():
    with pytest.raises(qep.BadInput, match="out of scope"):
        qep.ground(nk.operator.spin.sigmaz(nk.hilbert.Spin(1, 2), 0))


@pytest.mark.parametrize("solver", ["exact", "dmrg"])
def test_a_reference_state_gives_any_entropy_and_its_spectrum(solver, psi):
    state = qep.ground(ising() - 0.1 * Z(0), solver=solver)
    weights = np.linalg.svd(psi.reshape(8, -1), compute_uv=False) ** 2
    assert state.entanglement_spectrum(range(3))[:4] == pytest.approx(weights[:4], abs=1e-7)
    assert state.entropy(range(3)) == pytest.approx(-weights @ np.log(weights), abs=1e-6)
    assert state.entropy(range(3), 3) == pytest.approx(-np.log((weights**3).sum()) / 2, abs=1e-6)


def test_the_exact_solver_lists_the_levels_of_each_sector():
    uniform = -sum(Z(i) * Z(j) for i, j in RING.bonds) - sum(X(i) for i in range(8))
    state = qep.ground(uniform, solver={"kind": "exact", "levels": 2})
    found = sorted(e for one in state.levels for e in one["energies"] * one["multiplicity"])
    assert found[:3] == pytest.approx(np.linalg.eigvalsh(dense(uniform, 8))[:3])
    assert state.sector == state.levels[0]["sector"]


def test_path_integrals_give_snapshots_of_the_ground_state(psi):
    state = qep.ground(ising() - 0.1 * Z(0), solver={"kind": "qmc", "samples": 2048})
    mean = psi.conj() @ dense(Z(0) * Z(3), 8) @ psi
    rows = state.sample(3200)
    assert (rows[:, 0] * rows[:, 3]).mean() == pytest.approx(mean.real, abs=ERRORS / 3200**0.5)
