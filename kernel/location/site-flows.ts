import { Doubles, doubles, Ints, ints, withRoom } from "../arrays";
import { Heap } from "../heap";

/** Up to this many customers, a scan of them is quicker than an index or a heap. */
export const FEW_CUSTOMERS = 64;

/** One site's customers and, for each open site, the least extra unit cost of handing one over, and that customer. */
export class SiteFlows {
  served: Ints = ints(16);
  flow: Doubles = doubles(16);
  count: i32 = 0;
  handoverCost: Doubles = doubles(0);
  handover: Ints = ints(0);
  isCurrent: bool = false;
  /** With many customers, by other site: all by their extra cost, and some that have left. Empty until it is needed. */
  queues: StaticArray<Heap> = new StaticArray<Heap>(0);
  /** With many customers: the place of each. That of one who has left is stale. */
  private places: Ints = ints(0);

  constructor(private customers: i32) {}

  placeOf(j: i32): i32 {
    if (this.places.length > 0)
      return this.places[j] < this.count && this.served[this.places[j]] === j ? this.places[j] : -1;
    let place = this.count - 1;
    while (place >= 0 && this.served[place] !== j) place--;
    return place;
  }

  add(j: i32, amount: f64): void {
    if (this.count === this.served.length) this.grow();
    this.put(this.count++, j, amount);
  }

  remove(place: i32): void {
    this.count--;
    this.put(place, this.served[this.count], this.flow[this.count]);
  }

  @inline private put(place: i32, j: i32, amount: f64): void {
    this.served[place] = j;
    this.flow[place] = amount;
    if (this.places.length > 0) this.places[j] = place;
  }

  private grow(): void {
    this.served = withRoom(this.served, this.count + 1);
    this.flow = withRoom(this.flow, this.count + 1);
    if (this.count < FEW_CUSTOMERS || this.places.length > 0) return;
    this.places = ints(this.customers);
    for (let place = 0; place < this.count; place++) this.places[this.served[place]] = place;
  }
}
