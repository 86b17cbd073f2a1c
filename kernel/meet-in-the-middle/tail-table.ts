import { GrowingBuffer } from "../rows/vectors";

/** An entry has its cell's hash, the next entry of its bucket, its parent subset, its last move, and its class of loss. */
const ENTRY_BYTES: usize = 16;
/** The class of loss of a slot that no entry hashes to. */
const EMPTY: u8 = 255;

/**
 * The subsets of the tail, by the hash of their cell. Most cells that are asked for are empty or too dear, so a small
 * array with one byte a slot, the least class of loss there, answers before the buckets are touched.
 */
export class TailTable {
  size: i32 = 0;
  capacity: i32 = 0;
  private buffer: GrowingBuffer = new GrowingBuffer();
  private entries: usize = 0;
  private buckets: usize = 0;
  private leastLoss: usize = 0;
  private bucketShift: u32 = 0;
  private slotShift: u32 = 0;

  clear(capacity: i32): void {
    const bits = max(4, 32 - clz(capacity) - 2);
    const bucketBytes = usize(4) << bits;
    const slotBytes = usize(16) << bits;
    this.size = 0;
    this.capacity = capacity;
    this.bucketShift = 32 - bits;
    this.slotShift = 28 - bits;
    this.buckets = this.buffer.reserve(bucketBytes + slotBytes + usize(capacity) * ENTRY_BYTES);
    this.leastLoss = this.buckets + bucketBytes;
    this.entries = this.leastLoss + slotBytes;
    memory.fill(this.buckets, EMPTY, bucketBytes + slotBytes);
  }

  @inline add(hash: u32, parent: i32, move: i32, lossClass: i32): i32 {
    const entry = this.entries + usize(this.size) * ENTRY_BYTES;
    const bucket = this.buckets + (usize(hash >> this.bucketShift) << 2);
    const slot = this.leastLoss + usize(hash >> this.slotShift);
    store<u32>(entry, hash);
    store<i32>(entry, load<i32>(bucket), 4);
    store<i32>(entry, parent, 8);
    store<i32>(entry, (move << 8) | lossClass, 12);
    store<i32>(bucket, this.size);
    store<u8>(slot, min(lossClass, i32(load<u8>(slot))));
    return this.size++;
  }

  @inline leastLossAt(hash: u32): i32 {
    return load<u8>(this.leastLoss + usize(hash >> this.slotShift));
  }

  /** The first entry of the hash's bucket, or −1. */
  @inline firstAt(hash: u32): i32 {
    return load<i32>(this.buckets + (usize(hash >> this.bucketShift) << 2));
  }

  @inline hashOf(entry: i32): u32 {
    return load<u32>(this.entries + usize(entry) * ENTRY_BYTES);
  }

  @inline nextOf(entry: i32): i32 {
    return load<i32>(this.entries + usize(entry) * ENTRY_BYTES, 4);
  }

  /** −1 for the empty subset, which has no move. */
  @inline parentOf(entry: i32): i32 {
    return load<i32>(this.entries + usize(entry) * ENTRY_BYTES, 8);
  }

  @inline moveOf(entry: i32): i32 {
    return load<i32>(this.entries + usize(entry) * ENTRY_BYTES, 12) >> 8;
  }

  @inline lossClassOf(entry: i32): i32 {
    return load<i32>(this.entries + usize(entry) * ENTRY_BYTES, 12) & 255;
  }
}
