"""Fits of the weights to measurements."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from qep import _display
from qep._engine import define, notes, run
from qep._errors import warn
from qep._estimate import Array, Estimate
from qep._experiment import Experiment, source
from qep._snapshots import in_files


@dataclass(frozen=True, repr=False)
class Fit:
    """Fitted weights, whose errors hold both the data's noise and the solver's."""

    names: list[str]
    weights: Estimate
    #: Of the weights, under the errors of the data alone.
    covariance: Array
    chi2: float
    dof: int
    #: The combinations of the weights that the data do not determine, a row for each.
    undetermined: Array
    #: Of the fitted model, as ``[example, output]``.
    outputs: Estimate
    converged: bool
    warnings: list[str]
    #: χ² at each iteration that was accepted.
    history: Estimate
    #: What was read, and the choices that were made.
    notes: Sequence[str] = ()

    def _rows(self) -> _display.Rows:
        quality = ("χ²", f"{self.chi2:.4g} for {self.dof} degrees of freedom")
        return [*zip(self.names, self.weights, strict=True), quality]

    def __repr__(self) -> str:
        return _display.text("Fit", self._rows(), self.warnings)

    def _repr_html_(self) -> str:
        curve = _display.plot("iteration", "χ²", {"": self.history.mean}, logarithmic=True)
        return _display.page("Fit", self._rows(), self.warnings, curve)


def fit(
    experiment: Experiment,
    *,
    solver: str | Mapping[str, Any] | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Fit:
    """Fits the weights to the experiment's data.

    In a mapping, snapshots may be an array, strings, counts or a data frame.
    """
    with in_files(experiment) as filed:
        definition = define(source(filed, solver=solver, seed=seed))
        result = json.loads(str(run(definition.fitWeights, definition, threads, progress)))
        said = notes(definition)
    names = list(result["weights"])
    combinations = [[row.get(name, 0.0) for name in names] for row in result["undetermined"]]
    return Fit(
        names,
        Estimate.of(list(result["weights"].values())),
        np.array(result["covariance"]),
        result["chi2"],
        result["dof"],
        np.reshape(combinations, (-1, len(names))),
        Estimate.of([example["outputs"] for example in result["examples"]]),
        result["converged"],
        warn(result["warnings"]),
        Estimate.of(result["history"]),
        said,
    )
