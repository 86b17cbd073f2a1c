import { listOf, sum } from "../../../model/vectors.js";
import { columnRemedy } from "../../../options/diagnostics.js";
import { holdsNumber, roughNumber } from "../../../sheets/amounts.js";
import { isAbsent } from "../../../sheets/marks.js";
import { asFactor } from "../../problem/formula/write.js";
import { type Column, cellsOf, isNumeric, type Source } from "../column.js";
import { isUsualFor } from "../roles.js";
import type { View } from "../views.js";
import { AS_ZERO } from "./budgets.js";

/** What the projects are worth. */
export interface Values {
  /** It looks at the numbers, so it is for when all roles are known. */
  formula(): string;
  readonly isShareOfCost?: boolean;
  /** The first cash flow, where it stands for the cost. */
  readonly outlay?: Source;
}

const PERIOD = "(?:year|yr|y|period|t|cf|cash ?flows?|inflows?|annee|jahr)";
const CASH_FLOW = new RegExp(`^(?:(?:net|${PERIOD}) )*(?:${PERIOD})?(\\d{1,4})(?: (?:net|${PERIOD}))*$`);
/** With fewer rows, a lack of correlation shows nothing. */
const ENOUGH_ROWS = 20;
/** A usual return above this is no percentage. */
const MOST_PERCENT = 500;

export const periodOf = ({ heading }: Pick<Column, "heading">) =>
  Number(CASH_FLOW.exec(heading.words)?.[1] ?? Number.NaN);

function correlation(left: readonly number[], right: readonly number[]): number {
  const [own, theirs] = [left, right].map((values) => {
    const mean = sum(values) / values.length;
    return values.map((value) => value - mean);
  });
  return (
    sum(own.map((value, k) => value * theirs[k])) /
    Math.sqrt(sum(own.map((value) => value ** 2)) * sum(theirs.map((value) => value ** 2)))
  );
}

/** Whether a bare return could be a percentage: all are at most 100, and they do not follow the costs, or dwindle beside them. */
function mayBePercentages(column: Column, values: readonly number[], costs: readonly number[]): boolean {
  if (
    !/\b(returns?|profits?|benefice|rendement|gains?)\b/.test(column.heading.words) ||
    /[€$£¥]|eur|usd/i.test(column.header)
  )
    return false;
  if (column.heading.scale !== 1 || values.some((value) => Math.abs(value) > 100)) return false;
  return sum(costs) > 50 * sum(values) || (values.length >= ENOUGH_ROWS && !(correlation(values, costs) > 0.3));
}

function fromColumn(view: View, source: Source, costs: readonly Source[]): Values {
  const { table } = view;
  if (source.formula) return { formula: () => view.amount(source) };
  const [column] = source.columns;
  const { header, heading } = column;
  const hasSigns = cellsOf(column).some((cell) => cell.endsWith("%"));
  const unsigned = hasSigns ? cellsOf(column).findIndex((cell) => holdsNumber(cell) && !/%|^0$/.test(cell)) : -1;
  if (unsigned >= 0)
    table.sheet.fail(
      `"${header}" has percentages, but here a plain number; write them all alike`,
      table.rows[unsigned],
    );
  const sizes = cellsOf(column)
    .map((cell) => Math.abs(roughNumber(cell)))
    .sort((left, right) => left - right);
  const saysRatio = !hasSigns && !heading.isPercent && /\b(roi|yield|rate)\b/.test(heading.words);
  const isGiven = table.given("value") !== undefined;
  const isAmount =
    /[€$£¥₹]|\b(eur|usd|gbp)\b/i.test(header + cellsOf(column)[0]) ||
    heading.scale > 1 ||
    sizes[sizes.length >> 1] > (isGiven ? 100 : MOST_PERCENT) ||
    (isGiven && costs.length === 0);
  // A share of something else, such as an impact, is a score that counts as it stands.
  const isReturn =
    isUsualFor("value", heading) ||
    /\b(irr|margin|rate|interest|dividend|rentab\w+|rendi\w+|percent\w*|pct)\b|^$/.test(heading.words);
  const isPercent = ((hasSigns || heading.isPercent) && isReturn) || (saysRatio && !isAmount);
  if (isPercent) table.sheet.note(`"${header}" is taken as a percentage of the cost`);
  else if (hasSigns || heading.isPercent)
    table.sheet.warn(
      `"${header}" is added up as it stands; if it is a percentage of the cost, pass that product as a formula with --column value=`,
    );
  if (saysRatio && isAmount && !isGiven) table.sheet.note(`"${header}" is taken as an amount, and not as a percentage`);
  if (saysRatio && isPercent && (isGiven || sizes[sizes.length >> 1] > 100))
    table.sheet.warn(
      `"${header}" is taken as a percentage of the cost; for an amount, pass --column "value=${header} * 1"`,
    );
  const cost =
    costs.length === 1 ? costs[0].columns[0]?.header : `(${costs.map(({ columns }) => columns[0].header).join(" + ")})`;
  const [asPercent, asShare] = [
    columnRemedy("value", `${header} * ${cost} / 100`, "a percentage of the cost"),
    columnRemedy("value", `${header} * ${cost}`, "a share of the cost: 0.1 is 10%"),
  ];
  if (isPercent && costs.length === 0)
    table.sheet.fail(`"${header}" is a percentage, but of which cost? Pass --column cost=HEADER`, table.layout.header);
  for (const own of isPercent ? costs : []) table.use("cost", ...own.columns);
  const check = () => {
    const [values, spent] = [table.numbers(source, "the value"), costs.map((own) => table.numbers(own, "the cost"))];
    if (isPercent && values.every((value) => Math.abs(value) < 2))
      table.ask("which-unit", `is 0.1 under "${header}" 10% or 0.1%?`, [asShare, asPercent]);
    if (
      !isPercent &&
      mayBePercentages(
        column,
        values,
        values.map((_, k) => Math.abs(sum(spent.map((own) => own[k])))),
      )
    )
      table.ask("which-unit", `is "${header}" a percentage of the cost, or an amount?`, [
        asPercent,
        columnRemedy("value", header, "an amount"),
      ]);
  };
  return {
    isShareOfCost: isPercent,
    formula() {
      if (!isGiven && !hasSigns && costs.length > 0) check();
      const share = view.amount(source);
      return isPercent
        ? `${share} * abs(${costs.map((own) => view.amount(own, AS_ZERO)).join(" + ")})${hasSigns ? "" : " / 100"}`
        : share;
    },
  };
}

