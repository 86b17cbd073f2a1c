"""Solves small models through Pyomo with the solver named in the argument, and prints what Pyomo has understood."""
import json
import logging
import random
import sys

import pyomo.environ as pyo

logging.disable(logging.WARNING)


def binaries(size, rows, equal=False, planted=False):
    draw = random.Random(1).randint
    model, uses = pyo.ConcreteModel(), [[draw(1, 1000) for _ in range(size)] for _ in range(rows)]
    model.x = pyo.Var(range(size), within=pyo.Binary, initialize=lambda _, j: j % 2)
    model.aim = pyo.Objective(expr=10 + sum((sum(row[j] for row in uses) // rows + draw(0, 500)) * model.x[j] for j in model.x), sense=pyo.maximize)
    model.rows = pyo.ConstraintList()
    for row in uses:
        use = sum(row[j] * model.x[j] for j in model.x)
        model.rows.add(use == (pyo.value(use) if planted else sum(row) // 2) if equal else use <= sum(row) // 4)
    return model


def depots():
    draw = random.Random(2).randint
    model, sites, customers = pyo.ConcreteModel(), range(8), range(20)
    model.open = pyo.Var(sites, within=pyo.Binary)
    model.flow = pyo.Var(sites, customers, within=pyo.NonNegativeReals)
    model.aim = pyo.Objective(expr=500 + sum(draw(200, 400) * x for x in model.open.values()) + sum(draw(1, 30) * y for y in model.flow.values()))
    model.demand = pyo.Constraint(customers, rule=lambda _, j: sum(model.flow[:, j]) == draw(5, 20))
    model.room = pyo.Constraint(sites, rule=lambda _, i: sum(model.flow[i, :]) <= 90 * model.open[i])
    model.number = pyo.Constraint(expr=(6, sum(model.open[:]), 7))
    return model


def small(row):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(2), within=pyo.NonNegativeReals)
    model.aim = pyo.Objective(expr=-model.x[0])
    model.row = pyo.Constraint(expr=row(*model.x.values()))
    return model


CASES = {
    "maximum": (binaries(25, 3), {"options": {"threads": 2, "cuts": "off"}}),
    "minimum with helpers": (depots(), {}),
    "infeasible": (small(lambda x, y: x + y <= -1), {}),
    "unbounded": (small(lambda x, y: x - y <= 1), {}),
    "stop with a plan": (binaries(250, 30), {"options": {"seconds": 1}}),
    "stop without a plan": (binaries(70, 8, True), {"options": {"seconds": 1}}),
    "warm start": (binaries(70, 8, True, True), {"options": {"seconds": 1}, "warmstart": True}),
    "relative gap": (binaries(250, 30), {"options": {"ratio": 0.05}}),
}

outcomes = {}
for name, (model, options) in CASES.items():
    solver = pyo.SolverFactory("cbc", executable=sys.argv[1])
    results = solver.solve(model, load_solutions=False, **options)
    status = str(results.solver.termination_condition)
    has_plan = status in ("optimal", "maxTimeLimit")
    if has_plan:
        model.solutions.load_from(results)
    outcomes[name] = {
        "status": status,
        "objective": pyo.value(model.aim) if has_plan else None,
        "range": [results.problem.lower_bound, results.problem.upper_bound] if has_plan else None,
        "log": solver._log,
    }
print(json.dumps(outcomes))
