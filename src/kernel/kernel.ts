import { BINARY } from "./generated/binary.js";
import type { KernelExports } from "./generated/exports.js";

/** The part of WebAssembly's interface that is used here; it is missing where JavaScript runs without a compiler. */
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

/** A larger memory is given back rather than kept for the next solve. */
const MOST_KEPT_BYTES = 32 * 2 ** 20;

let factory: Promise<() => unknown> | undefined;
let spare: KernelExports | undefined;

function decode(base64: string): Uint8Array {
  if (typeof Buffer === "function") return Buffer.from(base64, "base64");
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/** Where WebAssembly is absent, forbidden or without SIMD, the build's translation to JavaScript stands in. */
async function loadFactory(): Promise<() => unknown> {
  try {
    // A browser's main thread may not compile at once.
    const module =
      typeof Buffer === "function" ? new WebAssembly.Module(decode(BINARY)) : await WebAssembly.compile(decode(BINARY));
    const instantiate = () => new WebAssembly.Instance(module).exports;
    spare ??= instantiate() as KernelExports;
    return instantiate;
  } catch {
    return (await import("./generated/fallback.js")).instantiate;
  }
}

/**
 * One instance of the code in kernel/, with a memory of its own. Objects and arrays there are known by their
 * addresses. Any call may move the memory, so a view of an array is good only until the next call.
 */
export class Kernel {
  private readonly shared = new Map<object, unknown>();

  static async create(): Promise<Kernel> {
    factory ??= loadFactory();
    const instantiate = await factory;
    const exports = spare ?? (instantiate() as KernelExports);
    spare = undefined;
    return new Kernel(exports);
  }

  private constructor(readonly call: KernelExports) {}

  doubles(address: number): Float64Array {
    return new Float64Array(this.call.memory.buffer, address >>> 0, this.bytesAt(address) / 8);
  }

  ints(address: number): Int32Array {
    return new Int32Array(this.call.memory.buffer, address >>> 0, this.bytesAt(address) / 4);
  }

  bytes(address: number): Uint8Array {
    return new Uint8Array(this.call.memory.buffer, address >>> 0, this.bytesAt(address));
  }

  newDoubles(values: ArrayLike<number>): number {
    const address = this.call.newDoubles(values.length);
    this.doubles(address).set(values);
    return address;
  }

  newInts(values: ArrayLike<number>): number {
    const address = this.call.newInts(values.length);
    this.ints(address).set(values);
    return address;
  }

  newBytes(values: ArrayLike<number>): number {
    const address = this.call.newBytes(values.length);
    this.bytes(address).set(values);
    return address;
  }

  /** What `make` gave when it was first asked for with this key: data that the bound and the search share. */
  once<T>(key: object, make: () => T): T {
    if (!this.shared.has(key)) this.shared.set(key, make());
    return this.shared.get(key) as T;
  }

  /** Lets the next kernel reuse the memory. Nothing that was made here may be used afterwards. */
  recycle(): void {
    if (this.call.memory.buffer.byteLength > MOST_KEPT_BYTES) return;
    this.call.resetMemory();
    spare = this.call;
  }

  /** AssemblyScript keeps an array's size just before it. */
  private bytesAt(address: number): number {
    return new Uint32Array(this.call.memory.buffer, (address >>> 0) - 4, 1)[0];
  }
}
