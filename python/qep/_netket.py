"""Takes NetKet's operators on spins ½, without importing NetKet."""

import functools
import operator
from collections.abc import Sequence
from typing import Any

import numpy as np

from qep._errors import BadInput
from qep._operators import Operator, String

#: I, X, Y and Z. NetKet's first local state has Z = +1, whatever number it goes by.
_PAULI = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def is_operator(value: Any) -> bool:
    return hasattr(value, "hilbert") and any(
        kind.__module__.startswith("netket") for kind in type(value).__mro__
    )


def from_netket(theirs: Any) -> Operator:
    """A NetKet operator on spins ½ or qubits, as one of qep's. Every call converts them itself.

    The `total_sz` of its Hilbert space becomes the result's `magnetization`.
    """
    if not is_operator(theirs):
        raise BadInput(f"{theirs!r} is no operator of NetKet")
    sector = _magnetization(theirs.hilbert)
    return Operator(_converted(theirs).terms, theirs.hilbert.size, sector)


def _magnetization(space: Any) -> int | None:
    """The Σ Z that a Hilbert space is held to, if any."""
    parts = getattr(space, "subspaces", [space])
    if any(type(p).__name__ not in ("Spin", "Qubit") or set(p.shape) != {2} for p in parts):
        raise BadInput(
            f"the operator acts on {space}. qep has spins ½: higher spins, fermions and bosons"
            " are out of scope"
        )
    if not any(part.constrained for part in parts):
        return None
    constraint: Any = getattr(space, "constraint", None)
    if type(constraint).__name__ != "SumConstraint":
        raise BadInput(f"of the constraints of {space}, only total_sz can be kept")
    # It fixes the sum of the local states' numbers, and under inverted_ordering up is −1.
    up, down = (float(state) for state in space.local_states)
    return round(float(2 * constraint.sum_value - space.size * (up + down)) / (up - down))


def _converted(theirs: Any) -> Operator:
    kinds = {kind.__name__ for kind in type(theirs).__mro__}
    if "SumOperator" in kinds:
        parts = zip(theirs.coefficients, theirs.operators, strict=True)
        return _total([complex(factor) * _converted(part) for factor, part in parts])
    if "ProductOperator" in kinds:
        factors = map(_converted, theirs.operators)
        return functools.reduce(operator.mul, factors, Operator({(): complex(theirs.coefficient)}))
    if "EmbedOperator" in kinds:
        first = sum(part.size for part in theirs.hilbert.subspaces[: theirs.subspace])
        terms = _converted(theirs.operator).terms.items()
        return Operator({tuple((first + i, a) for i, a in s): value for s, value in terms})
    if "WrappedOperator" in kinds:
        return _unwrapped(_converted(theirs.parent), kinds)
    if hasattr(theirs, "weights"):
        strings = ([(i, a) for i, a in enumerate(str(s)) if a != "I"] for s in theirs.operators)
        weighted = zip(strings, theirs.weights, strict=True)
        return _total([Operator({tuple(string): complex(weight)}) for string, weight in weighted])
    local = theirs.to_local_operator() if hasattr(theirs, "to_local_operator") else theirs
    if not hasattr(local, "acting_on"):
        raise BadInput(f"a {type(theirs).__name__} cannot be written as Pauli strings")
    matrices = zip(local.operators, local.acting_on, strict=True)
    return _total([_of_matrix(*one) for one in matrices]) + complex(local.constant)


def _unwrapped(parent: Operator, kinds: set[str]) -> Operator:
    """Of NetKet's lazy Squared, which is A†A, Adjoint and Transpose."""
    if "Squared" in kinds:
        return parent.dagger() * parent
    if "Adjoint" in kinds:
        return parent.dagger()
    terms = parent.terms.items()
    return Operator({s: value * (-1) ** sum(a == "Y" for _, a in s) for s, value in terms})


def _total(parts: Sequence[Operator]) -> Operator:
    """Their sum, in a time that does not grow as the square of their number."""
    terms: dict[String, complex] = {}
    for part in parts:
        for string, value in part.terms.items():
            terms[string] = terms.get(string, 0) + value
    return Operator(terms)


def _of_matrix(matrix: Any, sites: Sequence[int]) -> Operator:
    """The coefficient of a string P is Tr(P M)/2ⁿ. The first site is the slowest index of M."""
    dense = matrix.toarray() if hasattr(matrix, "toarray") else matrix
    count = len(sites)
    weights = np.asarray(dense, dtype=complex).reshape((2,) * (2 * count))
    for left in range(count, 0, -1):
        weights = np.tensordot(weights, _PAULI / 2, axes=([0, left], [2, 1]))
    kept = np.argwhere(abs(weights) > 1e-15 * abs(weights).max())
    return Operator(
        {
            tuple(
                sorted((int(i), "IXYZ"[a]) for i, a in zip(sites, index, strict=True) if a)
            ): complex(weights[tuple(index)])
            for index in kept
        }
    )
