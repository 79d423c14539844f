"""qep beside NetKet. Each function checks the answers, and writes a table."""

import json
import math
import os
import statistics
from collections.abc import Sequence

import numpy as np
from harness import ROOT, Job, execute, peer, publish, qep, ratio, require, spread

HEADER = ["Work", "Peer", "Its best setting", "qep", "Ratio"]
Rows = list[list[str]]

#: NetKet can spread its chains over several devices, or each operation over the cores.
DEVICES = sorted({1, os.cpu_count() or 1})


def row(work: str, theirs: Sequence[float], setting: str, ours: Sequence[float]) -> list[str]:
    return [work, spread(theirs), setting, spread(ours), ratio(theirs, ours)]


def netket(job: Job, devices: int) -> Job:
    return peer("netket", job, JAX_NUM_CPU_DEVICES=str(devices))


def periodic_ising(extent: list[int], field: float) -> Job:
    sites = np.arange(math.prod(extent)).reshape(extent)
    ends = [zip(sites.flat, np.roll(sites, 1, a).flat, strict=True) for a in range(len(extent))]
    terms = [f"-Z{i} Z{j}" for bonds in ends for i, j in bonds]
    terms += [f"-{field} X{i}" for i in sites.flat]
    return {"extent": extent, "field": field, "spins": sites.size, "hamiltonian": "".join(terms)}


def agree(theirs: Sequence[float], ours: Sequence[float], what: str) -> None:
    error = math.hypot(*(statistics.stdev(v) / math.sqrt(len(v)) for v in (theirs, ours)))
    difference = abs(statistics.mean(theirs) - statistics.mean(ours))
    # Successive sweeps are correlated, which these errors leave out.
    require(difference < 8 * error, f"{what} differ by {difference}, with an error of {error}")


def steps() -> None:
    sampled: Rows = []
    stepped: Rows = []
    for name, extent, field, alpha in [
        ("ring 32", [32], 1.0, 1),
        ("6 × 6", [6, 6], 3.0, 2),
        ("10 × 10", [10, 10], 3.0, 2),
    ]:
        job = periodic_ising(extent, field)
        shape = (job["spins"] + 1, alpha * job["spins"] + 1)
        parameters = np.random.default_rng(1).normal(0, 0.2 / math.sqrt(shape[0]), shape)
        parameters[-1, -1] = 0
        job |= {"work": "rbm", "alpha": alpha, "parameters": list(parameters.flat)}
        job |= {"shift": 0.01, "residual": 1e-5, "repeats": 15, "step_repeats": 5, "warm_up": 2.5}
        job |= {"layouts": [(1024, None), (1024, 64), (128, 64)]}
        ours, trials = qep(job), {d: netket(job, d) for d in DEVICES}
        ours["step"] = min(ours["step"], ours["direct"], key=lambda r: np.median(r["seconds"]))
        for part, rows, work in [
            ("sample", sampled, "1,024 sweeps and local energies"),
            ("step", stepped, "One SR step"),
        ]:
            devices = min(trials, key=lambda d: statistics.median(trials[d][part]["seconds"]))
            theirs = trials[devices][part]
            agree(theirs["answers"], ours[part]["answers"], f"{work} on {name}")
            setting = f"NetKet: {theirs['setting']}, {devices} device(s)"
            rows.append(row(f"{work}, {name}", theirs["seconds"], setting, ours[part]["seconds"]))
    publish("peers", HEADER, sampled + stepped)


def netket_to(job: Job, settings: Sequence[tuple[int, bool, int, float, float]]) -> list[Job]:
    """Three seeds of its quickest setting."""
    best: Job = {"seconds": job["limit"]}
    for k, (alpha, point_group, samples, rate, shift) in enumerate(settings):
        setting = {"alpha": alpha, "point_group": point_group, "samples": samples, "rate": rate}
        setting |= {"shift": shift}
        for devices in DEVICES if k == 0 else [best.get("devices", 1)]:
            trial = netket(job | setting | {"seed": 1, "limit": best["seconds"]}, devices)
            if trial["seconds"] is not None and trial["seconds"] < best["seconds"]:
                best = trial | {"setting": setting, "devices": devices}
    require("setting" in best, "NetKet did not reach the energy")
    again = [netket(job | best["setting"] | {"seed": s}, best["devices"]) for s in (2, 3)]
    return [best, *(trial for trial in again if trial["seconds"] is not None)]


