"""The exact solver beside QuSpin."""

import itertools
import json
import math
import os
from collections import defaultdict

import numpy as np
from harness import ROOT, Job, execute, figure, peer, publish, qep, require
from versus import HEADER, Rows, row

CORES = str(os.cpu_count() or 1)


def beside_quspin(work: str, job: Job, heap: str) -> Rows:
    """QuSpin gets the quicker of its stored and its matrix-free operator, and every core."""
    ours = qep(job | {"repeats": 3}, heap)
    trials = {
        "stored": peer("quspin", job | {"stored": True}, OMP_NUM_THREADS=CORES),
        "matrix-free": peer("quspin", job | {"stored": False}, OMP_NUM_THREADS=CORES),
    }
    for trial in trials.values():
        require(abs(trial["answers"][0] - ours["answers"][0]) < 1e-9, work)
    name = min(trials, key=lambda key: trials[key]["seconds"])
    again = peer("quspin", job | {"stored": name == "stored"}, OMP_NUM_THREADS=CORES)
    seconds = trials[name]["seconds"] + again["seconds"]
    sizes = again["megabytes"], ours["megabytes"]
    shown = [f"{figure(size)} MB" for size in sizes]
    return [
        row(work, seconds, f"QuSpin: {name}", ours["seconds"]),
        ["Its peak memory", shown[0], "", shown[1], figure(sizes[0] / sizes[1])],
    ]


def in_ladders(terms: list[Job]) -> Job:
    """Pauli strings as QuSpin's words in z, + and -, each with its coefficients and sites."""
    factors: dict[str, list[tuple[str, complex]]] = {
        "Z": [("z", 1)],
        "X": [("+", 1), ("-", 1)],
        "Y": [("+", -1j), ("-", 1j)],
    }
    sums: dict[tuple[str, tuple[int, ...]], complex] = defaultdict(complex)
    for term in terms:
        for choice in itertools.product(*(factors[letter] for letter in term["paulis"])):
            word = "".join(letter for letter, _ in choice)
            sums[word, tuple(term["sites"])] += term["coefficient"] * math.prod(
                v for _, v in choice
            )
    static = defaultdict(list)
    for (word, sites), value in sums.items():
        if abs(value) > 1e-12:
            static[word].append([value.real, value.imag, *sites])
    return static


def in_sector(work: str, terms: list[Job], rows: int, columns: int) -> Rows:
    """At Σ Z = 0 and the wave vector 0, and even under inversion and the spin flip."""
    spins = rows * columns
    words = (" ".join(map("{}{}".format, term["paulis"], term["sites"])) for term in terms)
    text = " ".join(
        f"{term['coefficient']:+} {word}" for term, word in zip(terms, words, strict=True)
    )
    ours = qep({"work": "symmetric", "spins": spins, "hamiltonian": text, "repeats": 5})
    sites = np.arange(spins).reshape(rows, columns)
    images = {"t": np.roll(sites, 1, 1), "u": np.roll(sites, 1, 0), "z": -sites - 1}
    images["p"] = np.roll(sites[::-1, ::-1], (1, 1), (0, 1))
    blocks = {
        n: (image.ravel().tolist(), 0) for n, image in images.items() if (image != sites).any()
    }
    job = {"spins": spins, "static": in_ladders(terms), "blocks": blocks}
    job["complex"] = any(term["paulis"].count("Y") % 2 for term in terms)
    theirs = [peer("quspin_sector", job, OMP_NUM_THREADS=CORES) for _ in range(3)]
    require(abs(theirs[0]["answers"][0] - ours["answers"][0]) < 1e-9, work)
    seconds = [trial["seconds"][0] for trial in theirs]
    return [
        row(f"{work}, {theirs[0]['size']:,} states", seconds, "QuSpin: stored", ours["seconds"])
    ]


def diagonalization() -> None:
    rows = []
    for spins, heap in [(20, "-Xmx200m"), (22, "-Xmx450m")]:
        random = np.random.default_rng(spins)
        across, along = random.uniform(0.5, 1.5, spins), random.uniform(-0.5, 0.5, spins)
        terms = [
            f"-Z{i} Z{(i + 1) % spins} - {across[i]} X{i} - ({along[i]}) Z{i}" for i in range(spins)
        ]
        job: Job = {"work": "exact", "spins": spins, "hamiltonian": "".join(terms)}
        job |= {"transverse": list(across), "longitudinal": list(along)}
        rows += beside_quspin(f"Exact ground state, {spins} spins", job, heap)
    ring = " + ".join(f"{axis}{i} {axis}{(i + 1) % 24}" for i in range(24) for axis in "XYZ")
    job = {"work": "sector", "spins": 24, "hamiltonian": ring}
    rows += beside_quspin("Heisenberg ring of 24, at Σ Z = 0", job, "-Xmx320m")
    bonds = [[i, (i + 1) % 28] for i in range(28)]
    exchanges = [{"coefficient": 1, "paulis": 2 * a, "sites": b} for b in bonds for a in "XYZ"]
    rows += in_sector("Heisenberg ring of 28 in its sector", exchanges, 1, 28)
    exported = execute([ROOT / "qep", "export", ROOT / "cases" / "plane" / "chiral.yaml"])[0]
    rows += in_sector("`plane/chiral` in its sector", json.loads(exported)["terms"], 4, 6)
    publish("exact", HEADER, rows)