/** Net present value: Σ flow_t / (1 + rate)^t, less the cost unless a flow at t = 0 stands for that. */
function fromCashFlows(view: View, flows: readonly Column[], costs: readonly Source[]): Values {
  const { table } = view;
  const { discountRate = 0.1 } = table.sheet.options;
  const first = Math.min(...flows.map(periodOf));
  const origin = first < 1900 ? 0 : costs.length > 0 ? first - 1 : first;
  const terms = flows.map((column) => ({ source: table.use("cash flow", column), time: periodOf(column) - origin }));
  const outlay = terms.find(({ time }) => time === 0 && !cellsOf(flows[0]).every(isAbsent))?.source;
  for (const cost of outlay ? [] : costs) table.use("cost", ...cost.columns);
  const unit = (costs[0] ?? outlay)?.columns[0]?.heading.scale ?? 1;
  const factorOf = ({ columns: [column] }: Source) => (column?.heading.scale ?? unit) / unit;
  const inUnit = (source: Source) =>
    `${asFactor(view.amount(source, AS_ZERO))}${factorOf(source) === 1 ? "" : ` * ${factorOf(source)}`}`;
  const timing = `"${flows[0].header}" is ${terms[0].time === 0 ? "now" : `${terms[0].time} year on`}`;
  table.sheet.note(
    `value = the cash flows discounted at ${Number((100 * discountRate).toPrecision(12))}% a year${outlay || costs.length === 0 ? "" : ", less the cost"}; ${timing}`,
  );
  return {
    outlay,
    formula() {
      const paid = outlay ? [outlay] : costs;
      const amounts = paid.map((source) =>
        table.numbers(source, "a cash flow").map((amount) => amount * factorOf(source)),
      );
      // Outlays are written as positive amounts in some sheets and as negative flows in others.
      const areFlows = outlay
        ? amounts[0].some((amount) => amount < 0)
        : table.rows.every((_, k) => sum(amounts.map((own) => own[k])) <= 0);
      const years = listOf(
        Math.max(1, ...terms.map(({ time }) => time)),
        (t) =>
          terms
            .filter(({ time }) => time === t + 1)
            .map(({ source }) => inUnit(source))
            .join(" + ") || "0",
      );
      return `npv(discountRate, ${years.join(", ")})${paid.length > 0 ? ` ${areFlows ? "+" : "-"} ${asFactor(paid.map(inUnit).join(" + "))}` : ""}`;
    },
  };
}

/** A column of values, or cash flows. With both, the column counts unless a rate is given. */
export function findValues(view: View, findCosts: () => Source[]): Values & { costs: Source[] } {
  const { table } = view;
  const flows = table.unused.filter((column) => !Number.isNaN(periodOf(column)));
  const usesFlows =
    flows.length > 0 && table.given("value") === undefined && table.sheet.options.discountRate !== undefined;
  const source = usesFlows ? undefined : table.find("value", table.candidates("value").filter(isNumeric));
  const costs = findCosts();
  if (source) return { ...fromColumn(view, source, costs), costs };
  if (flows.length > 0) return { ...fromCashFlows(view, flows, costs), costs };
  for (const cost of costs) table.use("cost", ...cost.columns);
  return { ...fromColumn(view, table.askFor("value") as Source, costs), costs };
}
