import pulp

fixed, room, orders = [900, 700, 1100], [70, 50, 90], [20, 25, 30, 15]
cost = [[4, 9, 12, 20], [10, 3, 14, 6], [15, 11, 2, 5]]
depots, towns = range(3), range(4)

problem = pulp.LpProblem("vans")
opened = pulp.LpVariable.dicts("open", depots, cat="Binary")
sent = pulp.LpVariable.dicts("sent", (depots, towns), lowBound=0)
problem += pulp.lpSum(fixed[i] * opened[i] + pulp.lpSum(cost[i][j] * sent[i][j] for j in towns) for i in depots)
for j in towns:
    problem += pulp.lpSum(sent[i][j] for i in depots) == orders[j]
for i in depots:
    problem += pulp.lpSum(sent[i].values()) <= room[i] * opened[i]

problem.solve(pulp.COIN_CMD(path="dmethod-cbc"))
print(pulp.LpStatus[problem.status], pulp.value(problem.objective))
