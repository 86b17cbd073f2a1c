// The problem that tables of places state: sites, a network or an assignment.

import { InputError } from "../../../model/errors.js";
import { isForService } from "../../../model/kinds/service.js";
import { columnRemedy } from "../../../options/diagnostics.js";
import type { Heading } from "../../../sheets/headers.js";
import type { Built } from "../../build/build.js";
import type { AssignmentProblem, LanesSpec, PlacesProblem, SitesSpec } from "../../problem/schema.js";
import { isAmount } from "../column.js";
import type { InferContext } from "../links/evidence.js";
import { commonKey, namesOf } from "../links/sets.js";
import type { Structure } from "../links/structure.js";
import { type Directory, findDirectory } from "./directory.js";
import { demandColumn, findLanes } from "./legs.js";
import { checkPeriods } from "./periods.js";
import { askAboutLegs, checkFixedCosts, checkPositions } from "./review.js";
import { siteProductsIn } from "./sites.js";

const TIMES: Readonly<Record<number, string>> = { 1: "seconds", 60: "minutes", 3600: "hours", 86400: "days" };

/** What a result calls the distances under this heading. */
function unitOf({ kilometres, seconds = 0, allWords }: Heading): string | undefined {
  if (kilometres) return kilometres === 1 ? "km" : "miles";
  return TIMES[seconds] ?? (/\b(meters|metres)\b/.test(allWords) ? "m" : undefined);
}

type Roles<Of> = Omit<Of, "version" | "tables">;

function asAssignment(
  sites: readonly SitesSpec[],
  lanes: readonly LanesSpec[],
  directory: Directory,
  { place, options, diagnostics }: InferContext,
): Roles<AssignmentProblem> {
  const [{ tierBy: _, minimum, ...agents }, other] = sites;
  const { demand, customers } = directory;
  if (other || minimum || demand.product || lanes.some((own) => (own.capacity ?? own.product) !== undefined))
    throw new InputError(
      `${place}: an assignment has one tier of sites and one product, without minimums or limits on lanes; to leave the uses out pass --column use=none`,
    );
  const hasUses = lanes.some((own) => own.use !== undefined);
  const use = hasUses || demand.amount.columns.length === 0 ? undefined : `task.${demandColumn(directory)}`;
  const mayBeLeftOut =
    demand.roles.unmetCost !== undefined || options.unmetCost !== undefined || !lanes.some(({ value }) => value);
  diagnostics.note(
    { table: place },
    `each task goes whole to one agent${mayBeLeftOut ? "" : "; with --unmet-cost 0 it may be left out"}`,
  );
  if ((agents.capacity ?? agents.sizes ?? options.capacity) === undefined && !hasUses)
    diagnostics.warn(
      { table: place },
      "no table limits the agents, so each may take any number of tasks; with --capacity 1 each takes at most one",
    );
  const pairs = lanes.map(
    ({ from, to, between: _, toSite: __, toItself: ___, mode: ____, totalCosts: _____, ...own }) => ({
      agent: from,
      task: to,
      ...own,
      use: own.use ?? use,
    }),
  );
  return { kind: "assignment", agents, tasks: { ...customers.spec, unmetCost: demand.roles.unmetCost }, pairs };
}

export function inferPlaces(structure: Structure, context: InferContext, isNetwork: boolean) {
  const { options, views, place } = context;
  checkPeriods(structure.tables);
  const directory = findDirectory(structure, context);
  const { customers, demand, catalogue, hasUses } = directory;
  const { lanes, hasTiers, usesPositions, isPlain, measure } = findLanes(structure, directory, context, isNetwork);
  if (hasTiers && /sites|assignment/.test(options.problem ?? ""))
    throw new InputError(
      `--problem ${options.problem}: in ${place} lanes lead from sites to sites, so it is a network`,
    );
  const siteProducts = directory.sites.flatMap((list) =>
    list.set.byProduct.map((listing) => {
      list.learn(
        commonKey(listing.names.slice(0, 1), { ...listing, names: namesOf({ ...list.set, byProduct: [] }) })?.[1] ??
          listing.names[0],
      );
      return { ...siteProductsIn(listing, views), tier: directory.sites.length > 1 ? list.view.name : undefined };
    }),
  );
  const sites = directory.sites.map((list, k): SitesSpec => {
    const roles = directory.siteColumns[k].rolesOf(hasTiers);
    return {
      ...list.spec,
      ...roles,
      tierBy: roles.tierBy ?? (directory.hasLabels || directory.sites.length === 1 ? undefined : "''"),
    };
  });
  const isOnGlobe = directory.sites.find(({ positions }) => positions.length > 0)?.positions[0][0] === "longitude";
  const showsDistances =
    options.within !== undefined || isForService(options) || (measure && unitOf(measure) && (isPlain || hasTiers));
  const units = showsDistances
    ? { distance: measure ? unitOf(measure) : isOnGlobe ? "km" : undefined, demand: demand.unit }
    : undefined;
  // Hours under a header that is not known would be left out, and a person overbooked.
  const isUnweighed =
    demand.amount.columns.length === 0 && !hasUses && directory.siteColumns.some(({ capacity }) => capacity);
  for (const { table } of isUnweighed
    ? views.all.filter((view) => !view.matrix && lanes.some((own) => own.table === view.name))
    : [])
    for (const { header } of table.given("use") === undefined ? table.unused.filter(isAmount).slice(0, 1) : [])
      context.diagnostics.doubt(
        { table: table.sheet.file, row: table.layout.header.number },
        `each customer takes 1 of the capacity, and "${header}" is not used; if that is what it takes, pass --column use=${header}`,
        [columnRemedy("use", "none", "each takes 1"), columnRemedy("use", header)],
      );
  const areTasks =
    options.problem === "assignment" || (hasUses && demand.amount.columns.length === 0 && !options.problem);
  const problem: Roles<PlacesProblem> | Roles<AssignmentProblem> = areTasks
    ? { ...asAssignment(sites, lanes, directory, context), units }
    : {
        kind: isNetwork || hasTiers ? "network" : "sites",
        sites,
        customers: { ...customers.spec, ...demand.roles },
        products: catalogue,
        lanes,
        siteProducts,
        units,
      };
  const review = ({ model, placeIndex: built }: Built) => {
    if (model.kind === "facility-location" && !isForService(options)) checkFixedCosts(model, directory, context);
    if (built && usesPositions) checkPositions(built, context);
    if (built) askAboutLegs(model, built, context);
  };
  return { problem, review };
}
