import type { Position } from "../../model/formulation/distance.js";
import { customerNames, siteNames } from "../../model/kinds/site-model.js";
import { serviceOf } from "../../model/solutions/service.js";
import type { SitePlan } from "../../model/solutions/site-plan.js";
import { largestOf } from "../../model/vectors.js";
import { formatAmount } from "../text/display.js";
import { escapeHtml } from "./html.js";

const WIDTH = 1060;
const MOST_HEIGHT = 760;
const MARGIN = 44;
const COLOURS = { closed: "#77828c", customer: "#0072b2", unserved: "#c00070", flow: "#7fb6d9", supply: "#c9a06c" };
/** Of open sites, from the last tier upstream. */
const TIER_COLOURS = ["#d55e00", "#007a5a", "#6a3d9a", "#8a6d00"];

type Area = readonly [left: number, top: number, right: number, bottom: number];

function rangeOf(values: readonly number[]): [number, number] {
  return values.reduce(
    ([least, most], value) => [Math.min(least, value), Math.max(most, value)],
    [Infinity, -Infinity],
  );
}

/** A degree of longitude is cos(latitude) times as long as one of latitude. Places around the date line stay together. */
function flattened(positions: readonly Position[]): Position[] {
  const widthOf = (values: number[]) => rangeOf(values).reduce((least, most) => most - least);
  const [plain, turned] = [positions.map(([x]) => x), positions.map(([x]) => (x + 360) % 360)];
  const longitudes = widthOf(turned) < widthOf(plain) - 1 ? turned : plain;
  const [south, north] = rangeOf(positions.map(([, y]) => y));
  const shrink = Math.cos(((south + north) / 2) * (Math.PI / 180));
  return positions.map(([, y], k) => [longitudes[k] * shrink, y]);
}

/** Both axes get the same scale, with north up. */
function fitted(positions: readonly Position[]): { spots: Position[]; height: number } {
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => rangeOf(positions.map((position) => position[axis])));
  const scale = 1 / (Math.max((right - left) / (WIDTH - 2 * MARGIN), (top - bottom) / (MOST_HEIGHT - 2 * MARGIN)) || 1);
  const tenths = (value: number) => Math.round(10 * value) / 10;
  return {
    spots: positions.map(([x, y]) => [
      tenths(WIDTH / 2 + scale * (x - (left + right) / 2)),
      tenths(MARGIN + scale * (top - y)),
    ]),
    height: Math.ceil(scale * (top - bottom) + 2 * MARGIN),
  };
}

/** Puts each name on the first side of its marker that is free. A name without room shows only under the pointer. */
class Labels {
  readonly svg: string[] = [];
  private readonly taken: Area[] = [];

  reserve([x, y]: Position, radius: number): void {
    this.taken.push([x - radius, y - radius, x + radius, y + radius]);
  }

  add(name: string, [x, y]: Position, radius: number, size: number, style: string): void {
    const [width, gap] = [0.62 * size * name.length, radius + 2];
    const corners = [
      [x - width / 2, y - gap - size],
      [x + gap, y - size / 2],
      [x - gap - width, y - size / 2],
      [x - width / 2, y + gap],
    ];
    const free = corners
      .map(([left, top]): Area => [left, top, left + width, top + size])
      .find((area) => this.isFree(area));
    if (!free) return;
    this.taken.push(free);
    const place = `x="${(free[0] + width / 2).toFixed(1)}" y="${(free[3] - 0.15 * size).toFixed(1)}"`;
    this.svg.push(`<text ${place} font-size="${size}" ${style}>${escapeHtml(name)}</text>`);
  }

  private isFree([left, top, right, bottom]: Area): boolean {
    const overlaps = (other: Area) => left < other[2] && other[0] < right && top < other[3] && other[1] < bottom;
    return left >= 0 && right <= WIDTH && !this.taken.some(overlaps);
  }
}

function totalsOf<T extends { amount: number }>(items: readonly T[], keyOf: (item: T) => number): Map<number, number> {
  const totals = new Map<number, number>();
  for (const item of items) totals.set(keyOf(item), (totals.get(keyOf(item)) ?? 0) + item.amount);
  return totals;
}

const tip = (text: string) => `<title>${escapeHtml(text)}</title>`;
const key = (colour: string, sign: string, text: string) =>
  `<span style="color: ${colour}">${sign}</span>&nbsp;${text}`;

