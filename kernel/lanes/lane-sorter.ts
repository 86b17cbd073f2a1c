import { Doubles, filled, Ints, ints, larger, smaller, sortByFallingKey } from "../arrays";

/** A counting sort into buckets, which leaves little for the insertion sort to do. */
export class LaneSorter {
  saving: Doubles;
  reachable: Ints;
  sorted: Ints;
  private bucket: Ints;
  private next: Ints;

  constructor(sites: i32) {
    this.saving = filled(sites, 0);
    this.reachable = ints(sites);
    this.sorted = ints(sites);
    this.bucket = ints(sites);
    this.next = ints(sites + 1);
  }

  sort(count: i32): void {
    let least = Infinity;
    let most = -Infinity;
    for (let k = 0; k < count; k++) {
      least = smaller(least, this.saving[this.reachable[k]]);
      most = larger(most, this.saving[this.reachable[k]]);
    }
    const width = most > least ? most - least : 1;
    const next = this.next;
    memory.fill(changetype<usize>(next), 0, usize(next.length) << 2);
    for (let k = 0; k < count; k++) {
      this.bucket[k] = i32(((most - this.saving[this.reachable[k]]) / width) * (count - 1));
      next[this.bucket[k] + 1] += 1;
    }
    for (let k = 1; k < count; k++) next[k] += next[k - 1];
    for (let k = 0; k < count; k++) {
      this.sorted[next[this.bucket[k]]] = this.reachable[k];
      next[this.bucket[k]] += 1;
    }
    sortByFallingKey(this.sorted, count, this.saving);
  }
}
