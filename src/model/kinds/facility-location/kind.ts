import { InputError } from "../../errors.js";
import type { Audit } from "../../solutions/audit.js";
import type { Solution } from "../../solutions/solution.js";
import { dot } from "../../vectors.js";
import type { Kind } from "../kind.js";
import { auditRules, customerNames, siteBox, siteNames } from "../site-model.js";
import { formulate } from "./formulate.js";
import { generator } from "./generate.js";
import { allFlows, fromColumns, toColumns, toLinear } from "./linear-form.js";
import { type FacilityLocationModel, ruleRows, validate } from "./model.js";
import { recognise } from "./recognise/index.js";

/** What each site sends and each customer gets, unmet demand included, and what that costs. */
function tallyFlows(model: FacilityLocationModel, solution: Solution, audit: Audit) {
  const [sites, customers] = [siteNames(model), customerNames(model)];
  const sent = sites.map((): number[] => []);
  const received = customers.map((): number[] => []);
  const served = solution.flows?.length ?? 0;
  let cost = 0;
  for (const [k, { site, customer, amount }] of allFlows(solution).entries()) {
    const unitCost = k < served ? model.unitCost[site]?.[customer] : (model.unmetCost?.[customer] ?? null);
    if (unitCost === undefined)
      throw new InputError(`flows[${k}]: there is no site ${site} or no customer ${customer}`);
    if (customer >= customers.length) throw new InputError(`unmet[${k - served}]: there is no customer ${customer}`);
    if (unitCost === null || amount < 0) {
      const what = k < served ? `the flow from ${sites[site]} to` : "the unmet demand of";
      audit.variable(`${what} ${customers[customer]}`, amount, 0, 0, false);
    }
    sent[site]?.push(amount);
    received[customer].push(amount);
    cost += (unitCost ?? 0) * amount;
  }
  return { sent, received, cost };
}

function auditSolution(model: FacilityLocationModel, solution: Solution, audit: Audit): number {
  const { values, flows } = solution;
  const { singleSource = false, demand } = model;
  if (!flows) throw new InputError("flows: missing");
  const { sent, received, cost } = tallyFlows(model, solution, audit);
  const { lower, upper } = siteBox(model);
  for (const [i, name] of siteNames(model).entries()) {
    audit.variable(name, values[i], lower[i], upper[i], true);
    audit.row(
      `supply from ${name}`,
      sent[i],
      -Infinity,
      values[i] === 0 ? 0 : (model.capacity[i] ?? Infinity),
      () => singleSource,
    );
  }
  for (const [j, name] of customerNames(model).entries()) {
    audit.row(`delivery to ${name}`, received[j], demand[j], demand[j], () => false);
    const sources = singleSource ? received[j].filter((amount) => amount > 1e-9 * demand[j]).length : 0;
    if (sources > 1) audit.violations.push(`the demand of ${name} is split in ${sources} parts`);
  }
  auditRules(ruleRows(model), values, audit);
  return dot(model.fixedCost, values) + cost;
}

export const facilityLocation: Kind<FacilityLocationModel> = {
  validate,
  variableNames: siteNames,
  formulate,
  audit: auditSolution,
  toLinear,
  toColumns,
  fromColumns,
  recognise,
  generator,
};