def qep_to(job: Job, lattice: Job, error: float) -> tuple[list[float], list[float], str]:
    """With the accuracy as its only key: warm seconds, those of whole processes, and its record."""
    warm = qep(job | {"accuracy": error, "repeats": 20, "warm_up": 10, "first_seed": 9000})
    warned = sum(answer["warned"] for answer in warm["answers"])
    right = sum(abs(answer["energy"] / job["exact"] - 1) <= error for answer in warm["answers"])
    model = {"kind": "ising", "lattice": lattice | {"periodic": True}, "h": job["field"]}
    file = {"model": model, "solver": {"accuracy": error}}
    command = [str(ROOT / "qep"), "ground", "/dev/stdin", "--json"]
    cold = [execute(command, json.dumps(file | {"seed": s}))[1] for s in (1, 2, 3)]
    return warm["seconds"], cold, f"{right} of 20 seeds within it, {warned} with a warning"


#: For each error, NetKet's α, point group, samples, rate and shift.
SQUARE = {
    1e-4: [
        (2, False, 512, 0.02, 1e-2),
        (2, False, 256, 0.015, 1e-2),
        (1, False, 512, 0.015, 1e-3),
        (8, True, 256, 0.01, 1e-3),
    ],
    1e-5: [
        (4, False, 1024, 0.02, 1e-3),
        (4, False, 512, 0.02, 1e-3),
        (2, False, 512, 0.02, 1e-4),
        (32, True, 512, 0.02, 1e-3),
    ],
}
RING = {
    1e-4: [(2, False, 512, 0.05, 1e-3), (1, False, 256, 0.04, 1e-3), (2, False, 256, 0.03, 1e-2)],
    1e-5: [(2, False, 512, 0.05, 1e-4), (4, False, 1024, 0.05, 1e-4), (4, False, 512, 0.04, 1e-3)],
}


def convergence() -> None:
    rows = []
    critical = -2 / math.sin(math.pi / 80)
    for system, lattice, extent, field, exact, settings in [
        ("6 × 6", {"kind": "square", "size": 6}, [6, 6], 3.0, -115.232707, SQUARE),
        ("Ring of 40", {"kind": "chain", "size": 40}, [40], 1.0, critical, RING),
    ]:
        for name, error in [("10⁻⁴", 1e-4), ("10⁻⁵", 1e-5)]:
            job = periodic_ising(extent, field) | {"work": "converge", "limit": 40.0}
            job |= {"exact": exact, "target": exact * (1 - error), "margin": -exact * error}
            trials = netket_to(job, settings[error])
            setting = "NetKet: symmetric RBM, α = {alpha}, {samples} samples, rate {rate}"
            setting = setting.format(**trials[0]["setting"]) + f", {len(trials)} of 3 seeds"
            warm, cold, record = qep_to(job, lattice, error)
            theirs = [trial["seconds"] for trial in trials]
            rows.append(row(f"{system} to {name}, warm: {record}", theirs, setting, warm))
            theirs = [trial["process"] - trial["failed_checks"] for trial in trials]
            rows.append(row("The same, as whole processes", theirs, "The same", cold))
    publish("answer", HEADER, rows)


def gradient() -> None:
    random = np.random.default_rng(64)
    terms = [f"-{random.uniform(0.4, 0.8)} Z{i} Z{i + 1}" for i in range(63)]
    terms += [
        f"-{random.uniform(1, 1.5)} X{i} - {random.uniform(0.1, 0.3)} Z{i}" for i in range(64)
    ]
    small = [(20, 20, 1024, 16384), (40, 30, 1024, 16384), (40, 45, 1024, 16384)]
    small += [(60, 45, 1024, 16384), (60, 60, 1024, 32768), (60, 100, 2048, 131072)]
    rows = []
    case: Job = {"case": "ising-12-mixed-fields"}
    long: Job = {"spins": 64, "chain": "".join(terms), "observable": "Z20 + Z43"}
    large = [(30, 25, 1024, 65536), (40, 30, 1024, 65536), (40, 60, 1024, 65536)]
    for task, efforts in [(case, small), (long, large)]:
        job: Job = task | {"error": 0.15}
        ours = qep(job | {"work": "gradient", "samples": 4096, "repeats": 21, "warm_up": 6})
        require(statistics.median(ours["answers"]) <= job["error"], f"gradient: {ours['answers']}")
        job |= qep(job | {"work": "case"}) | {"work": "gradient", "repeats": 3, "betas": [0.4, 0.3]}
        trials = {d: netket(job | {"efforts": efforts}, d) for d in DEVICES}
        devices = min(trials, key=lambda d: (not trials[d]["reached"], trials[d]["seconds"]))
        theirs = trials[devices]
        errors = [f"{statistics.median(side['answers']):.0%}" for side in (theirs, ours)]
        work = f"{job['spins']} spins, with errors of {errors[0]} and {errors[1]}"
        setting = f"NetKet: {theirs['setting']}, {devices} device(s)"
        *cells, gain = row(work, theirs["seconds"], setting, ours["seconds"])
        rows.append([*cells, gain if theirs["reached"] else f"over {gain}"])
    publish("gradient", HEADER, rows)


PARTS = [steps, convergence, gradient]
