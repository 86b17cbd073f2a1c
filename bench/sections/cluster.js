// What one job costs the coordinator and Redis, with a real worker on this machine.
import { spawn, spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { RedisLink } from "../../dist/cluster/redis-link.js";
import { RedisPool } from "../../dist/cluster/redis-pool.js";
import { generate } from "../../dist/index.js";
import { formulatedModelOf } from "../../dist/model/formulation/formulated-model.js";
import { JOB_LENGTH } from "../../dist/parallel/job-runner.js";
import { restoreSnapshot } from "../../dist/search/stored-snapshot.js";
import { DEFAULTS } from "../../dist/solve/options.js";
import { startRedis } from "../../test/support/redis.js";
import { solve } from "../../test/support/solve.js";
import { formatSeconds, table } from "../markdown.js";
import { timed } from "../timing.js";

export const needsData = true;
export const isAvailable = () => spawnSync("redis-server", ["--version"]).status === 0;

const [JOBS, BATCH] = [40, 8];
const MODELS = {
  "binary-program, 100 × 30": generate("binary-program", { variables: 100, rows: 30 }),
  "facility-location, 300 × 1500": generate("facility-location", { sites: 300, customers: 1500, ratio: 5 }),
};

async function usage(link) {
  const info = await link.redis.info();
  const total = (...names) =>
    names.reduce((sum, name) => sum + Number(new RegExp(`^${name}:(.*)`, "m").exec(info)[1]), 0);
  const { user, system } = process.cpuUsage();
  return {
    coordinator: (user + system) / 1e6,
    redis: total("used_cpu_sys", "used_cpu_user"),
    bytes: total("total_net_input_bytes", "total_net_output_bytes"),
  };
}

async function measureModel(link, model) {
  let checkpoint;
  await solve(model, { timeLimit: 2, checkpoint: (saved) => (checkpoint = saved) });
  const { open, point } = restoreSnapshot(checkpoint.search, formulatedModelOf(model), null);
  const { threads: _, ...settings } = DEFAULTS;
  const pool = new RedisPool(
    link,
    { model, settings: { ...settings, iterations: 30, alternatives: 0 } },
    { hear() {} },
  );
  while (pool.size === 0) await sleep(20);
  let id = 0;
  const run = async (subgraphs) => {
    const began = performance.now();
    await pool.run({
      id: id++,
      depthFirst: false,
      part: { open: subgraphs, settled: [], counts: { visited: 0, representative: 0 }, point },
    });
    return { seconds: (performance.now() - began) / 1000 };
  };
  const batch = open.slice(0, BATCH);
  // Subgraphs that the incumbent beats take no search, which leaves the bare round trip.
  const { seconds: roundTrip } = await timed(() => run(batch.map((subgraph) => ({ ...subgraph, bound: -1e300 }))), 1);
  const before = await usage(link);
  for (let job = 0; job < JOBS; job++) await run(batch);
  const after = await usage(link);
  await pool.close();
  return {
    roundTrip,
    ...Object.fromEntries(Object.keys(after).map((key) => [key, (after[key] - before[key]) / JOBS])),
  };
}

export async function measure() {
  const redis = await startRedis();
  const worker = spawn(
    process.execPath,
    [fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url)), "worker", redis.url],
    { stdio: "ignore" },
  );
  const link = await RedisLink.open(redis.url);
  try {
    const models = {};
    for (const [name, model] of Object.entries(MODELS)) models[name] = await measureModel(link, model);
    return { jobSeconds: JOB_LENGTH / 1000, models };
  } finally {
    link.close();
    worker.kill("SIGKILL");
    await redis.stop();
  }
}

export function render({ jobSeconds, models }) {
  const workers = (cost) => `about ${Number((jobSeconds / cost).toPrecision(1))}`;
  const rows = Object.entries(models).map(([name, { roundTrip, coordinator, redis, bytes }]) => [
    name,
    ...[roundTrip, coordinator, redis].map(formatSeconds),
    `${Math.round(bytes / 1024)} KB`,
    workers(coordinator),
    workers(redis),
  ]);
  const headers = [
    "model",
    "round trip",
    "coordinator CPU",
    "Redis CPU",
    "traffic",
    "estimate: workers a coordinator feeds",
    "estimate: workers a Redis feeds",
  ];
  return { tables: { cluster: table(headers, rows) } };
}
