import type { Coordinates, Position } from "../model/formulation/distance.js";
import { distanceUnit } from "../model/kinds/service.js";
import { customerNames, type SiteModel, siteNames } from "../model/kinds/site-model.js";
import { serviceOf } from "../model/solutions/service.js";
import type { SitePlan } from "../model/solutions/site-plan.js";
import { largestOf } from "../model/vectors.js";
import { formatAmount } from "../text/display.js";
import { escapeHtml } from "./html.js";

const WIDTH = 1060;
const MOST_HEIGHT = 760;
const LEAST_HEIGHT = 360;
const MARGIN = 44;
/** With more customers than this, they have no lines and no tips, which would hide the map and slow it down. */
const MOST_DETAILED = 1500;
const MOST_CLOSED_NAMES = 40;
const COLOURS = { closed: "#77828c", customer: "#4a5560", unserved: "#1d2329", supply: "#8a8f94" };
/** Of the sites that serve customers, and of those. */
const PALETTE = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#b0489a",
  "#c99700",
  "#56b4e9",
  "#7a4fbf",
  "#8c564b",
  "#6b9a1f",
  "#e0607e",
];
/** Of the open sites further upstream, by tier. */
const TIER_COLOURS = ["#1d2329", "#5b6670", "#3d2b1f"];

type Area = readonly [left: number, top: number, right: number, bottom: number];

function rangeOf(values: readonly number[]): [number, number] {
  return values.reduce(
    ([least, most], value) => [Math.min(least, value), Math.max(most, value)],
    [Infinity, -Infinity],
  );
}

/** Both axes get the same scale, with north up. `origin` is where the plane's 0 lies. */
function fitted(positions: readonly Position[]) {
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => rangeOf(positions.map((position) => position[axis])));
  const scale = 1 / (Math.max((right - left) / (WIDTH - 2 * MARGIN), (top - bottom) / (MOST_HEIGHT - 2 * MARGIN)) || 1);
  const height = Math.max(LEAST_HEIGHT, Math.ceil(scale * (top - bottom) + 2 * MARGIN));
  const origin: Position = [WIDTH / 2 - (scale * (left + right)) / 2, height / 2 + (scale * (top + bottom)) / 2];
  const tenths = (value: number) => Math.round(10 * value) / 10;
  const spots = positions.map(([x, y]): Position => [tenths(origin[0] + scale * x), tenths(origin[1] - scale * y)]);
  return { spots, height, scale, origin };
}

/** 1, 2 or 5 times a power of ten, about an eighth of the width. */
function scaleBar(scale: number, height: number, unit: string): string {
  const power = 10 ** Math.floor(Math.log10(WIDTH / 6 / scale));
  const length = power * ([5, 2].find((step) => step * power * scale <= WIDTH / 6) ?? 1);
  return `<path d="M16 ${height - 20}v6h${(length * scale).toFixed(1)}v-6" fill="none" stroke="#1d2329"/><text x="${(22 + length * scale).toFixed(1)}" y="${height - 13}" font-size="13">${escapeHtml(`${formatAmount(length)} ${unit}`)}</text>`;
}

/** The places in the picture, and what lies under and over them. */
async function groundOf(model: SiteModel, { sites, customers, geographic }: Coordinates) {
  const positions = [...sites, ...customers];
  const globe = geographic ? (await import("./globe.js")).projectionFor(positions) : undefined;
  const { spots, height, scale, origin } = fitted(globe?.flat ?? positions);
  const outlines = globe?.outlines(scale, origin, WIDTH, height);
  const land =
    outlines &&
    `<g stroke-linejoin="round"><path d="${outlines.land}" fill="#f9f8f4" stroke="#a9bcc9" stroke-width=".7"/><path d="${outlines.borders}" fill="none" stroke="#c5c0b6" stroke-width=".8"/></g>`;
  const unit = globe
    ? `km${globe.hasOneScale ? "" : ", on average"}`
    : "distance" in model || "lanes" in model
      ? ""
      : (model.units?.distance ?? "");
  return { spots, height, land, bar: scaleBar(scale, height, unit) };
}

