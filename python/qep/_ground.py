"""Ground states, and what can be asked of them."""

import json
import numbers
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import jpype
import numpy as np
from numpy.typing import ArrayLike, NDArray

from qep import _display, _netket
from qep._engine import define, java, notes, run, to_java
from qep._errors import BadInput, warn
from qep._estimate import Array, Estimate
from qep._experiment import Experiment, Observable, finite, rows_of, source, text_of
from qep._operators import Operator
from qep._wording import in_arguments

_AXES = ("X", "Y", "Z", "Sx", "Sy", "Sz", "n")


def _region(sites: Iterable[int]) -> list[int]:
    region = list(sites)
    if not all(isinstance(site, int | np.integer) and abs(site) < 2**31 for site in region):
        raise BadInput(f"the sites must be whole numbers, not {region}")
    return [int(site) for site in region]


class _Live:
    """The state in the engine. A copy holds its Hamiltonian and wavefunction as plain values.

    A pickle from before those were stored has only its `origin`, and solves for it again.
    """

    def __init__(
        self, origin: tuple[Any, ...], threads: int | None, stored: tuple[Any, ...] | None = None
    ) -> None:
        self.origin, self.threads, self.stored = origin, threads, stored
        self.settled: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        if self.stored is None and self.settled is not None:
            return _Live, ((), self.threads, run(self._store))
        return _Live, (self.origin, self.threads, self.stored)

    def _store(self) -> tuple[Any, ...]:
        one = self.settled.store()
        texts = str(one.experiment()), str(one.json()), str(one.shape())
        arrays = np.array(one.input(), dtype=float), np.array(one.parameters(), dtype=float)
        return int(one.format()), int(one.outputs()), *texts, *arrays

    def _restore(self, stored: tuple[Any, ...]) -> Any:
        version, outputs, experiment, result, shape, *arrays = stored
        inputs, parameters = (jpype.JArray(jpype.JDouble)(array) for array in arrays)
        kind = java("io.qep.app.Settled")
        return kind.restore(
            kind.Stored(version, experiment, inputs, outputs, result, shape, parameters)
        )

    def get(self, energy: Estimate) -> Any:
        if self.settled is not None:
            return self.settled
        if (stored := self.stored) is not None:
            self.settled = run(lambda: self._restore(stored), threads=self.threads)
            return self.settled
        definition = define(self.origin)
        self.settled = run(lambda: definition.settle(None), definition, self.threads)
        again = Estimate.of(json.loads(str(self.settled.json()))["energy"])
        if abs(again.mean - energy.mean) > 5 * (again.error + energy.error) + 1e-6 * abs(
            energy.mean
        ):
            warn(
                [
                    f"another state: this pickle held no wavefunction, and solving again gave the"
                    f" energy {again}, not {energy}. A file of its experiment may have changed"
                ]
            )
        return self.settled


