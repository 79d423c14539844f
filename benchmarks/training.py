"""The speed of training, and of short jobs."""

import gzip
import json
import os
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np
from harness import ROOT, Job, Words, ask, execute, java, publish, spread
from sklearn.datasets import load_iris

IMAGES = Path(os.environ.get("FASHION_MNIST", "/usr/share/datasets/fashion-mnist"))
MAIN = "io.qep.benchmarks.NetworkWork"


def digits() -> Job:
    table = np.loadtxt(ROOT / "examples/data/digits-train.csv", delimiter=",", skiprows=1)
    data = {"rows": table[:, :-1].tolist(), "labels": [str(int(k)) for k in table[:, -1]]}
    network = {"hidden": 32, "spins_per_output": 1, "sharpness": 4, "rate": 0.01}
    return data | network | {"epochs": 6, "precise": 8, "examples": 1400, "whole_run": True}


def clothes() -> Job:
    def first(name: str, header: int, size: int) -> list[list[int]]:
        if not (IMAGES / name).exists():
            raise SystemExit(f"there is no {IMAGES / name}. Set FASHION_MNIST to its folder")
        content = gzip.decompress((IMAGES / name).read_bytes())[header:]
        return [list(content[k * size : (k + 1) * size]) for k in range(2000)]

    data = {
        "rows": first("train-images-idx3-ubyte.gz", 16, 784),
        "labels": [str(row[0]) for row in first("train-labels-idx1-ubyte.gz", 8, 1)],
    }
    network = {"hidden": 120, "spins_per_output": 4, "sharpness": 8, "rate": 0.003}
    return data | network | {"epochs": 2, "precise": 3, "examples": 256}


def training() -> None:
    rows = []
    for name, job in [("Digits, 42 spins", digits()), ("Fashion-MNIST, 160 spins", clothes())]:
        job |= ask(java(MAIN), job) | {"warm_up": 15, "repeats": 3, "draws": 48}
        for rule in ["symmetric", "response"]:
            run = ask(java(MAIN), job | {"rule": rule})
            variance, error = (statistics.median(run[key]) for key in ("variances", "errors"))
            for key, span in [("seconds", "first epoch"), ("run", f"{job['epochs']} epochs")]:
                if run[key]:
                    work = [f"{name}, {span}", f"`{rule}`"]
                    rows.append([*work, spread(run[key]), f"{variance:.1e}", f"{error:.1%}"])
    header = ["Network", "Rule", "An example", "Variance per spin", "Gradient's error"]
    publish("training", header, rows)


def first_runs() -> None:
    """Short jobs as whole processes, where start-up and compilation are most of the time."""
    iris = load_iris()
    with tempfile.TemporaryDirectory() as folder:
        table = np.column_stack([iris.data, iris.target])
        np.savetxt(Path(folder, "iris.csv"), table, "%g", ",", header="a,b,c,d,kind", comments="")
        file = Path(folder, "iris.yaml")
        file.write_text("model: {hidden: [10]}\ndata: {train: iris.csv, target: kind}\n")

        def seconds(words: Words) -> float:
            shutil.rmtree(Path(folder, "run"), ignore_errors=True)
            return execute([ROOT / "qep", *words])[1]

        jobs: dict[str, Words] = {
            "`ground` on 8 spins": ["ground", ROOT / "cases" / "ising-8.yaml"],
            "A default `train` on 150 rows": ["train", file, "--out", Path(folder, "run")],
        }
        rows = [
            [name, spread([seconds(words) for _ in range(4)][1:])] for name, words in jobs.items()
        ]
    publish("first-runs", ["Command", "Time"], rows)


def fashion() -> None:
    """The example in a 2 GB heap, beside a classical network, and a wide network on a few rows."""
    with tempfile.TemporaryDirectory() as folder:
        command: Words = [ROOT / "qep", "train", ROOT / "examples/fashion-mnist.yaml", "--json"]
        files = {"train": "train-images-idx3-ubyte.gz", "test": "t10k-images-idx3-ubyte.gz"}
        command = [*command, *(f"--set=data.{key}={IMAGES / name}" for key, name in files.items())]
        wide = ["model.hidden=[500]", "training.epochs=1", f"data.train={IMAGES / files['test']}"]
        rows: list[list[str]] = []
        for name, more in [
            ("qep, 256 hidden spins", []),
            ("qep, 500 hidden spins, one epoch of 10,000", [f"--set={key}" for key in wide]),
        ]:
            words = [*command, *more, "--out", Path(folder, str(len(rows)))]
            out, seconds, _ = execute(words, QEP_JAVA_OPTS="-Xmx2g")
            score = json.loads(out)["test"]
            shown = "" if more else f"{score['accuracy']:.2%}"
            rows.append([name, shown, f"{seconds / 60:.1f} min"])
    out, seconds, _ = execute([sys.executable, ROOT / "examples/fashion_baseline.py", IMAGES])
    for activation, accuracy, *_ in map(str.split, out.splitlines()):
        name = f"scikit-learn, 256 units of {activation}"
        rows.append([name, f"{float(accuracy):.2%}", f"{seconds / 120:.1f} min"])
    publish("fashion", ["Network", "Test accuracy", "Time"], rows)


PARTS = [training, first_runs, fashion]
