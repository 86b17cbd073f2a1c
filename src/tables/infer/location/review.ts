// Doubts about a guess that only the built model shows.

import type { FacilityLocationModel } from "../../../model/kinds/facility-location/model.js";
import type { Model } from "../../../model/kinds/index.js";
import { siteGraphOf } from "../../../model/kinds/network/tiers.js";
import { listSome } from "../../../model/naming.js";
import { largestOf, sum } from "../../../model/vectors.js";
import { columnRemedy } from "../../../options/diagnostics.js";
import { keyOf } from "../../../sheets/headers.js";
import type { PlaceIndex as Built } from "../../build/places/pairs.js";
import type { InferContext } from "../links/evidence.js";
import { namesStages } from "../roles.js";
import type { Directory } from "./directory.js";

/** Fixed costs below this share of the cheapest lanes' cost decide nothing. */
const NEGLIGIBLE = 5e-4;

/** Fixed costs that vanish beside the lanes' are likely in thousands, or the lanes' costs are totals. */
export function checkFixedCosts(
  model: FacilityLocationModel,
  directory: Directory,
  { options, diagnostics, place }: InferContext,
): void {
  const fixed = largestOf(model.fixedCost);
  if (fixed === 0 || options.totalCosts !== undefined || model.rate !== undefined || model.lanes || !model.unitCost)
    return;
  const cheapest = new Float64Array(model.demand.length).fill(Infinity);
  for (const costs of model.unitCost)
    for (let j = 0; j < costs.length; j++) cheapest[j] = Math.min(cheapest[j], costs[j] ?? Infinity);
  if (fixed >= NEGLIGIBLE * sum(model.demand.map((amount, j) => (cheapest[j] < Infinity ? amount * cheapest[j] : 0))))
    return;
  const { table } = directory.sites[0].listed;
  const columns = table.columns.filter((column) => table.used.get(column) === "fixed-cost");
  const text = `the fixed costs are tiny beside those of the lanes; are they in thousands, or is a lane's cost for the whole demand?`;
  const isInThousands = directory.siteColumns.some(({ capacity }) => Number(capacity?.columns[0]?.heading.scale) > 1);
  if (
    isInThousands &&
    diagnostics.all("question").length > 0 &&
    columns.length > 0 &&
    columns.every((column) => table.factorOf(column) === 1)
  )
    diagnostics.ask("which-unit", { table: place }, text, [
      {
        change: { scale: Object.fromEntries(columns.map(({ header }) => [header, 1000])) },
        meaning: "in thousands, like the capacities",
      },
      { change: { totalCosts: false }, meaning: "all is as it stands" },
      { change: { totalCosts: true } },
    ]);
  else
    diagnostics.warn(
      { table: place },
      `${text} See --scale and --total-costs; --unit-costs says that all is as it stands`,
    );
}

/** Such as −100.5 and 40.5: within the Earth's ranges, with decimals, and close together far from 0. */
export function checkPositions({ sites, customers }: Built, { diagnostics, place }: InferContext): void {
  const positions = sites.onGlobe ? [] : [...(customers.positions ?? []), ...(sites.positions ?? [])];
  const axes = [0, 1].map((axis) =>
    positions
      .map((position) => position[axis])
      .filter(Number.isFinite)
      .sort((left, right) => left - right),
  );
  const sizes = axes.map((values) => Math.max(Math.abs(values[0]), Math.abs(values[values.length - 1])));
  const isAside = axes.some((values, k) => sizes[k] > 5 && sizes[k] > 1.5 * (values[values.length - 1] - values[0]));
  const hasDecimals = 2 * axes.flat().filter((value) => !Number.isInteger(10 * value)).length > positions.length;
  if (Math.max(...sizes) <= 180 && Math.min(...sizes) <= 90 && isAside && hasDecimals)
    diagnostics.warn(
      { table: place },
      "x and y look like degrees, but distances are taken on a plane, in their unit; for kilometres pass --column longitude=HEADER --column latitude=HEADER",
    );
}

/** Where a whole leg is missing, two tiers have no lane in. But a column "tier" may also just sort sites into classes. */
export function askAboutLegs(model: Model, { sites }: Built, { place, options, diagnostics }: InferContext): void {
  const [answered, isSource] = [
    new Set(options.source?.map(keyOf)),
    model.kind === "network" ? siteGraphOf(model).isSource : undefined,
  ];
  const supplied = new Set(
    sites.options.flatMap((own, site) => (isSource && !isSource[site] ? sites.tierOf[own.place] : [])),
  );
  const isLone = (tier: string, own: number) =>
    tier !== "" &&
    !supplied.has(tier) &&
    ![sites.names[own], sites.ids?.[own] ?? ""].some((name) => answered.has(keyOf(name)));
  const tiers = [...new Set(sites.tierOf.filter(isLone))];
  if (tiers.length < 2 || options.problem === "sites") return;
  const text = `no lane leads to a site of the tiers ${listSome(tiers)}, so each would be a source that needs no supply`;
  if (supplied.size === 0 && !namesStages(tiers)) diagnostics.warn({ table: place }, text);
  else
    diagnostics.ask("no-lane-in", { table: place }, `${text}; list the lanes between them, or say what is meant`, [
      columnRemedy("tier", "none", "all of them are sources"),
    ]);
}
