import { Heap } from "heap-js";
import { bestBound, type Subgraph } from "./subgraph.js";

/** Object headers of a subgraph and its arrays, as measured on V8. */
const OVERHEAD_BYTES = 900;

/** Siblings share their warm start, but one often outlives the other. */
function bytesOf({ box, warmStart }: Subgraph): number {
  return OVERHEAD_BYTES + 2 * box.lower.byteLength + (box.lanes?.bits.byteLength ?? 0) + (warmStart?.byteLength ?? 0);
}

/** The open subgraphs. Best bound first; past the memory budget, new ones go on a stack, so the search runs depth first. */
export class Frontier {
  bytes = 0;
  private readonly heap = new Heap<{ subgraph: Subgraph; arrival: number }>(
    (left, right) => right.subgraph.bound - left.subgraph.bound || right.arrival - left.arrival,
  );
  private readonly stack: Subgraph[] = [];
  private arrivals = 0;

  constructor(public budgetBytes: number) {}

  get size(): number {
    return this.heap.length + this.stack.length;
  }

  /** Among equal bounds, and on the stack, the last one added comes out first. */
  add(subgraph: Subgraph): void {
    this.bytes += bytesOf(subgraph);
    if (this.bytes > this.budgetBytes) this.stack.push(subgraph);
    else this.heap.push({ subgraph, arrival: this.arrivals++ });
  }

  take(): Subgraph | undefined {
    return this.release(this.stack.pop() ?? this.heap.pop()?.subgraph);
  }

  get isDepthFirst(): boolean {
    return this.stack.length > 0;
  }

  /** The subgraph that is likely to hold the most work, of those whose turn it is. */
  takeLargest(): Subgraph | undefined {
    return this.release(this.stack.shift() ?? this.heap.pop()?.subgraph);
  }

  bestBound(): number {
    return Math.max(this.heap.peek()?.subgraph.bound ?? -Infinity, bestBound(this.stack));
  }

  list(): Subgraph[] {
    return [...this.heap.heapArray.map(({ subgraph }) => subgraph), ...this.stack];
  }

  private release(subgraph: Subgraph | undefined): Subgraph | undefined {
    if (subgraph) this.bytes -= bytesOf(subgraph);
    return subgraph;
  }
}
