"""Derivatives in the weights: of the cost, and of every output."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from qep import _display
from qep._engine import define, notes, run
from qep._errors import warn
from qep._estimate import Estimate
from qep._experiment import Experiment, source


@dataclass(frozen=True, repr=False)
class Gradient:
    """The cost, and its derivative in each of the weights of `names`."""

    cost: Estimate
    names: list[str]
    derivatives: Estimate
    warnings: list[str]
    notes: Sequence[str] = ()

    def __repr__(self) -> str:
        slopes = zip((f"d cost/d {name}" for name in self.names), self.derivatives, strict=True)
        return _display.text("Gradient", [("cost", self.cost), *slopes], self.warnings)


@dataclass(frozen=True, repr=False)
class Response:
    """d⟨output⟩/d weight as ``matrix[weight, output]``, for the weights of `names`."""

    names: list[str]
    matrix: Estimate
    #: Of each weight. None if it was not asked for, or if the solver has none.
    fidelity_susceptibility: Estimate | None
    warnings: list[str]
    output_names: Sequence[str] = ()
    notes: Sequence[str] = ()

    def __repr__(self) -> str:
        rows = [
            (f"d {output}/d {weight}", self.matrix[w, k])
            for w, weight in enumerate(self.names)
            for k, output in enumerate(self.output_names)
        ]
        return _display.text("Response", rows, self.warnings)


def gradient(
    experiment: Experiment,
    *,
    solver: str | Mapping[str, Any] | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Gradient:
    """The cost's gradient for the first example, at the starting weights."""
    definition = define(source(experiment, solver=solver, seed=seed))
    result = json.loads(str(run(definition.gradient, definition, threads, progress)))
    names, derivatives = list(result["gradient"]), Estimate.of(list(result["gradient"].values()))
    cost = Estimate.of(result["cost"])
    return Gradient(cost, names, derivatives, warn(result["warnings"]), notes(definition))


def response(
    experiment: Experiment,
    susceptibility: bool = True,
    *,
    solver: str | Mapping[str, Any] | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Response:
    """How every output follows every weight, for the first example at the starting weights."""
    definition = define(source(experiment, solver=solver, seed=seed))
    text = run(lambda: definition.response(susceptibility), definition, threads, progress)
    result = json.loads(str(text))
    found, rows = result["fidelity_susceptibility"], list(result["response"].values())
    return Response(
        list(result["response"]),
        Estimate.of(rows),
        Estimate.of(list(found.values())) if found else None,
        warn(result["warnings"]),
        [output["name"] for row in rows[:1] for output in row],
        notes(definition),
    )
