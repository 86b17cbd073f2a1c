// The integer columns that follow the flows in a network's linear form: those of the lanes, and for a site with several units that
// is counted, whether it is open.

import type { Row } from "../../formulation/program.js";
import type { Solution } from "../../solutions/solution.js";
import { groupBy, indices, memoised, sum } from "../../vectors.js";
import { arcTableOf } from "./arcs.js";
import { hasLaneIntegers, hasTrucks, isSwitched, laneUses, trucksFor } from "./lane-integers.js";
import { type NetworkModel, placeNames } from "./model.js";
import { countRowsOf } from "./tiers.js";

export interface HelperColumn {
  readonly role: "use" | "trucks" | "open";
  /** Its lane or its site. */
  readonly of: number;
  readonly name: string;
  readonly cost: number;
  readonly upper: number;
  /** Its rows, if it is this variable. Arc a is the variable sites + a. */
  rowsAt(variable: number): Row[];
}

function laneColumns(model: NetworkModel): HelperColumn[] {
  const [{ lane: laneOf, limit }, { lanes }] = [arcTableOf(model), model];
  const [places, sites] = [placeNames(model), model.capacity.length];
  const real = indices(laneOf.length).filter((arc) => laneOf[arc] >= 0);
  return groupBy(lanes.from.length, real, (arc) => laneOf[arc]).flatMap((arcs, lane) => {
    const name = `${places[lanes.from[lane]]}_${places[lanes.to[lane]]}`;
    const most = Math.min(lanes.capacity?.[lane] ?? Infinity, sum(arcs.map((arc) => limit[arc])));
    const against = (title: string, variable: number, amount: number, side: "lower" | "upper"): Row => ({
      name: `${title}_${name}`,
      variables: [...arcs.map((arc) => sites + arc), variable],
      coefficients: [...arcs.map(() => 1), -amount],
      [side]: 0,
    });
    const [least = 0, truckload] = [lanes.minimum?.[lane], Number(lanes.truckload?.[lane])];
    const use: HelperColumn = {
      ...{ role: "use", of: lane, name: `use_${name}`, cost: lanes.charge?.[lane] ?? 0, upper: 1 },
      rowsAt: (variable) => [
        against("if_used", variable, most, "upper"),
        ...(least > 0 ? [against("lot", variable, least, "lower")] : []),
      ],
    };
    const trucks: HelperColumn = {
      ...{
        role: "trucks",
        of: lane,
        name: `trucks_${name}`,
        cost: lanes.truckCost?.[lane] ?? 0,
        upper: trucksFor(most, truckload),
      },
      rowsAt: (variable) => [against("load", variable, Math.min(most, truckload), "upper")],
    };
    return arcs.length === 0
      ? []
      : [...(isSwitched(model, lane) ? [use] : []), ...(hasTrucks(model, lane) ? [trucks] : [])];
  });
}

function openColumns(model: NetworkModel): HelperColumn[] {
  const places = placeNames(model);
  const counted = new Set(countRowsOf(model).flatMap(({ variables }) => variables));
  return (model.maxUnits ?? []).flatMap((most, site): HelperColumn[] => {
    const name = `open_${places[site]}`;
    const rowsAt = (variable: number) => [
      { name: `if_${name}`, variables: [site, variable], coefficients: [1, -most], upper: 0 },
      { name: `only_if_${name}`, variables: [site, variable], coefficients: [1, -1], lower: 0 },
    ];
    return most > 1 && counted.has(site) ? [{ role: "open", of: site, name, cost: 0, upper: 1, rowsAt }] : [];
  });
}

export const helperColumnsOf = memoised((model: NetworkModel): readonly HelperColumn[] => [
  ...(model.maxUnits ? openColumns(model) : []),
  ...(hasLaneIntegers(model) ? laneColumns(model) : []),
]);

export function helperValues(model: NetworkModel, { values, shipments = [] }: Solution): number[] {
  const uses = laneUses(model, shipments);
  return helperColumnsOf(model).map(({ role, of }) => {
    if (role === "open") return Math.sign(values[of]);
    return role === "use" ? Number(uses.has(of)) : (uses.get(of)?.trucks ?? 0);
  });
}
