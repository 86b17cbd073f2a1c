"""Solves small models through PuLP with the solver named in the argument, and prints what PuLP has understood."""
import json
import os
import random
import sys
import tempfile

import pulp


def knapsacks(size, rows):
    draw = random.Random(1).randint
    problem, x = pulp.LpProblem("knapsacks", pulp.LpMaximize), [pulp.LpVariable(f"x{j}", cat="Binary") for j in range(size)]
    uses = [[draw(1, 1000) for _ in x] for _ in range(rows)]
    problem += pulp.lpSum((sum(row[j] for row in uses) // rows + draw(0, 500)) * x[j] for j in range(size)) + 10
    for row in uses:
        problem += pulp.lpDot(row, x) <= sum(row) // 4
    return problem


def depots():
    draw = random.Random(2).randint
    problem, sites, customers = pulp.LpProblem("depots"), range(8), range(20)
    opened = pulp.LpVariable.dicts("open", sites, cat="Binary")
    flow = pulp.LpVariable.dicts("flow", (sites, customers), 0)
    load, total = pulp.LpVariable.dicts("load", sites, 0), pulp.LpVariable("total", 0)
    problem += total
    problem += total == pulp.lpSum(draw(200, 400) * opened[i] + pulp.lpSum(draw(1, 30) * flow[i][j] for j in customers) for i in sites)
    for j in customers:
        problem += pulp.lpSum(flow[i][j] for i in sites) == draw(5, 20)
    for i in sites:
        problem += load[i] == pulp.lpSum(flow[i].values())
        problem += load[i] <= 90 * opened[i]
    return problem


def small(row, lower=0, upper=None, cat="Integer", aim=lambda x, y: x + y):
    problem = pulp.LpProblem("small", pulp.LpMaximize)
    x, y = (pulp.LpVariable(name, lower, upper, cat) for name in "xy")
    problem += aim(x, y)
    problem += row(x, y)
    return problem


def market_split():
    """It has no solution that is easy to find."""
    draw = random.Random(3).randint
    problem, x = pulp.LpProblem("split"), [pulp.LpVariable(f"x{j}", cat="Binary") for j in range(70)]
    problem += x[0]
    for row in [[draw(0, 99) for _ in x] for _ in range(8)]:
        problem += pulp.lpDot(row, x) == sum(row) // 2
    return problem


def started(problem, value):
    for variable in problem.variables():
        variable.setInitialValue(value)
    return problem


def planted():
    """Only a warm start finds its solution at once."""
    problem = market_split()
    for j, variable in enumerate(problem.variables()):
        variable.setInitialValue(j % 2)
    for row in problem.constraints.values():
        row.constant -= row.value()
    return problem


def blend(sense, cat):
    """Its optimum is not degenerate, so the duals are unique."""
    problem = pulp.LpProblem("blend", sense)
    x, y, z, n = pulp.LpVariable("x", 0), pulp.LpVariable("y", 0), pulp.LpVariable("z", 0, 2), pulp.LpVariable("n", 0, 3, cat)
    problem += sense * (2 * x + 3 * y - z + 1.5 * n)
    problem += x + 2 * y + n >= 9.3
    problem += 3 * x + y + z <= 11.7
    problem += x + y + z + n <= 40
    return problem


CASES = {
    **{f"duals {sense} {cat}": (blend(sense, cat), {}) for sense in (1, -1) for cat in ("Continuous", "Integer")},
    "maximum": (knapsacks(25, 3), {"threads": 2, "presolve": True, "cuts": True}),
    "minimum with helpers": (depots(), {}),
    "general": (small(lambda x, y: 2 * x + 2 * y == 6, None, 2), {}),
    "no objective": (small(lambda x, y: x + y == 3, aim=lambda x, y: 0), {}),
    "relaxed": (small(lambda x, y: 2 * x + 2 * y <= 7), {"mip": False}),
    "infeasible": (small(lambda x, y: x + y >= 5, 0, 2), {}),
    "no whole solution": (small(lambda x, y: 2 * x + 2 * y == 3, 0, 5), {}),
    "unbounded": (small(lambda x, y: x - y <= 1, cat="Continuous"), {}),
    "infeasible start": (started(knapsacks(25, 3), 1), {"warmStart": True}),
    "stop with a plan": (knapsacks(250, 30), {"timeLimit": 1}),
    "stop without a plan": (market_split(), {"timeLimit": 1}),
    "warm start": (planted(), {"timeLimit": 1, "warmStart": True}),
    "relative gap": (knapsacks(250, 30), {"gapRel": 0.05}),
    "absolute gap": (knapsacks(250, 30), {"gapAbs": 3000}),
}

outcomes = {}
for name, (problem, options) in CASES.items():
    with tempfile.TemporaryDirectory() as folder:
        log = os.path.join(folder, "log")
        problem.solve(pulp.COIN_CMD(path=sys.argv[1], msg=False, logPath=log, **options))
        has_plan = problem.sol_status > 0 and problem.status == 1
        outcomes[name] = {
            "status": [pulp.LpStatus[problem.status], pulp.LpSolution[problem.sol_status]],
            "objective": pulp.value(problem.objective) if has_plan else None,
            "holds": all(row.valid(1e-5) for row in problem.constraints.values()) if has_plan else None,
            "duals": [row.pi for row in problem.constraints.values()] + [own.dj for own in problem.variables()],
            "log": open(log).read(),
        }
print(json.dumps(outcomes))
