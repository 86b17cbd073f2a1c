import { InputError } from "../../model/errors.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import type { ReadOptions } from "../../options/read-options.js";
import { type Heading, headingOf } from "../../sheets/headers.js";

export const SITE =
  "(site|warehouse|facility|facilitie|depot|plant|dc|hub|factory|factorie|supplier|distribution cent(er|re))s?";
export const CUSTOMER = "(customer|region|client|store|market|shop|retailer|zone|demand point)s?";
export const WORKER = "person|agent|worker|employee|machine|staff|engineer|technician|consultant|developer|assignee";
export const TASK = "task|job|ticket|story";
const PROJECT =
  "(project|projet|projekt|proyecto|item|investment option|initiative|proposal|option|action|share|stock|asset|measure)s?";
const MONEY =
  /\b(costs?|unitcost|fixedcost|fixcost|price|rent|lease|fee|fees|charges?|freight|tariff|penalty|capex|opex|expenses?|wages?|salary|tax|cout|kosten|prix|costos?|custos?|coste)\b/;
const LIMIT = /\b(min|minimum|max|maximum|limit|capacity|cap|budget|utili[sz]ation|at least|at most)\b/;
const NO_CAPACITY = /\b(min|minimum|least|lower|utili[sz]ation|utili[sz]ed|used|usage|current|share|rate|factor)\b/;
export const HANDLING = /\b(variable|var|handling|processing|production|throughput)\b/;

export const EFFORT =
  /\b(hours?|hrs|days|minutes|time|duration|effort|workload|load|usage|consumption|resources?|use|story points)\b/;
/** What an assignment has as much of as it can. */
export const GAIN =
  /\b(values?|profits?|benefits?|scores?|revenues?|margins?|gains?|preferences?|skills?|ratings?|suitability|utility)\b/;
/** A price for each hour of a task. */
export const isHourly = ({ allWords }: Heading) =>
  /\b(per (hour|hr|h|day|minute)|hourly|daily|rates?|wages?)\b/.test(allWords) &&
  !/\b(hours|availab\w+|capacity)\b/.test(allWords);

export const COST_OF_LANE =
  /\b(lanes?|trans|transport|transportation|shipping|freight|delivery|inbound|outbound|ib|ob|matrix|routes?|arcs?|travel|distances?|dist|od)\b/;

const named = (thing: string) => new RegExp(`^((${thing})( (id|name|code|no|nr|title))?|id|name|code)$`);
const says = (pattern: RegExp) => (heading: Heading) => pattern.test(heading.words);
export const isMoney = ({ words }: Heading) => MONEY.test(words);
const isRatio = (heading: Heading) =>
  heading.isPercent || /\b(index|per (m2|sqm|sq|square|hour|h|employee|person|capita))\b/.test(heading.allWords);
const isHandlingCost = (heading: Heading) =>
  isMoney(heading) &&
  !isRatio(heading) &&
  !heading.isPerDistance &&
  !heading.isTotal &&
  (heading.isPerUnit || (HANDLING.test(heading.allWords) && !/\bfixed\b/.test(heading.allWords)));
const isPenalty = says(/\b(penalty|penalties|unmet|unserved|shortage|shortfall|stockout|stock out|lost sales?)\b/);
const mentionsCapacity = (heading: Heading) =>
  /\b(capacity|cap|supply|throughput|capacite|kapazitat)\b/.test(heading.words) && !isMoney(heading);

