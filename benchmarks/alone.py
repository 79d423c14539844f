"""qep against itself: system size, threads, start-up, and the kernels on each instruction set."""

import json
import os
import statistics
import tempfile
from pathlib import Path

import numpy as np
from harness import ROOT, execute, figure, java, publish, qep, ratio, require, spread

#: Floating-point operations for each of a kernel's 2,048 elements, a multiply-add counting two.
OPERATIONS = {
    "flipProduct": 5,
    "flip": 5,
    "activate": 45,
    "sumCouplings": 3,
    "addTanhProduct": 3,
    "addFlippedTanhProduct": 10,
    "singleFlipChange": 3,
    "singleSumFlipped": 3,
    "complexFlipProduct": 14,
}
PEAK_OPERATIONS = 2 * 12 * 2**15


def scaling() -> None:
    runs = []
    for spins, steps in [(100, 24), (1000, 8)]:
        fields = np.random.default_rng(1).uniform(1, 2, spins)
        terms = "".join(f"-Z{i} Z{(i + 1) % spins} - {h} X{i}" for i, h in enumerate(fields))
        job = {"work": "scaling", "spins": spins, "hamiltonian": terms, "repeats": steps}
        runs.append(qep(job, "-Xms2g", "-Xmx2g"))
    times = [run["seconds"] for run in runs]
    sizes = [statistics.median(run["answers"]) / 2**20 for run in runs]
    rows = [
        ["A step", *map(spread, times), ratio(times[1], times[0])],
        ["Live heap", *(f"{figure(size)} MB" for size in sizes), figure(sizes[1] / sizes[0])],
    ]
    publish("scaling", ["", "100 spins", "1,000 spins", "Ratio"], rows)


def threads() -> None:
    job = {"work": "train", "repeats": 3, "warm_up": 6}
    runs = qep(job)
    require(runs["1"]["answers"] == runs["2"]["answers"], "the weights depend on the threads")
    times = [runs[count]["seconds"] for count in "12"]
    rows = [["200 examples of the digits' network", *map(spread, times), ratio(*times)]]
    publish("threads", ["", "One thread", "Two threads", "Ratio"], rows)


def start_up() -> None:
    with tempfile.TemporaryDirectory() as folder:
        bad = Path(folder, "bad.yaml")
        bad.write_text("model: {hidden: [2]}\nsolver: {smaples: 100}\n")
        commands = {
            "`java -version`": ([java()[0], "-version"], "0"),
            "`qep --help`": ([str(ROOT / "qep"), "--help"], "0"),
            "A misspelt key": ([str(ROOT / "qep"), "ground", str(bad)], "2"),
        }
        times: dict[str, list[float]] = {name: [] for name in commands}
        for _ in range(11):
            for name, (command, status) in commands.items():
                times[name].append(execute(command, EXPECTED_STATUS=status)[1])
    rows = [[n, spread(t), ratio(t, times["`java -version`"])] for n, t in times.items()]
    publish("start-up", ["Command", "Time", "Ratio"], rows)


def dispatch() -> None:
    """What the host spends on an ND4J sweep, beside the whole work on the vector back end."""
    rows = []
    for spins in (32, 64, 128, 256):
        parameters = np.random.default_rng(1).normal(0, 0.2 / spins**0.5, (spins + 1) ** 2)
        terms = "".join(f"-Z{i} Z{(i + 1) % spins} - X{i}" for i in range(spins))
        job = {
            "work": "dispatch",
            "spins": spins,
            "hamiltonian": terms,
            "warm_up": 4,
            "repeats": 31,
        }
        runs = qep(job | {"parameters": list(parameters)})
        times = [runs[path]["seconds"] for path in ("nd4j", "vector")]
        even = 1024 * statistics.median(times[0]) / statistics.median(times[1])
        rows.append([str(spins), *map(spread, times), f"{round(even, -2):,.0f}"])
    header = ["Spins", "ND4J, 64 chains", "Vector, 1,024 chains", "Chains from which a GPU may pay"]
    publish("dispatch", header, rows)


def jmh(pattern: str, *flags: str, home: str = "") -> dict[str, dict[str, float]]:
    """Nanoseconds and allocated bytes of a call, by the benchmark's name and its path."""
    with tempfile.NamedTemporaryFile(suffix=".json") as results:
        options = "-f 1 -wi 4 -w 200ms -i 3 -r 100ms -bm avgt -tu ns -prof gc -rf json".split()
        main = ["org.openjdk.jmh.Main", pattern, *options, "-rff", results.name]
        execute(java(*flags, *main, home=home))
        return {
            f"{run['benchmark'].split('.')[-1]} {run.get('params', {}).get('path', '')}".strip(): {
                "time": statistics.median(run["primaryMetric"]["rawData"][0]),
                "bytes": run["secondaryMetrics"]["gc.alloc.rate.norm"]["score"],
            }
            for run in json.loads(Path(results.name).read_text())
        }


def kernels() -> None:
    setups = {"": jmh("Kernel|Peak|Loop"), "AVX2": jmh("Kernel", "-XX:UseAVX=2")}
    if "OTHER_JAVA_HOME" in os.environ:
        setups["Other Java"] = jmh("Kernel", home=os.environ["OTHER_JAVA_HOME"])
    usual = setups.pop("")
    peak = PEAK_OPERATIONS / usual["multiplyAdd"]["time"]
    rows = []
    for name, operations in OPERATIONS.items():
        time = usual[f"{name} vector"]["time"]
        share = 2048 * operations / time / (2 * peak if name.startswith("single") else peak)
        cells = [f"`{name}`", f"{time / 2048:.3f}", f"{share:.0%}"]
        cells.append(figure(usual[f"{name} scalar"]["time"] / time))
        for other in setups.values():
            own, scalar = (other[f"{name} {path}"]["time"] for path in ("vector", "scalar"))
            cells.append(f"{own / time:.2f} ({figure(scalar / own)})")
        rows.append(cells)
    header = ["Kernel", "ns an element", f"Of {peak:.0f} GFLOP/s", "Over scalar", *setups]
    publish("kernels", header, rows)
    loops = ["sweep", "localEnergy", "metricProduct"]
    rows = [[f"`{n}`", figure(usual[n]["time"] / 1000), f"{usual[n]['bytes']:.0f}"] for n in loops]
    publish("loops", ["Loop", "µs", "Bytes allocated"], rows)


def zoo() -> None:
    """`ground` on its defaults, beside the exact solver, as whole processes."""
    folder = ROOT / "cases" / "zoo"
    rows = []
    for name, known in json.loads((folder / "expected.json").read_text()).items():
        command = [str(ROOT / "qep"), "ground", str(folder / f"{name}.yaml"), "--json"]
        out, seconds, _ = execute(command)
        exact = execute([*command, "--set=solver=exact"])[1]
        found = json.loads(out)
        error = abs(found["energy"]["mean"] / known["energy"] - 1)
        require(error < 1e-3, f"the energy of {name}")
        ansatz = found["plan"][[row["outcome"] for row in found["plan"]].index("answered")][
            "ansatz"
        ]
        times = [spread([seconds]), ratio([seconds], [exact])]
        rows.append([f"`{name}`", f"`{ansatz}`", f"{error:.0e}", *times])
    publish("zoo", ["System", "Ansatz", "Relative error", "Time", "Over `exact`"], rows)


PARTS = [scaling, threads, start_up, dispatch, zoo, kernels]
