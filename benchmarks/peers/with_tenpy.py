"""TeNPy's side: two-site DMRG, on a Heisenberg cylinder if Sz is conserved, or else an Ising chain.

A cylinder of width 1 is a chain, and of width 2 a ladder. Its bond dimension doubles with each
sweep, as qep's does. It stops after the two sweeps at the full one that show the energy at rest.
"""

import json
import sys
import time

from tenpy.algorithms import dmrg
from tenpy.models.spins import SpinModel
from tenpy.models.tf_ising import TFIChain
from tenpy.networks.mps import MPS

job = json.load(sys.stdin)
runs: dict[str, list[float]] = {"seconds": [], "answers": []}
for _ in range(job["repeats"]):
    start = time.perf_counter()
    options: dict[str, object] = {"mixer": False, "max_E_err": 1e-7, "max_S_err": 1.0}
    if job["conserve"] == "Sz":
        width = job["width"]
        shape = (
            {"lattice": "Chain", "L": job["spins"]}
            if width == 1
            else {"lattice": "Square", "Lx": job["spins"] // width, "Ly": width}
            | {"bc_y": "cylinder" if width > 2 else "ladder"}
        )
        model = SpinModel(shape | {"Jx": 4.0, "Jy": 4.0, "Jz": 4.0, "conserve": "Sz"})
        neel = [("up", "down")[(i // width + i % width) % 2] for i in range(job["spins"])]
        if job.get("magnetization"):
            neel[neel.index("down", len(neel) // 2)] = "up"
        state = MPS.from_product_state(
            model.lat.mps_sites(), neel, unit_cell_width=model.lat.mps_unit_cell_width
        )
        bonds = {sweep: 16 << sweep for sweep in range(10) if 16 << sweep <= job["bond"]}
        options["trunc_params"] = {"chi_max": job["bond"], "svd_min": 1e-10}
        options |= {"chi_list": bonds, "min_sweeps": len(bonds), "max_sweeps": len(bonds)}
        options |= {"lanczos_params": {"N_max": job["krylov"]}, "mixer": width > 1}
        options["mixer_params"] = {"disable_after": 3}
        options["chi_list_reactivates_mixer"] = False
    else:
        model = TFIChain({"L": job["spins"], "J": 1.0, "g": 1.0, "conserve": job["conserve"]})
        state = MPS.from_lat_product_state(model.lat, [["up"]])
        options["trunc_params"] = {"chi_max": job["bond"], "svd_min": 1e-7}
    info = dmrg.run(state, model, options | {"combine": job.get("combine", True)})
    runs["seconds"].append(time.perf_counter() - start)
    runs["answers"].append(info["E"])
print(json.dumps(runs))