/** By site. Each takes the colour whose sites are farthest from it, so that neighbours differ. */
function siteColours(serving: readonly number[], spots: readonly Position[]): Map<number, string> {
  const users = PALETTE.map((): Position[] => []);
  return new Map(
    serving.map((site) => {
      const [x, y] = spots[site];
      const away = users.map((own) =>
        own.reduce((least, [u, v]) => Math.min(least, (x - u) ** 2 + (y - v) ** 2), Infinity),
      );
      const colour = away.indexOf(Math.max(...away));
      users[colour].push(spots[site]);
      return [site, PALETTE[colour]];
    }),
  );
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
  `<span><strong style="color: ${colour}">${sign}</strong> ${text}</span>`;

/** The size of a marker follows its load or demand. Undefined if the model has no coordinates. */
export async function mapOf(plan: SitePlan): Promise<string | undefined> {
  const { model, values, demand, shipments, shortfalls, tiers = [] } = plan;
  if (!model.coordinates || values.length === 0) return undefined;
  const { spots, height, land, bar } = await groundOf(model, model.coordinates);
  const [sites, customers, customerSpots] = [siteNames(model), customerNames(model), spots.slice(values.length)];
  const load = values.map(() => 0);
  for (const { site, amount } of shipments) load[site] += amount;
  const [mostLoad, mostDemand] = [largestOf(load) || 1, largestOf(demand) || 1];
  const [zoom, isDetailed] = [
    Math.max(0.35, Math.min(1, Math.sqrt(100 / spots.length))),
    customers.length <= MOST_DETAILED,
  ];
  const siteRadius = (i: number) =>
    values[i] ? Math.max(4, 14 * zoom * Math.sqrt(load[i] / mostLoad)) : Math.max(2, 4 * zoom);
  const customerRadius = (j: number) => Math.max(2, zoom * (3 + 6 * Math.sqrt(demand[j] / mostDemand)));
  const unreached = model.within === undefined ? undefined : serviceOf(plan)?.unreached;
  const lacking = totalsOf<{ customer: number; amount: number }>(unreached ?? shortfalls, ({ customer }) => customer);
  const flows = Array.from(
    totalsOf(shipments, ({ site, place }) => site * spots.length + place),
    ([pair, amount]) => ({ site: Math.floor(pair / spots.length), place: pair % spots.length, amount }),
  );
  const deliveries = flows
    .filter(({ place }) => place >= values.length)
    .sort((left, right) => left.amount - right.amount);
  const servedBy = new Map(deliveries.map(({ place, site }) => [place - values.length, site]));
  const colours = siteColours(
    [...new Set(deliveries.map(({ site }) => site))].sort((left, right) => load[right] - load[left]),
    spots,
  );
  const upstream = [...new Set(tiers.filter((_, site) => values[site] > 0 && !colours.has(site)))];
  const tierColour = (tier: string) => TIER_COLOURS[Math.max(0, upstream.indexOf(tier)) % TIER_COLOURS.length];

  const lines = flows.flatMap(({ site, place, amount }) => {
    const isSupply = place < values.length;
    const width = 0.5 + zoom * amount * (isSupply ? 8 / mostLoad : 3 / mostDemand);
    return isSupply || isDetailed
      ? `<path d="M${spots[site]} ${spots[place]}" stroke-width="${width.toFixed(1)}" stroke="${isSupply ? COLOURS.supply : colours.get(site)}"/>`
      : [];
  });
  const circles = customerSpots.map(([x, y], j) => {
    const site = servedBy.get(j);
    const lack = lacking.has(j)
      ? `, ${unreached ? "not reached" : "unserved"} ${formatAmount(Number(lacking.get(j)))}`
      : "";
    const text = `${customers[j]}: demand ${formatAmount(demand[j])}${site === undefined ? "" : `, from ${sites[site]}`}${lack}`;
    const paint = lack
      ? `fill="#fff" stroke="${COLOURS.unserved}"`
      : `fill="${colours.get(site ?? -1) ?? COLOURS.customer}"`;
    return `<circle cx="${x}" cy="${y}" r="${customerRadius(j).toFixed(1)}" ${paint}>${isDetailed ? tip(text) : ""}</circle>`;
  });
  // Where the candidates are the customers' own places, a mark for each closed one would only hide them.
  const taken = new Set(customerSpots.map(String));
  const showsClosed = values.length <= MOST_DETAILED && values.some((_, i) => !taken.has(String(spots[i])));
  const byRank = [...values.keys()]
    .filter((i) => values[i] > 0 || showsClosed)
    .sort((left, right) => values[right] - values[left] || load[right] - load[left]);
  const squares = byRank.toReversed().map((i) => {
    const [[x, y], radius] = [spots[i], Math.round(10 * siteRadius(i)) / 10];
    const paint = values[i]
      ? `fill="${colours.get(i) ?? tierColour(tiers[i])}" stroke="#1d2329"`
      : `fill="#fff" stroke="${COLOURS.closed}"`;
    return `<rect data-choice="${escapeHtml(sites[i])}" transform="translate(${x} ${y})" x="${-radius}" y="${-radius}" width="${2 * radius}" height="${2 * radius}" ${paint}>${tip(`${sites[i]}: ${values[i] ? `load ${formatAmount(load[i])}` : "closed"}`)}</rect>`;
  });

  const [open, closed] = [byRank.filter((i) => values[i] > 0), byRank.filter((i) => values[i] === 0)];
  const [labels, size] = [new Labels(), Math.round(8 + 8 * zoom)];
  for (const i of open) labels.reserve(spots[i], siteRadius(i));
  for (const i of open.slice(0, 200))
    labels.add(sites[i], spots[i], siteRadius(i), size, `font-weight="600"${open.length > 12 ? ' class="minor"' : ""}`);
  for (const i of closed.length <= MOST_CLOSED_NAMES ? closed : [])
    labels.add(sites[i], spots[i], siteRadius(i), size - 3, `class="minor" fill="${COLOURS.closed}"`);
  const named = new Set(open.map((i) => `${sites[i]} ${spots[i]}`));
  for (const [j, name] of customers.length <= 40 ? customers.entries() : [])
    if (!named.has(`${name} ${customerSpots[j]}`))
      labels.add(name, customerSpots[j], customerRadius(j), 12, `class="minor" fill="${COLOURS.customer}"`);

  const legend = [
    ...upstream.map((tier) => key(tierColour(tier), "■", escapeHtml(tier))),
    key(PALETTE[0], "■", "open site, sized by load"),
    key(PALETTE[0], "●", "customer in its site's colour, sized by demand"),
    ...(closed.length > 0 ? [key(COLOURS.closed, "□", "closed site")] : []),
    ...(lacking.size > 0
      ? [
          key(
            COLOURS.unserved,
            "○",
            unreached
              ? escapeHtml(`not reached within ${formatAmount(Number(model.within))} ${distanceUnit(model) ?? ""}`)
              : "not fully served",
          ),
        ]
      : []),
    ...(land ? ["<span>Outlines: Natural Earth</span>"] : []),
  ];
  return `<div class="figure"><svg class="map${land ? " globe" : ""}" viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="Map of the plan">${land ?? ""}
<g opacity=".5">${lines.join("")}</g><g opacity=".85">${circles.join("")}</g>${squares.join("")}<g text-anchor="middle">${labels.svg.join("")}</g>${bar}</svg>
<p class="quiet legend">${legend.join(" ")}</p></div>`;
}
