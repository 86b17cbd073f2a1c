"""Native HiGHS through SciPy's milp, on a linear model in JSON. Only the solve is timed. Without a model, it prints the version."""
import json
import sys
import time

import scipy
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

if len(sys.argv) == 1:
    print(scipy.__version__)
    sys.exit()

INFINITY = float("inf")
model, limit, gap = json.load(sys.stdin), float(sys.argv[1]), float(sys.argv[2])
size, rows = len(model["objective"]), model["rows"]


def filled(values, missing):
    return [missing if value is None else value for value in values]


starts = [0]
for row in rows:
    starts.append(starts[-1] + len(row["variables"]))
entries, columns = ([own for row in rows for own in row[field]] for field in ("coefficients", "variables"))
matrix = csr_array((entries, columns, starts), shape=(len(rows), size), dtype=float)
sides = LinearConstraint(matrix, filled([row.get("lower") for row in rows], -INFINITY), filled([row.get("upper") for row in rows], INFINITY))
bounds = Bounds(filled(model.get("lower", [0] * size), -INFINITY), filled(model.get("upper", [None] * size), INFINITY))
began = time.perf_counter()
result = milp(model["objective"], integrality=model.get("integer"), bounds=bounds, constraints=sides, options={"time_limit": limit, "mip_rel_gap": gap})
seconds = time.perf_counter() - began
objective, bound = (None if value is None or abs(value) == INFINITY else value + model["constant"] for value in (result.fun, result.mip_dual_bound))
print("\n" + json.dumps({"seconds": seconds, "proven": result.status == 0, "objective": objective, "bound": bound}))