@dataclass(frozen=True, repr=False)
class Ground:
    """A ground state. A sampled one draws fresh samples for each question."""

    energy: Estimate
    #: ⟨H²⟩ − ⟨H⟩², which is 0 in an eigenstate.
    variance: float
    outputs: Estimate
    warnings: list[str]
    #: Of the outputs.
    names: Sequence[str] = ()
    #: The wavefunction that VMC chose, in words.
    ansatz: str | None = None
    #: The energy and its variance at each step of the search, as two rows.
    history: Array | None = field(default=None, compare=False)
    _live: _Live | None = field(default=None, compare=False)
    #: What was read, and the choices that were made.
    notes: Sequence[str] = field(default=(), compare=False)
    #: The kinds of wavefunction that VMC weighed, each with its `ansatz`, `outcome` and `reason`.
    plan: Sequence[Mapping[str, str]] = field(default=(), compare=False)
    #: The basis in which VMC found the state, in words, if it is not the Z basis.
    frame: str | None = None
    #: Its quantum numbers by name, as far as the solver knows them.
    sector: Mapping[str, Any] | None = field(default=None, compare=False)
    #: From the exact solver's key `levels`: each `sector`, its `multiplicity` and `energies`.
    levels: Sequence[Mapping[str, Any]] = field(default=(), compare=False)
    #: DMRG's energy at no truncation, where its bond dimension limits it.
    extrapolated_energy: Estimate | None = field(default=None, compare=False)

    def _engine(self) -> _Live:
        if self._live is None:
            raise BadInput("this result was stored without its experiment. Solve it again")
        return self._live

    def _ask(self, question: Any) -> Any:
        settled = self._engine().get(self.energy)
        return run(lambda: question(settled), threads=self._engine().threads)

    def _blocks(self, question: Any) -> Array:
        measured = self._ask(question)
        texts = (
            java("io.qep.app.Definition").inKeys(str(warning)) for warning in measured.warnings()
        )
        warn(text for text in map(str, texts) if in_arguments(text) not in self.warnings)
        return np.array([np.array(block) for block in measured.blocks()])

    @property
    def sites(self) -> int:
        """The number of spins or particles."""
        return int(self._ask(lambda settled: settled.sites()))

    def sample(self, count: int) -> Array:
        """Configurations from |ψ|², a row for each, with +1 for spin up and −1 for down."""
        if not (
            isinstance(count, numbers.Real) and 1 <= float(count) < 2**31 and count == int(count)
        ):
            raise BadInput(f"count must be a whole number from 1 to 2³¹, not {count!r}")
        return np.array(self._ask(lambda settled: settled.sample(int(count))))

    def log_psi(self, rows: ArrayLike) -> NDArray[np.complex128]:
        """log |ψ| + i × the phase for each row of spins, up to one constant for the whole state."""
        given = rows_of(np.atleast_2d(rows), "the configurations")
        size, phase = np.array(self._ask(lambda settled: settled.logPsi(to_java(given))))
        values: NDArray[np.complex128] = size + 1j * phase
        return values.reshape(np.shape(rows)[:-1])

    def expect(self, observables: Observable | Iterable[Observable]) -> Estimate:
        """The mean of an operator, or of each of several on the same samples."""
        single = isinstance(observables, Operator | str) or _netket.is_operator(observables)
        given: Any = [observables] if single else observables
        texts = [text_of(one) for one in given]
        found = Estimate.of_blocks(self._blocks(lambda settled: settled.expect(*texts)))
        return found[0] if single and found.mean.size == 1 else found

    def _correlations(self, axis: str, connected: bool) -> Array:
        """As [block, i, j]. A product of means is taken to first order in their noise."""
        if axis not in _AXES:
            raise BadInput(f"the axis is one of {', '.join(_AXES)}, not {axis!r}")
        count = self.sites
        first, second = np.triu_indices(count)
        texts = [f"{axis}{i} {axis}{j}" for i, j in zip(first, second, strict=True)]
        texts += [f"{axis}{i}" for i in range(count)]
        blocks = self._blocks(lambda settled: settled.expect(*texts))
        matrices = np.empty((len(blocks), count, count))
        matrices[:, first, second] = matrices[:, second, first] = blocks[:, :-count]
        if connected:
            means = blocks[:, -count:].mean(axis=0)
            products = blocks[:, -count:, None] * means
            matrices -= products + products.transpose(0, 2, 1) - np.outer(means, means)
        return matrices

    def correlation(self, axis: str = "Z", connected: bool = False) -> Estimate:
        """The matrix ⟨AᵢAⱼ⟩, less ⟨Aᵢ⟩⟨Aⱼ⟩ if `connected`, for A in X, Y, Z, Sx, Sy, Sz, n."""
        return Estimate.of_blocks(self._correlations(axis, connected))

    def structure_factor(
        self,
        q: ArrayLike,
        axis: str = "Z",
        connected: bool = False,
        positions: ArrayLike | None = None,
    ) -> Estimate:
        """S(q) = Σᵢⱼ cos πq·(rᵢ − rⱼ) ⟨AᵢAⱼ⟩/N, for one wave vector or an array of them.

        q is in units of π over the lattice spacing, so Néel order is at (1, 1). Without a
        lattice or `positions`, the sites are taken as a chain.
        """
        if positions is None:
            own = np.array([list(row) for row in self._ask(lambda settled: settled.positions())])
            apart = np.linalg.norm(own[:, None] - own[None], axis=-1) if len(own) > 1 else None
            positions = np.arange(self.sites) if apart is None else own / apart[apart > 0].min()
        places, waves = finite(positions, "positions"), finite(q, "q")
        if places.shape[:1] != (self.sites,):
            raise BadInput(f"positions has the shape {places.shape}, for {self.sites} sites")
        places = places.reshape(len(places), -1)
        waves = waves[..., None] if places.shape[1] == 1 else waves
        if waves.shape[-1:] != places.shape[1:]:
            raise BadInput(f"a wave vector needs {places.shape[1]} components")
        phases = np.exp(1j * np.pi * waves @ places.T)
        matrices = self._correlations(axis, connected)
        sums = np.array([((phases @ matrix) * phases.conj()).sum(-1).real for matrix in matrices])
        return Estimate.of_blocks(sums / len(places))

    def renyi2(self, sites: Iterable[int]) -> Estimate:
        """The Rényi entropy −log Tr ρ² of some spins, in nats. VMC uses the swap estimator."""
        region = _region(sites)
        return Estimate.of_blocks(self._blocks(lambda settled: settled.renyi2(*region)))[0]

    def _entanglement(self, sites: Iterable[int]) -> Any:
        region = _region(sites)
        found = self._ask(lambda settled: settled.entanglement(*region))
        warn(str(warning) for warning in found.warnings())
        return found

    def entropy(self, sites: Iterable[int], order: float = 1) -> float:
        """The von Neumann entropy of some spins in nats, or their Rényi entropy of another order.

        It needs a state of DMRG or of the exact solver.
        """
        found, given = self._entanglement(sites), float(finite(order, "order"))
        return float(run(lambda: found.entropy(given)))

    def entanglement_spectrum(self, sites: Iterable[int]) -> Array:
        """The eigenvalues of the density matrix of some spins, from the largest down."""
        return np.array(self._entanglement(sites).spectrum())

    def _rows(self) -> _display.Rows:
        named = zip(self.names, self.outputs, strict=False)
        rows = [("energy", self.energy), ("variance", f"{self.variance:.3g}"), *named]
        words = {"ansatz": self.ansatz, "frame": self.frame}
        return rows + [(name, text) for name, text in words.items() if text]

    def __repr__(self) -> str:
        return _display.text("Ground state", self._rows(), self.warnings)

    def _repr_html_(self) -> str:
        energies, variances = np.zeros((2, 0)) if self.history is None else self.history
        plots = [
            _display.plot("step", "energy", {"": energies}),
            _display.plot("step", "variance", {"": variances}, logarithmic=True),
        ]
        return _display.page("Ground state", self._rows(), self.warnings, *plots)


