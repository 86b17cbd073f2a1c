// The lanes between the places, as a list for each of their numbers. The sites come first among the places, and then the customers.

/** What a lane has where the problem says nothing. An endless cost closes it, and a product of −1 is all of them. */
const USUAL = {
  cost: 0,
  rate: 0,
  distance: Number.NaN,
  use: Number.NaN,
  capacity: Infinity,
  charge: 0,
  minimum: 0,
  truckload: Infinity,
  truckCost: 0,
  product: -1,
  mode: 0,
  /** In its table, for messages. */
  row: -1,
};

export type LaneRole = keyof typeof USUAL;

export class LaneSet {
  size = 0;
  readonly from: number[] = [];
  readonly to: number[] = [];
  private readonly columns: Partial<Record<LaneRole, number[]>> = {};
  private readonly growing: [list: number[], usual: number][] = [];
  /** By site and end: one more than the last lane between them. `before` leads on to the earlier ones. */
  private readonly last: (Int32Array | Map<number, number> | undefined)[] = [];
  private readonly before: number[] = [];

  /** `isDense`: a good share of all pairs have a lane. */
  constructor(
    private readonly places: number,
    private readonly isDense: boolean,
  ) {}

  /** Runs an action that adds about so many lanes. Meanwhile the lists are longer than `size`, which spares them growing step by step. */
  adding(count: number, action: () => void): void {
    const resize = (length: number) => {
      for (const list of [this.from, this.to, this.before, ...this.growing.map(([own]) => own)]) list.length = length;
    };
    resize(this.size + count);
    action();
    resize(this.size);
  }

  add(from: number, to: number): number {
    const lane = this.size++;
    this.before[lane] = this.lastBetween(from, to);
    const ends = this.last[from] ?? (this.isDense ? new Int32Array(this.places) : new Map<number, number>());
    this.last[from] = ends;
    this.from[lane] = from;
    this.to[lane] = to;
    if (ends instanceof Map) ends.set(to, lane + 1);
    else ends[to] = lane + 1;
    for (let k = 0; k < this.growing.length; k++) this.growing[k][0][lane] = this.growing[k][1];
    return lane;
  }

  /** −1 if there is none. */
  lastBetween(from: number, to: number): number {
    const ends = this.last[from];
    return ((ends instanceof Map ? ends.get(to) : ends?.[to]) ?? 0) - 1;
  }

  /** The lane before this one between the same two places, or −1. */
  parallelTo(lane: number): number {
    return this.before[lane];
  }

  /** The list to write a role to. It grows with the lanes. */
  column(role: LaneRole): number[] {
    const list = this.columns[role] ?? new Array<number>(this.from.length).fill(USUAL[role]);
    if (!this.columns[role]) this.growing.push([list, USUAL[role]]);
    this.columns[role] = list;
    return list;
  }

  has(role: LaneRole): boolean {
    return this.columns[role] !== undefined;
  }

  at(role: LaneRole, lane: number): number {
    return this.columns[role]?.[lane] ?? USUAL[role];
  }
}
