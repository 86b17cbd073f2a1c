import { agree } from "./flow-limit.js";
import type { Roles } from "./roles.js";

const differ = (values: readonly number[]) => values.some((value) => value !== values[0] && !agree(value, values[0]));

/**
 * Whether some demand or balance counts its flows at different rates, which their capacities do not share. The faster cases take
 * such yields by giving sites units of their own. The optimum is the same, but their amounts are then not the file's.
 */
export function hasYields({ nodes, head, limits, names }: Roles): boolean {
  const uneven = nodes.filter(({ row: { weights } }) => differ(weights.map(Math.abs)));
  if (uneven.length === 0) return false;
  const load = new Float64Array(names.length);
  const gated = limits.filter(({ x }) => x !== undefined).sort((left, right) => left.flows.length - right.flows.length);
  for (const { flows, weights } of gated) for (const [k, flow] of flows.entries()) load[flow] = Math.abs(weights[k]);
  const isOfShares = nodes.map(({ row }) => row.weights.every((weight) => weight === row.lower));
  return uneven.some(({ row: { flows, weights }, out }) => {
    // Unmet demand has no gate, and a balance may turn amounts into shares.
    const counts = (flow: number) => (out.length === 0 ? load[flow] > 0 : !isOfShares[head[flow]]);
    const places = [...flows.keys()].filter((k) => counts(flows[k]));
    return (
      differ(places.map((k) => Math.abs(weights[k]))) &&
      differ(places.map((k) => Math.abs(weights[k]) / (load[flows[k]] || 1)))
    );
  });
}
