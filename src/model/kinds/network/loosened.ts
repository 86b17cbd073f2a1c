import { AGREEMENT, isLong, loosenedRows } from "../../formulation/rounding.js";
import { memoised } from "../../vectors.js";
import { roomForRounding } from "../site-model.js";
import { flowRulesOf } from "./flow-rules.js";
import type { FlowRule, NetworkModel, StatedFlowRule } from "./model.js";

/** A rule for each side, whose numbers are moved by AGREEMENT of their size in favour of holding. No flow is negative. */
function loosenedRule({ lower, upper, ...rule }: StatedFlowRule): StatedFlowRule[] {
  const moved = (value: number, direction: number) => value + direction * AGREEMENT * Math.abs(value);
  const side = (direction: number) => ({
    ...rule,
    coefficients: rule.coefficients.map((own) => moved(own, -direction)),
  });
  return [
    ...(typeof upper === "number" ? [{ ...side(1), upper: moved(upper, 1) }] : []),
    ...(typeof lower === "number" ? [{ ...side(-1), lower: moved(lower, -1) }] : []),
  ];
}

/** The network whose limits have room for rounded numbers; the same one if it has none. See formulation/rounding.ts. */
export const loosenedNetwork = memoised((model: NetworkModel): NetworkModel => {
  const { capacity, demand, minimum, productCapacity, lanes, rules = [] } = model;
  const room = roomForRounding(capacity, minimum, lanes.capacity, demand.flat(), productCapacity?.flat());
  const isRounded = ({ coefficients, lower, upper }: FlowRule) =>
    room > 1 || isLong(lower) || isLong(upper) || coefficients.some(isLong);
  const [siteRules, flowRules] = [loosenedRows(rules), flowRulesOf(model)];
  if (room === 1 && siteRules === rules && !flowRules.some(isRounded)) return model;
  const raised = (limits: readonly (number | null)[]) => limits.map((limit) => limit && room * limit);
  return {
    ...model,
    capacity: raised(capacity),
    minimum: minimum?.map((least) => least / room),
    productCapacity: productCapacity?.map(raised),
    lanes: { ...lanes, capacity: lanes.capacity && raised(lanes.capacity) },
    rules: siteRules,
    flowRules: flowRules.flatMap((rule) => (isRounded(rule) ? loosenedRule(rule) : rule)),
    // Their rows are among those now.
    service: undefined,
    resources: undefined,
    groups: model.groups?.map(({ share: _, ...group }) => group),
    total: model.total && {},
  };
});
