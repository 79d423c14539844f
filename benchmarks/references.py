"""DMRG beside TeNPy, and the reference solvers on hard levels and large systems."""

import json
import math
import re

from harness import ROOT, Job, execute, figure, peer, publish, qep, require, spread
from versus import HEADER, row

LAUNCHER = str(ROOT / "qep")

#: Lanczos vectors in a step, and whether the legs of the two sites are combined.
TENPY_SETTINGS = [(2, False), (4, False), (4, True)]


def beside_tenpy(work: str, length: int, width: int, bond: int, magnetization: int) -> list[str]:
    """TeNPy gets the quickest setting that reaches qep's energy, on one thread or on two."""
    spins = length * width
    pairs = [(i, i + width) for i in range(spins - width)]
    around = [i for i in range(spins) if i % width + 1 < width or width > 2]
    pairs += [(i, i - i % width + (i + 1) % width) for i in around]
    text = " + ".join(f"{axis}{i} {axis}{j}" for i, j in pairs for axis in "XYZ")
    job: Job = {"work": "dmrg", "spins": spins, "hamiltonian": text, "bond": bond, "cutoff": 1e-20}
    job |= {"width": width, "conserve": "Sz", "repeats": 1}
    job |= {"magnetization": magnetization} if magnetization else {}
    ours = qep(job | {"repeats": 3})

    def seconds(setting: tuple[int, bool], threads: int) -> float:
        given = job | {"krylov": setting[0], "combine": setting[1]}
        trial = peer("tenpy", given, OMP_NUM_THREADS=str(threads))
        print(work, setting, threads, trial, ours, flush=True)
        agrees = all(abs(trial["answers"][0] / own - 1) < 1e-8 for own in ours["answers"])
        return float(trial["seconds"][0]) if agrees else math.inf

    trials = {(setting, 1): seconds(setting, 1) for setting in TENPY_SETTINGS}
    setting, _ = min(trials, key=trials.__getitem__)
    trials[setting, 2] = seconds(setting, 2)
    best = min(trials, key=trials.__getitem__)
    require(trials[best] < math.inf, work)
    if width == 2:
        require(abs(ours["answers"][0] / 4 + 22.24907) < 1e-5, work)
    words = f"TeNPy: conserving Sz, {setting[0]} Lanczos vectors, {best[1]} thread(s)"
    return row(work, [trials[best]], words, ours["seconds"])


def chain() -> None:
    exact = 1 - 1 / math.sin(math.pi / 402)
    terms = [f"-Z{i} Z{i + 1}" for i in range(99)] + [f"-X{i}" for i in range(100)]
    job: Job = {"work": "dmrg", "spins": 100, "hamiltonian": "".join(terms), "bond": 16}
    ours = qep(job | {"cutoff": 1e-11, "repeats": 5, "warm_up": 2})
    trials = {
        c: peer("tenpy", job | {"conserve": c, "repeats": 1}, OMP_NUM_THREADS="1")
        for c in ("parity", "None")
    }
    best = min(trials, key=lambda c: trials[c]["seconds"][0])
    again = peer("tenpy", job | {"conserve": best, "repeats": 2}, OMP_NUM_THREADS="1")
    for energy in ours["answers"] + again["answers"]:
        require(abs(energy / exact - 1) < 1e-8, f"the chain has {energy}, not {exact}")
    setting = f"TeNPy: conserving {best.replace('None', 'nothing')}"
    seconds = trials[best]["seconds"] + again["seconds"]
    rows = [
        row("Critical Ising chain of 100, at 16", seconds, setting, ours["seconds"]),
        beside_tenpy("Heisenberg chain of 100, at 256", 100, 1, 256, 0),
        beside_tenpy("Heisenberg cylinder of 4 × 12, at 512", 12, 4, 512, 0),
        beside_tenpy("Triplet of the 2 × 20 ladder, at 128", 20, 2, 128, 2),
    ]
    publish("dmrg", HEADER, rows)


def ground(file: str, *settings: str, **variables: str) -> Job:
    command = [LAUNCHER, "ground", str(ROOT / file), "--json", *(f"--set={s}" for s in settings)]
    out, seconds, megabytes = execute(command, **variables)
    found: Job = json.loads(out)
    return found | {"seconds": seconds, "megabytes": megabytes}


def warned(runs: list[Job]) -> str:
    return ", ".join(sorted({text.split(":")[0] for run in runs for text in run["warnings"]}))


def levels() -> None:
    rows = []
    for file in sorted((ROOT / "cases" / "levels").glob("*.yaml")):
        known = float(re.findall(r"-\d+\.\d+", file.read_text())[0])
        runs = [ground(str(file), f"seed={seed}") for seed in range(8101, 8106)]
        miss = max(abs(run["energy"]["mean"] - known) for run in runs)
        times = spread([run["seconds"] for run in runs])
        rows.append([f"`{file.stem}`", f"{known}", f"{miss:.0e}", times, warned(runs)])
    header = ["File", "Known energy", "Largest miss", "Time", "Warnings"]
    publish("levels", header, rows, "accuracy")


def largest() -> None:
    run = ground("examples/frustrated/j1j2-6x6.yaml", "solver=exact", QEP_JAVA_OPTS="-Xmx12g")
    print(run, flush=True)
    require(abs(run["energy"]["mean"] + 72.548590) < 1e-6, "the J1-J2 magnet")
    cells = [f"{run['energy']['mean']:.6f}", spread([run["seconds"]])]
    rows = [["J1-J2 on 6 × 6", *cells, f"{figure(run['megabytes'])} MB", warned([run])]]
    publish("largest", ["Work", "Energy", "Time", "Peak memory", "Warnings"], rows)


def paths() -> None:
    run = ground(
        "examples/varbench/ising-6x6.yaml", "solver={kind: qmc, samples: auto}", "seed=8101"
    )
    miss, error = (
        abs(x / 115.232707) for x in (run["energy"]["mean"] + 115.232707, run["energy"]["error"])
    )
    cells = [spread([run["seconds"]]), f"Off by {miss:.0e}, with an error of {error:.0e}"]
    rows = [["Ground state of the 6 × 6 Ising model", *cells]]
    for name, power in [("nearest neighbours", 0), ("all pairs, as 1/r⁶", 6)]:
        job = {"work": "paths", "power": power, "repeats": 3, "warm_up": 1}
        small, large = (qep(job | {"rows": 10, "columns": c})["answers"] for c in (10, 100))
        ratio = sorted(large)[1] / sorted(small)[1]
        rows.append([f"A sweep of 100 spins, {name}", spread(small), ""])
        rows.append(["The same on 1,000", spread(large), f"{figure(ratio)} times as long"])
    publish("paths", ["Work", "Time", ""], rows)


PARTS = [chain, levels, largest, paths]