/** The area of a marker follows its load or demand. Undefined if the model has no coordinates. */
export function mapOf(plan: SitePlan): string | undefined {
  const { model, values, demand, legs, shortfalls, tiers = [] } = plan;
  const { coordinates } = model;
  if (!coordinates || values.length === 0) return undefined;
  const positions = [...coordinates.sites, ...coordinates.customers];
  const { spots, height } = fitted(coordinates.geographic ? flattened(positions) : positions);
  const [sites, customers, customerSpots] = [siteNames(model), customerNames(model), spots.slice(values.length)];
  const load = values.map(() => 0);
  for (const { site, amount } of legs) load[site] += amount;
  const [mostLoad, mostDemand] = [largestOf(load) || 1, largestOf(demand) || 1];
  const zoom = Math.max(0.35, Math.min(1, Math.sqrt(100 / spots.length)));
  const siteRadius = (i: number) =>
    values[i] ? Math.max(3, 15 * zoom * Math.sqrt(load[i] / mostLoad)) : Math.max(2.5, 5 * zoom);
  const customerRadius = (j: number) => Math.max(1, 9 * zoom * Math.sqrt(demand[j] / mostDemand));
  const unreached = model.within === undefined ? undefined : serviceOf(plan)?.unreached;
  const lacking = totalsOf<{ customer: number; amount: number }>(unreached ?? shortfalls, ({ customer }) => customer);
  const tierNames = [...new Set(tiers)].reverse();
  const colourOf = (tier: string | undefined) =>
    TIER_COLOURS[Math.max(0, tierNames.indexOf(String(tier))) % TIER_COLOURS.length];

  const lines = Array.from(
    totalsOf(legs, ({ site, place }) => site * spots.length + place),
    ([pair, amount]) => {
      const [site, place] = [Math.floor(pair / spots.length), pair % spots.length];
      const isSupply = place < values.length;
      const width = 0.5 + zoom * amount * (isSupply ? 10 / mostLoad : 4 / mostDemand);
      return `<path d="M${spots[site]} ${spots[place]}" stroke-width="${width.toFixed(1)}"${isSupply ? ` stroke="${COLOURS.supply}"` : ""}/>`;
    },
  );
  const circles = customerSpots.map(([x, y], j) => {
    const text = `${customers[j]}: demand ${formatAmount(demand[j])}${lacking.has(j) ? `, ${unreached ? "not reached" : "unserved"} ${formatAmount(Number(lacking.get(j)))}` : ""}`;
    return `<circle cx="${x}" cy="${y}" r="${customerRadius(j).toFixed(1)}" fill="${lacking.has(j) ? COLOURS.unserved : COLOURS.customer}">${tip(text)}</circle>`;
  });
  const byRank = [...values.keys()].sort((left, right) => values[right] - values[left] || load[right] - load[left]);
  const squares = byRank.toReversed().map((i) => {
    const [[x, y], radius] = [spots[i], Math.round(10 * siteRadius(i)) / 10];
    const paint = values[i] ? `fill="${colourOf(tiers[i])}" stroke="#fff"` : `fill="#fff" stroke="${COLOURS.closed}"`;
    return `<rect transform="translate(${x} ${y})" x="${-radius}" y="${-radius}" width="${2 * radius}" height="${2 * radius}" ${paint}>${tip(`${sites[i]}: ${values[i] ? `load ${formatAmount(load[i])}` : "closed"}`)}</rect>`;
  });

  const labels = new Labels();
  const size = Math.round(6 + 10 * zoom);
  for (const i of byRank) if (values[i]) labels.reserve(spots[i], siteRadius(i));
  for (const i of byRank)
    labels.add(
      sites[i],
      spots[i],
      siteRadius(i),
      values[i] ? size : size - 2,
      values[i] ? 'font-weight="600"' : `fill="${COLOURS.closed}"`,
    );
  if (customers.length <= 40)
    for (const [j, name] of customers.entries())
      labels.add(name, customerSpots[j], customerRadius(j), 12, `fill="${COLOURS.customer}"`);

  const legend = [
    ...(tierNames.length > 1 ? tierNames.toReversed() : [undefined]).map((tier) =>
      key(colourOf(tier), "■", `open site${tier ? ` (${escapeHtml(tier)})` : ""}, sized by load`),
    ),
    key(COLOURS.closed, "□", "closed site"),
    key(COLOURS.customer, "●", "customer, sized by demand"),
    ...(lacking.size > 0
      ? [
          key(
            COLOURS.unserved,
            "●",
            unreached ? `not reached within ${formatAmount(Number(model.within))}` : "not fully served",
          ),
        ]
      : []),
  ];
  return `<div class="wide"><svg class="map" viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="Map of the plan">
<g stroke="${COLOURS.flow}">${lines.join("")}</g><g opacity=".8">${circles.join("")}</g>${squares.join("")}<g text-anchor="middle">${labels.svg.join("")}</g></svg></div>
<p class="quiet">${legend.join(" &ensp; ")}</p>`;
}
