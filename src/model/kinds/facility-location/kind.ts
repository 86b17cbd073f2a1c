import { InputError } from "../../errors.js";
import type { Audit } from "../../solutions/audit.js";
import type { Solution } from "../../solutions/solution.js";
import { dot } from "../../vectors.js";
import type { Kind } from "../kind.js";
import { SERVICE_ROW } from "../service.js";
import { auditRules, customerNames, siteBox, siteNames } from "../site-model.js";
import { formulate, prepare } from "./formulate.js";
import { generator } from "./generate.js";
import { allFlows, fromColumns, toColumns, toLinear } from "./linear-form.js";
import { type FacilityLocationModel, ruleRows, validate } from "./model.js";
import { loadOf, useOf } from "./packing.js";
import { nearLanes, serviceAmount, termsOf } from "./terms.js";

/** What each site sends and each customer gets, unmet demand included, and what that costs. */
function tallyFlows(model: FacilityLocationModel, solution: Solution, audit: Audit) {
  const [sites, customers] = [siteNames(model), customerNames(model)];
  const sent = sites.map((): number[] => []);
  const received = customers.map((): number[] => []);
  const [served, { costs, unmetCost }] = [solution.flows?.length ?? 0, termsOf(model)];
  let [cost, dearest] = [0, 0];
  for (const [k, { site, customer, amount }] of allFlows(solution).entries()) {
    if (k < served && (site >= sites.length || customer >= customers.length))
      throw new InputError(`flows[${k}]: there is no site ${site} or no customer ${customer}`);
    if (customer >= customers.length) throw new InputError(`unmet[${k - served}]: there is no customer ${customer}`);
    const unitCost = k < served ? costs.at(site, customer) : (unmetCost?.[customer] ?? Infinity);
    if (unitCost === Infinity || amount < 0) {
      const what = k < served ? `the flow from ${sites[site]} to` : "the unmet demand of";
      audit.variable(`${what} ${customers[customer]}`, amount, 0, 0, false);
    }
    if (model.use && solution.values[site] === 0 && useOf(model, site, customer) === 0)
      audit.variable(`the flow from ${sites[site]} to ${customers[customer]}`, amount, 0, 0, false);
    sent[site]?.push(loadOf(model, site, customer, amount));
    received[customer].push(amount);
    if (unitCost === Infinity) continue;
    cost += unitCost * amount;
    if (amount > 1e-9 * model.demand[customer]) dearest = Math.max(dearest, unitCost);
  }
  return { sent, received, cost, dearest };
}

function auditSolution(model: FacilityLocationModel, solution: Solution, audit: Audit): number {
  const { values, flows } = solution;
  const { singleSource = false, demand } = model;
  if (!flows) throw new InputError("flows: missing");
  const { sent, received, cost, dearest } = tallyFlows(model, solution, audit);
  const { lower, upper } = siteBox(model);
  for (const [i, name] of siteNames(model).entries()) {
    audit.variable(name, values[i], lower[i], upper[i], true);
    const most = values[i] === 0 ? 0 : (model.capacity[i] ?? Infinity);
    audit[singleSource ? "wholeTotal" : "total"](
      `supply from ${name}`,
      sent[i],
      model.filled?.[i] ? most : -Infinity,
      most,
    );
  }
  for (const [j, name] of customerNames(model).entries()) {
    audit.total(`delivery to ${name}`, received[j], demand[j], demand[j]);
    const sources = singleSource ? received[j].filter((amount) => amount > 1e-9 * demand[j]).length : 0;
    if (sources > 1) audit.violations.push(`the demand of ${name} is split in ${sources} parts`);
  }
  auditRules(ruleRows(model), values, audit);
  const [{ objective, fixedCost }, isNear] = [termsOf(model), nearLanes(model)];
  const near = isNear && flows.filter(({ site, customer }) => isNear(site, customer)).map(({ amount }) => amount);
  if (near) audit.total(SERVICE_ROW, near, serviceAmount(model), Infinity);
  return model.objective === "longest-distance" ? dearest : objective.fromScore(-(dot(fixedCost, values) + cost));
}

export const facilityLocation: Kind<FacilityLocationModel> = {
  validate,
  variableNames: siteNames,
  prepare,
  formulate,
  audit: auditSolution,
  toLinear,
  toColumns,
  fromColumns,
  generator,
};
