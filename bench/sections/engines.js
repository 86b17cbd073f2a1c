// The whole command under `auto` on one thread, beside the package `highs` alone, on models that are not of our making or shape.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { formatModel } from "../../dist/io/index.js";
import { AWKWARD, awkwardModel } from "../awkward-models.js";
import { raceFamilies, spread } from "../families.js";
import { formatSeconds, table, times } from "../markdown.js";
import { geometricMean, log, median, wholeProcess } from "../timing.js";

export const needsData = true;

const LIMIT = 10;
/** A factor on HiGHS's time, and seconds more. */
const ALLOWED = { general: [1.5, 1], structured: [4, 2] };
const SMALL_DENSE = ["markshare_4_0", "pk1"];

function outcomeOf(args) {
  const { seconds, stdout } = wholeProcess(args);
  const { status, objective, kind, sense, highs } = JSON.parse(stdout);
  return { seconds, proven: status === "optimal", objective, kind, sense, byHighs: highs?.gaveProof };
}

const command = (file, engine, limit) =>
  outcomeOf([
    "dist/cli/launch.cjs",
    "solve",
    file,
    "--json",
    "--threads=1",
    `--engine=${engine}`,
    `--time-limit=${limit}`,
  ]);

/** Writes each set's models into a folder of its own. */
function writeSets(data, folder) {
  const sets = {};
  for (const set of ["modellers", "idioms", "miplib"])
    sets[set] = readdirSync(join(data, set))
      .filter((name) => /\.mps/.test(name))
      .map((name) => {
        const [bytes, file] = [readFileSync(join(data, set, name)), join(folder, basename(name, ".gz"))];
        writeFileSync(file, name.endsWith(".gz") ? gunzipSync(bytes) : bytes);
        return file;
      });
  const near = join(folder, "near");
  execFileSync(process.execPath, [join(data, "../near-models.mjs"), near]);
  sets["near models"] = readdirSync(near).map((name) => join(near, name));
  sets["awkward models"] = AWKWARD.map((name) => {
    const file = join(folder, `${name}.mps`);
    writeFileSync(file, formatModel(awkwardModel(name), "mps"));
    return file;
  });
  return sets;
}

function allowedFor({ kind }, { seconds }) {
  const [factor, more] = ALLOWED[kind === "linear" ? "general" : "structured"];
  return factor * seconds + more;
}

export function race(file) {
  let auto = command(file, "auto", LIMIT);
  const highs = outcomeOf(["bench/highs-process.js", file, auto.sense, String(LIMIT)]);
  if (highs.proven && !auto.proven && allowedFor(auto, highs) > LIMIT)
    auto = command(file, "auto", allowedFor(auto, highs));
  if (
    highs.proven &&
    auto.proven &&
    Math.abs(auto.objective - highs.objective) > 1e-6 * Math.max(1, Math.abs(highs.objective))
  )
    throw new Error(`${file}: ${auto.objective} disagrees with HiGHS's ${highs.objective}`);
  return { name: basename(file).replace(/\.\w+$/, ""), auto, highs };
}

/** The medians of `auto` and `dmethod`, run in turns. */
function overheadOn(file) {
  const runs = Array.from({ length: 5 }, () => ["auto", "dmethod"].map((engine) => command(file, engine, 60).seconds));
  return median(runs.map(([auto]) => auto)) / median(runs.map(([, alone]) => alone));
}

export async function measure({ data }) {
  const folder = mkdtempSync(join(tmpdir(), "dmethod-engines-"));
  const [sets, overheads] = [{}, {}];
  for (const [set, files] of Object.entries(writeSets(data, folder))) {
    sets[set] = files.map(race);
    log(`  ${set}`);
  }
  for (const [family, instances] of Object.entries(raceFamilies(data)).filter(
    ([name]) => !name.startsWith("general"),
  )) {
    overheads[family] = [];
    for (const instance of spread(instances, 3)) {
      writeFileSync(join(folder, "model.json"), formatModel(await instance.load(), "json"));
      overheads[family].push(overheadOn(join(folder, "model.json")));
    }
  }
  overheads[SMALL_DENSE.join(", ")] = SMALL_DENSE.map((name) => overheadOn(join(folder, `${name}.mps`)));
  rmSync(folder, { recursive: true });
  return { sets, overheads };
}

/** By what share our plan is worse than HiGHS's. */
function lossOf({ auto, highs }) {
  if (highs.objective === null) return 0;
  if (auto.objective === null) return Infinity;
  return ((auto.sense === "max" ? -1 : 1) * (auto.objective - highs.objective)) / Math.abs(highs.objective);
}

export const meetsTarget = (row) =>
  row.highs.proven ? row.auto.proven && row.auto.seconds <= allowedFor(row.auto, row.highs) : lossOf(row) <= 0.01;

const timeOf = ({ proven, seconds }) => (proven ? formatSeconds(seconds) : "unproven");

export function lineOf(row) {
  const { name, auto, highs } = row;
  const plan = auto.proven ? "" : `${(100 * lossOf(row)).toFixed(2)}%`;
  const prover = auto.proven ? (auto.byHighs ? "HiGHS" : "the D-method") : "";
  return [name, auto.kind, timeOf(auto), timeOf(highs), prover, plan, meetsTarget(row) ? "met" : "missed"];
}

export function render({ sets, overheads }) {
  const summary = Object.entries(sets).map(([set, rows]) => {
    const both = rows.filter(({ auto, highs }) => auto.proven && highs.proven);
    const count = (test) => rows.filter(test).length;
    return [
      set,
      `${count(meetsTarget)} of ${rows.length}`,
      `${count(({ auto }) => auto.proven)} (${count(({ auto }) => auto.proven && auto.byHighs)})`,
      count(({ highs }) => highs.proven),
      both.length > 0 ? times(geometricMean(both.map(({ auto, highs }) => auto.seconds / highs.seconds))) : "",
      rows
        .filter((row) => !meetsTarget(row))
        .map(({ name }) => name)
        .join(", "),
    ];
  });
  const headers = ["model", "solved as", "`auto`", "HiGHS alone", "proof by", "plan worse by", "target"];
  return {
    tables: {
      engines: table(
        ["models", "target met", "proven (by HiGHS)", "HiGHS alone proves", "time ÷ HiGHS's", "missed"],
        summary,
      ),
      overhead: table(
        ["family", "`auto` ÷ `dmethod`", "at most"],
        Object.entries(overheads).map(([family, own]) => [family, times(geometricMean(own)), times(Math.max(...own))]),
      ),
    },
    pages: {
      engines: `# The engines, model by model\n\nThe method is in [the benchmark's page](../README.md#general-models).\n\n${table(headers, Object.values(sets).flat().map(lineOf))}\n`,
    },
  };
}