/** Whether a header is a usual one for each role. */
const ROLE_TESTS = {
  site: says(named(`${SITE}|${WORKER}`)),
  capacity: (heading: Heading) =>
    mentionsCapacity(heading) && !NO_CAPACITY.test(heading.allWords) && !heading.isPercent,
  "fixed-cost": (heading: Heading) =>
    !heading.isPerUnit &&
    !isRatio(heading) &&
    !isHandlingCost(heading) &&
    (isMoney(heading) || !/\b(co2e?|ghg|carbon|emissions?|kwh|energy|water|jobs)\b/.test(heading.allWords)) &&
    /\b(fixed|opening|setup|set up)\b(?!.*\b(date|year|hours?|time)$)|\b(fixed|opening|setup|set up) costs?\b|^((annual|yearly|monthly) )?(fix|fixcost|fixedcost|fixkosten|open cost|operating cost|rent|cost)( (eur|usd|in )?(thousands?|millions?))?$/.test(
      heading.words,
    ),
  "unit-cost": (heading: Heading) => isHandlingCost(heading) && !isPenalty(heading),
  "minimum-throughput": (heading: Heading) =>
    /^(min|minimum|least|lower)( (annual|yearly|monthly|weekly|daily))?( (throughput|thruput|volume|load|flow|output|production))?( per \w+)?$|^(throughput|volume|load|output) (min|minimum)$/.test(
      heading.words,
    ) && !heading.isPercent,
  name: says(/^(\w+ ){0,2}(name|title|nom|nombre|nome|naam|nama)$/),
  tier: says(/^((site|facility|node) )?(tier|echelon|stage|layer|type)$/),
  open: says(/^(status|open|is open|open (per |or )?closed|(force|forced|must be) closed?|closed|excluded?)$/),
  "must-open": says(/^(force|forced|mandatory|required|(force|forced|must|must be|keep|always|fixed) open)$/),
  size: says(/^((site|plant|facility|warehouse) )?(size|option|variant|size option|tier)$/),
  customer: says(named(`${CUSTOMER}|${TASK}`)),
  demand: (heading: Heading) =>
    !isPenalty(heading) &&
    !heading.isPercent &&
    /^(?!.*\b(point|cost|min|minimum|id|name|node|code)\b).*\b(demand|demande|nachfrage)\b|^(quantity|qty|volume|requirement)$/.test(
      heading.words,
    ),
  "unmet-cost": isPenalty,
  product: says(
    /^(produ[ck]to?|produit|produto|sku|commodity|article|artikel|goods)s?( (id|name|code|no|group|family|type))?$/,
  ),
  period: says(/^(time |order )?(period|month|year|week|quarter|day|date|season|scenario)( (id|no|name|number))?$/),
  mode: says(/^((transport|transportation|shipping) )?(mode|carrier)( (id|name|of transport))?$/),
  from: says(new RegExp(`^(from|origin|source)\\b|^${SITE}( (id|name|code))?$`)),
  to: says(new RegExp(`^(to|destination|dest)\\b|^${CUSTOMER}( (id|name|code))?$`)),
  cost: says(/\b(cost|costs|unitcost|price|freight|tariff|cout|kosten|prix|costo)\b|^rate\b/),
  distance: (heading: Heading) =>
    !isMoney(heading) && /^(?!.*\bper\b).*\b(distance|dist|km|miles)\b/.test(heading.words),
  use: says(/^((capacity|resource) (use|used|usage|consumption|required|needed)|use)$/),
  "lane-capacity": (heading: Heading) =>
    /^((lane|route|arc|link) )?(capacity|max(imum)? (flow|volume|amount))( per \w+)?$/.test(heading.words) &&
    !heading.isPercent,
  latitude: says(/^((?!from|to|origin|dest)\w+ )?(lat+it+u[dt]e?|lat|intptlat\d*)( deg\w*| dd| wgs ?84)?$/),
  longitude: says(/^((?!from|to|origin|dest)\w+ )?(longit+u[dt]e?|lon|lng|long|intptlong?\d*)( deg\w*| dd| wgs ?84)?$/),
  x: says(/^((point|coord|centroid|utm) )?(x( ?coord(inate)?)?|eastings?)$/),
  y: says(/^((point|coord|centroid|utm) )?(y( ?coord(inate)?)?|northings?)$/),
  project: says(named(PROJECT)),
  value: says(
    /\b(npv|van|value|profits?|benefits?|returns?|roi|yield|payoff|gains?|savings?|score|utility|benefice|rendement|valeur|nutzen|kapitalwert|beneficio)\b(?! (date|period|years?))/,
  ),
  requires: says(
    /^(requires?|needs?|prerequisites?|pre ?reqs?|depends( on)?|dependenc(y|ies)|predecessors?|required projects?)$/,
  ),
  "exclusive-group": says(
    /\b(exclusive|exclusion|exclusivity|mutex)\b|^(alternatives? group|at most one( of)?|either or)$/,
  ),
  mandatory: says(/^(is )?(mandatory|must|must do|must have|required|forced|compulsory|committed|obligatory)$/),
  "max-units": says(/^(max|maximum) (units|quantity|qty|number|count|copies)$|^(units|quantity) (available|max)$/),
  divisible: says(/^divisible$/),
  "min-units": says(/^(min|minimum) (units|quantity|qty|number|count|copies)$/),
};

