import { Ints, withRoom } from "../arrays";
import { Selection } from "./selection";

class Tier {
  value: f64 = 0;

  constructor(
    public selection: Selection,
    public members: Ints,
  ) {}
}

/** Selections side by side, each on variables of its own. */
@exposed
export class Tiers extends Selection {
  private tiers: StaticArray<Tier> = new StaticArray<Tier>(0);
  private count: i32 = 0;
  private value: f64 = 0;

  constructor(size: i32) {
    super(size);
  }

  /** Each variable is a member of exactly one. */
  @exposed add(selection: Selection, members: Ints): void {
    this.tiers = withRoom(this.tiers, this.count + 1);
    this.tiers[this.count++] = new Tier(selection, members);
  }

  begin(): void {
    for (let t = 0; t < this.count; t++) {
      const selection = this.tiers[t].selection;
      const members = this.tiers[t].members;
      for (let k = 0; k < members.length; k++) {
        selection.lower[k] = this.lower[members[k]];
        selection.upper[k] = this.upper[members[k]];
      }
      selection.begin();
    }
  }

  solve(): f64 {
    this.value = this.work = 0;
    for (let t = 0; t < this.count; t++) {
      const tier = this.tiers[t];
      const members = tier.members;
      for (let k = 0; k < members.length; k++) tier.selection.profit[k] = this.profit[members[k]];
      tier.value = tier.selection.solve();
      for (let k = 0; k < members.length; k++) this.solution[members[k]] = tier.selection.solution[k];
      this.value += tier.value;
      this.work += tier.selection.work;
    }
    return this.value;
  }

  /** Each tier may lose all that the sum has to spare. */
  narrow(floor: f64): void {
    for (let t = 0; t < this.count; t++) {
      const selection = this.tiers[t].selection;
      const members = this.tiers[t].members;
      const others = this.value - this.tiers[t].value;
      selection.narrow(floor - others);
      for (let k = 0; k < members.length; k++) {
        this.lower[members[k]] = selection.lower[k];
        this.upper[members[k]] = selection.upper[k];
        this.flippedValue[members[k]] = selection.flippedValue[k] + others;
      }
    }
  }
}