def ground(
    experiment: Experiment,
    *,
    outputs: Iterable[Observable] | Mapping[str, Observable] | None = None,
    solver: str | Mapping[str, Any] | None = None,
    seed: int | None = None,
    start: Ground | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Ground:
    """The ground state of a Hamiltonian, or the free state for an experiment's first example.

    `outputs`, `solver` and `seed` override the experiment's. `start` is the state of a similar
    Hamiltonian, from which the search goes on.
    """
    live = _Live(source(experiment, outputs=outputs, solver=solver, seed=seed), threads)
    definition = define(live.origin)
    nearby = None if start is None else start._engine().get(start.energy)
    live.settled = run(lambda: definition.settle(nearby), definition, threads, progress)
    result = json.loads(str(live.settled.json()))
    limit = result.get("extrapolated_energy")
    steps = [(step.energy().mean(), step.variance()) for step in live.settled.state().steps()]
    return Ground(
        Estimate.of(result["energy"]),
        np.nan if result["variance"] is None else result["variance"],
        Estimate.of(result["outputs"]),
        warn(result["warnings"]),
        [output["name"] for output in result["outputs"]],
        result.get("ansatz"),
        np.array(steps, dtype=float).reshape(-1, 2).T,
        live,
        notes(definition),
        result.get("plan", []),
        result.get("frame"),
        result.get("sector"),
        result.get("levels", []),
        None
        if limit is None
        else Estimate.of({"mean": limit, "error": result["extrapolation_error"]}),
    )
