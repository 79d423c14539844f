"""The systems of cases/plane on the defaults, beside qep's own DMRG in the same time."""

import json
import math

from harness import ROOT, Job, execute, publish, qep

CASES = ROOT / "cases" / "plane"
LAUNCHER = ROOT / "qep"

HEAP = ["-Xmx16g", "-Xms1g", "-Xmn512m", "-XX:GCTimeRatio=19"]

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def dmrg(name: str, seconds: float) -> list[Job]:
    exported = json.loads(execute([LAUNCHER, "export", CASES / f"{name}.yaml"])[0])
    terms = [f"{exported['constant']:+}"]
    for term in exported["terms"]:
        factors = (f"{p}{site}" for p, site in zip(term["paulis"], term["sites"], strict=True))
        terms.append(f"{term['coefficient']:+} {' '.join(factors)}")
    job = {"spins": exported["spins"], "hamiltonian": " ".join(terms), "seconds": seconds}
    lowest: list[Job] = qep(job | {"work": "timed dmrg"}, *HEAP)["lowest"]
    return lowest


def with_error(value: Job) -> str:
    digits = 1 - math.floor(math.log10(value["error"]))
    return f"{value['mean']:.{digits}f}({value['error'] * 10**digits:.0f})".replace("-", "−")


def relative(energy: float, known: float) -> str:
    mantissa, exponent = f"{abs(energy / known - 1):.1e}".split("e")
    return f"{mantissa} × 10{str(int(exponent)).translate(SUPERSCRIPTS)}"


def row(name: str, known: float | None) -> list[str]:
    command = [LAUNCHER, "ground", CASES / f"{name}.yaml", "--json", "--set=seed=7301"]
    out, seconds, _ = execute([str(word) for word in command])
    found = json.loads(out)
    # DMRG takes no wave vector.
    sweeps = [] if "wave_vector:" in (CASES / f"{name}.yaml").read_text() else dmrg(name, seconds)
    print(name, seconds, json.dumps(found), sweeps, flush=True)
    best = known or found["energy"]["mean"]
    return [
        f"`{name}`",
        with_error(found["energy"]),
        f"{known}".replace("-", "−") if known else "",
        f"{seconds:.0f} s",
        relative(found["energy"]["mean"], known) if known else "",
        "".join(f"{relative(sweep['energy'], best)} ({sweep['bond']})" for sweep in sweeps),
        ", ".join(dict.fromkeys(warning.split(":")[0] for warning in found["warnings"])),
    ]


def plane() -> None:
    expected = json.loads((CASES / "expected.json").read_text())
    known = {name: case["energy"] for name, case in expected.items()}
    others = sorted(file.stem for file in CASES.glob("*.yaml") if file.stem not in known)
    rows = [row(name, known.get(name)) for name in [*known, *others]]
    header = ["File", "qep", "Known", "Time", "Error", "DMRG's error (bond dimension)", "Warnings"]
    publish("plane", header, rows, "accuracy")
