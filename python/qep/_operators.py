"""Operators on spins ½, as sums of Pauli strings."""

import numbers
import operator
from collections.abc import Iterable, Mapping
from typing import Any

from qep._errors import BadInput

#: Its factors as (site, letter), by site.
String = tuple[tuple[int, str], ...]

_MOST_SHOWN = 12


def _multiply(left: String, right: String) -> tuple[complex, String]:
    factors, phase = dict(left), 1 + 0j
    for site, letter in right:
        before = factors.pop(site, None)
        if before is None:
            factors[site] = letter
        elif before != letter:
            factors[site] = ({"X", "Y", "Z"} - {before, letter}).pop()
            phase *= 1j if before + letter in "XYZX" else -1j
    return phase, tuple(sorted(factors.items()))


class Operator:
    """A sum of Pauli strings, made from `X`, `Sp`, `n` and the like by +, -, *, /, ** and `sum`.

    >>> hop = Sp(0) * Sm(1)
    >>> hop + hop.dagger()
    0.5 X0 X1 + 0.5 Y0 Y1

    It may be complex on the way, and must be Hermitian where it is used.
    """

    # NumPy then leaves a product with one of its numbers to this class.
    __array_ufunc__ = None

    #: The Σ Z that its ground state is sought at, as a NetKet operator's `total_sz` gives it.
    magnetization: int | None = None

    def __init__(
        self, terms: Mapping[String, complex], spins: int = 0, magnetization: int | None = None
    ) -> None:
        self.terms = {string: value for string, value in terms.items() if value != 0}
        #: One more than the highest site that went into it.
        self.spins = spins
        self.magnetization = magnetization

    def _joined(self, other: "Operator", terms: Mapping[String, complex]) -> "Operator":
        sector = common_sector([self, other])
        return Operator(terms, max(self.spins, other.spins), sector)

    @staticmethod
    def _of(value: Any) -> "Operator | None":
        if isinstance(value, numbers.Complex):
            return Operator({(): complex(value)})
        return value if isinstance(value, Operator) else None

    def __add__(self, other: "Operator | complex") -> "Operator":
        if (added := self._of(other)) is None:
            return NotImplemented
        total = self._joined(added, {})
        total.terms = self.terms.copy()
        for string, value in added.terms.items():
            total.terms[string] = total.terms.get(string, 0) + value
            if total.terms[string] == 0:
                del total.terms[string]
        return total

    def __radd__(self, other: complex) -> "Operator":
        return self + other

    def __mul__(self, other: "Operator | complex") -> "Operator":
        if (factor := self._of(other)) is None:
            return NotImplemented
        terms: dict[String, complex] = {}
        for left, x in self.terms.items():
            for right, y in factor.terms.items():
                phase, string = _multiply(left, right)
                terms[string] = terms.get(string, 0) + phase * x * y
        return self._joined(factor, terms)

    __matmul__ = __mul__

    def __rmul__(self, other: complex) -> "Operator":
        return self * other

    def __neg__(self) -> "Operator":
        return self * -1

    def __sub__(self, other: "Operator | complex") -> "Operator":
        return self + -other

    def __rsub__(self, other: complex) -> "Operator":
        return -self + other

    def __truediv__(self, divisor: complex) -> "Operator":
        return self * (1 / divisor)

    def __pow__(self, exponent: int) -> "Operator":
        if operator.index(exponent) < 0:
            raise BadInput("an operator has no negative power")
        return self ** (exponent - 1) * self if exponent else self._joined(self, {(): 1})

    def __eq__(self, other: object) -> bool:
        return (same := self._of(other)) is not None and self.terms == same.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def dagger(self) -> "Operator":
        """The Hermitian conjugate."""
        return self._joined(self, {s: value.conjugate() for s, value in self.terms.items()})

    def _summands(self) -> list[str]:
        # What is left of an imaginary part after its terms have cancelled is rounding.
        small = 1e-14 * max(map(abs, self.terms.values()), default=0)
        summands = []
        for string, value in self.terms.items():
            factors = " ".join(f"{letter}{site}" for site, letter in string)
            for part, unit in [(value.real, ""), (value.imag * (abs(value.imag) > small), "i")]:
                size = "" if abs(part) == 1 and (factors or unit) else repr(abs(float(part)))
                if part != 0:
                    words = filter(None, ["-" if part < 0 else "+", size + unit, factors])
                    summands.append(" ".join(words))
        return summands

    def __str__(self) -> str:
        """As an experiment file has it."""
        return " ".join(self._summands()).removeprefix("+ ") or "0"

    def __repr__(self) -> str:
        summands = self._summands()
        if len(summands) <= _MOST_SHOWN:
            return str(self)
        first = " ".join(summands[:_MOST_SHOWN]).removeprefix("+ ")
        return f"{first} + … ({len(summands)} terms on {self.spins} spins)"


def common_sector(operators: Iterable[Operator]) -> int | None:
    """The magnetization of those that have one."""
    sectors = sorted({one.magnetization for one in operators if one.magnetization is not None})
    if len(sectors) > 1:
        raise BadInput(f"the operators are held to different magnetizations: {sectors}")
    return sectors[0] if sectors else None


def _pauli(letter: str, site: int) -> Operator:
    if not isinstance(site, numbers.Integral) or site < 0:
        raise BadInput(f"a site is a whole number from 0, not {site!r}")
    return Operator({((int(site), letter),): 1 + 0j}, int(site) + 1)


def X(site: int) -> Operator:
    """The Pauli matrix σˣ."""
    return _pauli("X", site)


def Y(site: int) -> Operator:
    """The Pauli matrix σʸ."""
    return _pauli("Y", site)


def Z(site: int) -> Operator:
    """The Pauli matrix σᶻ, which is +1 on spin up."""
    return _pauli("Z", site)


def Sx(site: int) -> Operator:
    """σˣ/2."""
    return X(site) / 2


def Sy(site: int) -> Operator:
    """σʸ/2."""
    return Y(site) / 2


def Sz(site: int) -> Operator:
    """σᶻ/2."""
    return Z(site) / 2


def Sp(site: int) -> Operator:
    """Sx + i Sy, which raises a spin."""
    return Sx(site) + 1j * Sy(site)


def Sm(site: int) -> Operator:
    """Sx − i Sy, which lowers a spin."""
    return Sx(site) - 1j * Sy(site)


def n(site: int) -> Operator:
    """(1 + Z)/2, which counts spin up."""
    return (1 + Z(site)) / 2
