// Reversing every decision in one solve, beside a solve for each.
import { generate } from "../../dist/index.js";
import { withRules } from "../../dist/model/rules/site-rules.js";
import { solve } from "../../test/support/solve.js";
import { namedFamilies, spread } from "../families.js";
import { formatSeconds, table, times } from "../markdown.js";

export const needsData = true;

export async function measure({ data }) {
  const instances = [
    ...spread(namedFamilies(data).T200x100, 3),
    ...[1, 3].map((years) => ({
      name: `200 projects, ${years} ${years > 1 ? "budgets" : "budget"}`,
      load: () => generate("portfolio", { years }),
    })),
    { name: "200 projects in 10 departments", load: () => generate("departments", { overall: 0.9 }) },
  ];
  const rows = [];
  for (const { name, load } of instances) {
    const model = await load();
    // Whichever way came first would pay for compiling the code that both use.
    await solve(model, { explain: true, timeLimit: 0.5 });
    let { seconds: separate } = await solve(model);
    const { explanation, seconds } = await solve(model, { explain: true });
    for (const { name: decision, value, objective } of explanation) {
      const own = await solve(withRules(model, { [value ? "forceClosed" : "forceOpen"]: [decision] }));
      if (Math.abs(own.objective - objective) > 1e-7 * Math.abs(objective))
        throw new Error(`${name}: ${decision} gives ${objective}, not ${own.objective}`);
      separate += own.seconds;
    }
    rows.push({ name, decisions: explanation.length, seconds, separate });
  }
  return { rows };
}

export const render = ({ rows }) => ({
  tables: {
    explain: table(
      ["instance", "decisions", "explain", "separate solves", "ratio"],
      rows.map(({ name, decisions, seconds, separate }) => [
        name,
        String(decisions),
        formatSeconds(seconds),
        formatSeconds(separate),
        times(separate / seconds),
      ]),
    ),
  },
});
