import { generate, type SolveOptions, type Strategy, solve } from "dmethod";

const model = generate("facility-location", { sites: 40, customers: 80, seed: 4 });

/** Splits on the largest site that the bound is unsure of. If there is none, dmethod chooses. */
const largestFirst: Strategy = {
  split({ box }, { point }) {
    const unsure = [...point.keys()].filter((j) => box.lower[j] < box.upper[j] && Math.abs(point[j] - 0.5) < 0.4);
    const [variable] = unsure.sort((left, right) => Number(model.capacity[right]) - Number(model.capacity[left]));
    return variable === undefined ? undefined : { variable, value: 0 };
  },
};

async function measure(name: string, options: SolveOptions) {
  let [subgraphs, deepest, settled] = [0, 0, 0n];
  const { objective, variants } = await solve(model, {
    ...options,
    onSubgraph(event) {
      subgraphs++;
      deepest = Math.max(deepest, event.subgraph.depth);
      settled += event.variants;
    },
  });
  const all = settled === variants?.total ? "all" : "not all";
  console.log(`${name}: ${objective?.toFixed(2)}, ${subgraphs} subgraphs to depth ${deepest}, ${all} variants settled`);
}

await measure("dmethod's split", {});
await measure("the largest first", { strategy: largestFirst });
