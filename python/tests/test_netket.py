"""Operators and spaces that are drawn in NetKet, against its own dense matrices."""

import netket as nk
import numpy as np
import pytest
from test_live import dense

import qep

pytestmark = pytest.mark.filterwarnings("ignore:degenerate:qep.QepWarning")
spin = nk.operator.spin


def draw_space(random, sites):
    if random.random() < 0.25:
        return nk.hilbert.Qubit(sites)
    return nk.hilbert.Spin(0.5, sites, inverted_ordering=bool(random.integers(2)))


def mended(theirs):
    """NetKet cannot evaluate its own sum of a sparse and a dense matrix, which is a np.matrix."""
    matrices = getattr(theirs, "operators", [])
    if not any(isinstance(matrix, np.matrix) for matrix in matrices):
        return theirs
    arrays = [np.asarray(m) if isinstance(m, np.matrix) else m for m in matrices]
    return nk.operator.LocalOperator(theirs.hilbert, arrays, theirs.acting_on, theirs.constant)


def matrix_of(theirs):
    """JAX takes a second to compile each local operator."""
    plain = theirs.to_numba_operator() if hasattr(theirs, "acting_on") else theirs
    return np.array(plain.to_dense())


def draw_operator(random, space, depth):
    sites = space.size
    if depth > 0:
        a, b = (draw_operator(random, space, depth - 1) for _ in range(2))
        combined = [
            lambda: a + b,
            lambda: a @ b,
            lambda: a @ a,
            lambda: complex(*random.normal(size=2)) * a - b,
            lambda: nk.operator.SumOperator(a, b, coefficients=random.normal(size=2)),
            lambda: nk.operator.ProductOperator(a, b, coefficient=random.normal()),
        ]
        return mended(combined[random.integers(len(combined))]())
    kind, site = random.integers(6), int(random.integers(sites))
    if kind == 0:
        single = [spin.sigmax, spin.sigmay, spin.sigmaz, spin.sigmap, spin.sigmam]
        return single[random.integers(5)](space, site)
    if kind == 1:
        strings = ["".join(random.choice(list("IXYZ"), sites)) for _ in range(3)]
        return nk.operator.PauliStrings(space, strings, random.normal(size=3))
    if kind == 2 and isinstance(space, nk.hilbert.Spin):
        return nk.operator.Ising(space, nk.graph.Chain(sites), h=random.normal(), J=random.normal())
    if kind == 3:
        return nk.operator.Heisenberg(space, nk.graph.Chain(sites, pbc=False), J=random.normal())
    acted = random.permutation(sites)[: random.integers(1, 4)].tolist()
    real, imaginary = random.normal(size=(2, 2 ** len(acted), 2 ** len(acted)))
    matrix = real if kind == 4 else real + 1j * imaginary
    return nk.operator.LocalOperator(space, [matrix], [acted], constant=random.normal())


@pytest.mark.parametrize("seed", range(21))
def test_any_operator_has_netkets_matrix(seed):
    random = np.random.default_rng(seed)
    space = draw_space(random, 4)
    theirs = draw_operator(random, space, seed % 3)
    assert dense(qep.from_netket(theirs), 4) == pytest.approx(matrix_of(theirs), abs=1e-9)


def test_lazy_adjoints_and_embedded_operators_have_netkets_matrix():
    space = nk.hilbert.Spin(0.5, 2)
    plain = spin.sigmap(space, 0) @ spin.sigmay(space, 1) + 0.5j * spin.sigmaz(space, 1)
    lazy = [nk.operator.Adjoint(plain), nk.operator.Transpose(plain), nk.operator.Squared(plain)]
    for theirs in [*lazy, nk.operator.EmbedOperator(nk.hilbert.Qubit(1) * space, plain, 1)]:
        found = dense(qep.from_netket(theirs), theirs.hilbert.size)
        assert found == pytest.approx(np.array(theirs.to_dense()))


@pytest.mark.parametrize("seed", range(8))
def test_the_sector_of_a_space_is_kept_by_every_route(seed):
    """The fields make opposite sectors differ."""
    random = np.random.default_rng(seed)
    sites = 5 + seed // 4
    total = (sites / 2 - random.integers(1, 3)) * random.choice([-1, 1])
    space = nk.hilbert.Spin(0.5, sites, total_sz=total, inverted_ordering=bool(seed % 2))
    theirs = nk.operator.Heisenberg(space, nk.graph.Chain(sites), sign_rule=False)
    theirs += sum((1 + random.random()) * spin.sigmaz(space, i) for i in range(sites))
    lowest = np.linalg.eigvalsh(matrix_of(theirs))[0]
    for experiment in [
        theirs,
        qep.from_netket(theirs),
        2 * qep.from_netket(theirs) - qep.from_netket(theirs).dagger(),
        {"model": {"spins": sites, "terms": [theirs]}, "solver": "exact"},
        {"model": {"spins": sites, "terms": [{"op": theirs, "weight": "w"}], "weights": {"w": 1}}},
    ]:
        assert qep.ground(experiment, solver="exact").energy.mean == pytest.approx(lowest)
    free = qep.ground(theirs, solver={"kind": "exact", "magnetization": "auto"})
    assert free.energy.mean <= lowest + 1e-9
    assert qep.ground(theirs, solver="dmrg").energy.mean == pytest.approx(lowest)
    with pytest.raises(qep.BadInput, match="magnetization"):
        qep.ground(theirs, solver="mean-field")
