import { Doubles, doubles, Ints, ints, withRoom } from "./arrays";

/** A binary heap of items by least key. The first place holds the top. */
export class Heap {
  size: i32 = 0;
  item: Ints = ints(0);
  key: Doubles = doubles(0);

  push(item: i32, key: f64): void {
    let place = this.size++;
    if (place === this.item.length) {
      this.item = withRoom(this.item, this.size);
      this.key = withRoom(this.key, this.size);
    }
    for (; place > 0 && this.key[(place - 1) >> 1] > key; place = (place - 1) >> 1) this.move((place - 1) >> 1, place);
    this.item[place] = item;
    this.key[place] = key;
  }

  pop(): i32 {
    const top = this.item[0];
    const key = this.key;
    const last = --this.size;
    let place = 0;
    for (let child = 1; child < last; child = 2 * place + 1) {
      child += i32(key[child + 1] < key[child]);
      if (!(key[child] < key[last])) break;
      this.move(child, place);
      place = child;
    }
    this.move(last, place);
    return top;
  }

  @inline private move(from: i32, to: i32): void {
    this.item[to] = this.item[from];
    this.key[to] = this.key[from];
  }
}
