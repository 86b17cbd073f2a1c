// The public sets of generalised assignment and of multiple knapsacks, as the textbook's linear models. They are to be recognised.

import { join } from "node:path";
import { listOf, numbersOf } from "./location-data.js";
import { readTsv } from "./public-data.js";

/** Column agent·jobs + job. `least` is 1 where every job must be done. */
function linearModel(sense, objective, use, capacity, least) {
  const [agents, jobs] = [capacity.length, use.length / capacity.length];
  const ofJob = (job) => ({
    variables: listOf(agents, (agent) => agent * jobs + job),
    coefficients: listOf(agents, () => 1),
    lower: least,
    upper: 1,
  });
  const ofAgent = (upper, agent) => ({
    variables: listOf(jobs, (job) => agent * jobs + job),
    coefficients: use.slice(agent * jobs, (agent + 1) * jobs),
    upper,
  });
  const rows = [...listOf(jobs, ofJob), ...capacity.map(ofAgent)];
  return { kind: "linear", sense, objective, upper: use.map(() => 1), integer: use.map(() => true), rows };
}

const BUILDERS = {
  assignment([agents, jobs, ...rest]) {
    const size = agents * jobs;
    return linearModel("min", rest.slice(0, size), rest.slice(size, 2 * size), rest.slice(2 * size), 1);
  },
  "multiple-knapsack"([agents, jobs, ...rest]) {
    const column = (place) => listOf(agents * jobs, (k) => rest[agents + 2 * (k % jobs) + place]);
    return linearModel("max", column(1), column(0), rest.slice(0, agents), null);
  },
};

export const assignmentInstances = (data, set, pattern = /./) =>
  readTsv(join(data, set, "optima.tsv"))
    .filter(({ file }) => pattern.test(file))
    .map(({ file, value, status }) => ({
      name: file.replace(".txt", ""),
      value: Number(value),
      tolerance: 1e-6,
      status,
      load: () => BUILDERS[set](numbersOf(join(data, set, file))),
    }));