export type Role = keyof typeof ROLE_TESTS;
export const ROLES = Object.keys(ROLE_TESTS) as Role[];

export const isUsualFor = (role: Role, heading: Heading) => ROLE_TESTS[role](heading);

export const SITE_DATA: readonly Role[] = ["capacity", "fixed-cost", "unit-cost"];
export const CUSTOMER_DATA: readonly Role[] = ["demand", "unmet-cost"];
export const PLACE_DATA: readonly Role[] = [...SITE_DATA, ...CUSTOMER_DATA];
export const POSITION: readonly Role[] = ["longitude", "latitude", "x", "y"];
/** The roles whose headers are seldom names of places, as "x" may be. */
export const AMOUNTS: readonly Role[] = [...PLACE_DATA, "cost", "latitude", "longitude"];

/** One column has only one role of each of these lists. */
const RIVALS: readonly (readonly string[])[] = [
  ["capacity", "fixed-cost", "unit-cost", "minimum-throughput"],
  ["demand", "unmet-cost"],
  ["open", "must-open"],
  ["x", "y", "latitude", "longitude"],
  ["from", "to"],
  ["use", "lane-capacity"],
  ["product", "period", "mode"],
  ["value", "requires", "exclusive-group", "mandatory", "max-units", "min-units"],
];

export const areRivals = (role: string, other: string) =>
  role !== other && RIVALS.some((list) => list.includes(role) && list.includes(other));

/** A minimum or a utilisation, which looks like a capacity and is none. */
export const isFalseCapacity = (heading: Heading) => mentionsCapacity(heading) && !isUsualFor("capacity", heading);

/** What a column seems to be, if leaving it unused may change the answer. */
export function weightOf(heading: Heading): "a cost" | "a limit" | undefined {
  return isMoney(heading) ? "a cost" : LIMIT.test(heading.words) || mentionsCapacity(heading) ? "a limit" : undefined;
}

export function checkRoles({ columns = {} }: ReadOptions): void {
  const roles = Object.keys(columns).map((key) => key.replace(/^.*:/, ""));
  const unknown = roles.find((role) => !Object.hasOwn(ROLE_TESTS, role));
  if (unknown)
    throw new InputError(
      `--column: unknown role "${unknown}"; the roles are ${ROLES.join(", ")}${didYouMean(unknown, ROLES)}`,
    );
}

/** The one amount of places that a table's name or corner speaks of, as a header for it. */
export function subjectOf(name: string): string | undefined {
  const { allWords } = headingOf(name);
  const subjects = {
    demand: /\b(demands?|demande|demanda|nachfrage|bedarf)\b(?! (points?|nodes?|zones?|locations?|cent))/,
    capacity: /\b(capacity|capacities|supply(?! chain)|kapazitat)\b/,
    "fixed cost": /\b(fixed|opening|setup)\b/,
    "unit cost": /\b(variable|handling|processing|production|manufacturing|purchase) (costs?|price)|^handling$/,
  };
  const found = Object.entries(subjects).filter(([, words]) => words.test(allWords));
  return found.length === 1 ? found[0][0] : undefined;
}

/** From upstream to downstream. */
const STAGES = [
  /suppl|vendor|farm|\bmine/i,
  /plant|factor|mill|source|produc|manufact/i,
  /hub|central|\bcdc|\bports?\b/i,
  /depot|warehouse|\b(r?dc|wh)s?\b|distribution|dock/i,
];

/** Where sites with this label stand in a supply chain, or −1. */
export const stageOf = (label: string) => STAGES.findIndex((words) => words.test(label));

/** Whether these labels of sites have one that makes goods and another that passes them on. */
export const namesStages = (labels: readonly string[]) =>
  labels.some((label) => [0, 1].includes(stageOf(label))) && labels.some((label) => stageOf(label) > 1);
