"""QuSpin's side: the lowest state of a Pauli sum in a sector of Σ Z = 0.

The job has the terms in ladder operators, and each symmetry with its quantum number. The general
basis is threaded, and several times as quick as that for chains.
"""

import json
import sys
import time

import numpy as np
from quspin.basis import spin_basis_general
from quspin.operators import hamiltonian

job = json.load(sys.stdin)
spins = job["spins"]
static = [
    [word, [[complex(real, imag) if imag else real, *sites] for real, imag, *sites in terms]]
    for word, terms in job["static"].items()
]
start = time.perf_counter()
blocks = {name: (np.array(images), number) for name, (images, number) in job["blocks"].items()}
basis = spin_basis_general(spins, Nup=spins // 2, pauli=-1, **blocks)
options = {"check_symm": False, "check_herm": False, "check_pcon": False}
kind = np.complex128 if job["complex"] else np.float64
matrix = hamiltonian(static, [], basis=basis, dtype=kind, **options)
(energy,), _ = matrix.eigsh(k=1, which="SA", tol=1e-13)
seconds = time.perf_counter() - start
print(json.dumps({"seconds": [seconds], "answers": [energy], "size": basis.Ns}))
