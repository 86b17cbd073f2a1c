// The general form on models one step from facility location: the whole command beside the better of the native peers.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { readModel } from "../../dist/io/index.js";
import { formatSeconds, table, times } from "../markdown.js";
import { PEERS, solveWithPeer } from "../peers.js";
import { agreesWith, geometricMean, log, wholeProcess } from "../timing.js";

export const needsData = true;

const FAMILIES = ["scenarios", "periods", "stock", "totals", "units", "yields", "links"];
const SEEDS = [1, 2, 3];
const MODELLERS = ["plant-sizes", "csplib-warehouse", "staffing", "delivery-time", "yield-site", "two-level"];
/** These have integers on their lanes, and are left to HiGHS. */
const WITHOUT_BOUND = ["min-lot", "lane-fixed-cost"];

function command(file, bound, limit) {
  const flags = ["--json", "--threads=1", `--bound=${bound}`, `--time-limit=${limit}`];
  const { seconds, stdout } = wholeProcess(["dist/cli/launch.cjs", "solve", file, ...flags]);
  const { status, kind, objective, subgraphs } = JSON.parse(stdout);
  return { seconds, proven: status === "optimal", kind, objective, subgraphs: subgraphs.visited };
}

/** A later peer only gets the time of the best so far. */
function bestPeer(model, own, limit) {
  let best = { proven: false, whole: limit };
  for (const peer of ["HiGHS", "CBC"].filter((name) => name in PEERS)) {
    const run = { peer, ...solveWithPeer(peer, model, best.whole) };
    if (own.proven && !agreesWith({ value: own.objective }, model, run))
      throw new Error(`${JSON.stringify(run)} disagrees with ${own.objective}`);
    if (run.proven && run.whole < best.whole) best = run;
  }
  return best;
}

export async function measure({ data, thorough }) {
  const [limit, folder] = [thorough ? 60 : 20, mkdtempSync(join(tmpdir(), "dmethod-general-"))];
  const families = Object.fromEntries(FAMILIES.map((family) => [family, []]));
  for (const seed of SEEDS) {
    execFileSync(process.execPath, [join(data, "../near-models.mjs"), folder, String(seed)]);
    for (const family of FAMILIES) {
      const file = join(folder, `${family}.lp`);
      const [priced, lp] = ["priced", "lp"].map((bound) => command(file, bound, limit));
      families[family].push({ seed, priced, lp, best: bestPeer(await readModel(file), priced, limit) });
      log(`  ${family} ${seed}`);
    }
  }
  const unpacked = (set, name) => {
    writeFileSync(join(folder, "model.mps"), gunzipSync(readFileSync(join(data, set, `${name}.mps.gz`))));
    log(`  ${name}`);
    return join(folder, "model.mps");
  };
  const median = (file) =>
    [1, 2, 3].map(() => command(file, "priced", limit)).sort((left, right) => left.seconds - right.seconds)[1];
  const idioms = readdirSync(join(data, "idioms"))
    .flatMap((file) => /^(.*)\.mps\.gz$/.exec(file)?.[1] ?? [])
    .filter((name) => !WITHOUT_BOUND.includes(name))
    .map((name) => ({ name, priced: median(unpacked("idioms", name)) }));
  const modellers = [];
  for (const name of MODELLERS) {
    const file = unpacked("modellers", name);
    const priced = median(file);
    modellers.push({ name, priced, best: bestPeer(await readModel(file), priced, limit) });
  }
  rmSync(folder, { recursive: true });
  return { limit, families, idioms, modellers };
}

const timeOf = ({ proven, seconds }) => (proven ? formatSeconds(seconds) : "not proven");

function idiomsTable(idioms) {
  const plain = idioms.find(({ name }) => name === "plain").priced.seconds;
  const lines = idioms.map(({ name, priced }) => [
    name,
    timeOf(priced),
    priced.proven ? times(priced.seconds / plain) : "",
  ]);
  return table(["idiom", "one cold run", "÷ `plain`"], lines);
}

function modellersTable(modellers) {
  const lines = modellers.map(({ name, priced, best }) => {
    const mark = best.proven ? "" : "≥ ";
    const ratio = priced.proven ? `**${mark}${times(best.whole / priced.seconds)}**` : "";
    return [name, timeOf(priced), mark + formatSeconds(best.whole), ratio];
  });
  return table(["model", "one cold run", "the better peer", "ratio"], lines);
}

export function render({ families, idioms, modellers }) {
  const lines = Object.entries(families).map(([family, runs]) => {
    const mean = (figure) => geometricMean(runs.map(figure));
    const mark = (solver) => (runs.every((run) => run[solver].proven) ? "" : "≥ ");
    const { kind } = runs[0].priced;
    return [
      `${family}: ${kind === "linear" ? "the general form" : kind}`,
      `${runs.filter(({ priced }) => priced.proven).length} of ${runs.length}`,
      formatSeconds(mean(({ priced }) => priced.seconds)),
      mark("best") + formatSeconds(mean(({ best }) => best.whole)),
      mark("priced") ? "" : `**${mark("best")}${times(mean(({ priced, best }) => best.whole / priced.seconds))}**`,
      ...["subgraphs", "seconds"].map((figure) =>
        mark("priced") ? "" : mark("lp") + times(mean(({ priced, lp }) => lp[figure] / priced[figure])),
      ),
    ];
  });
  const headers = [
    "family, and what it is solved as",
    "proven",
    "one cold run",
    "the better peer",
    "ratio",
    "`lp` ÷ `priced`: subgraphs",
    "time",
  ];
  return {
    tables: { general: table(headers, lines), idioms: idiomsTable(idioms), modellers: modellersTable(modellers) },
  };
}
