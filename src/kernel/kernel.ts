import { fromBase64 } from "./base64.js";
import { BINARY } from "./generated/binary.js";

/** Only the handles call these. To them everything is a number. */
type KernelExports = Readonly<Record<string, (...given: number[]) => number>>;
/** What makes an array: its length, its values, or the array itself. */
type Content<View extends Numbers> = number | ArrayLike<number> | KernelArray<View>;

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

/** Where WebAssembly is absent, forbidden or without SIMD, the build's translation to JavaScript stands in. */
async function loadFactory(): Promise<() => unknown> {
  try {
    // A browser's main thread may not compile at once.
    const module =
      typeof Buffer === "function"
        ? new WebAssembly.Module(fromBase64(BINARY))
        : await WebAssembly.compile(fromBase64(BINARY));
    const instantiate = () => new WebAssembly.Instance(module).exports;
    spare ??= instantiate() as KernelExports;
    return instantiate;
  } catch {
    return (await import("./generated/fallback.js")).instantiate;
  }
}

/** One instance of the code in kernel/, with a memory of its own. */
export class Kernel {
  private readonly shared = new Map<object, unknown>();

  static async create(): Promise<Kernel> {
    factory ??= loadFactory();
    const instantiate = await factory;
    const exports = spare ?? (instantiate() as KernelExports);
    spare = undefined;
    return new Kernel(exports);
  }

  readonly memory: { readonly buffer: ArrayBuffer };

  private constructor(readonly exports: KernelExports) {
    this.memory = exports.memory as unknown as Kernel["memory"];
  }

  doubles(content: Content<Float64Array>): KernelArray<Float64Array> {
    return arrayOf(content, (length) => new KernelArray(this, this.exports.newDoubles(length), Float64Array));
  }

  ints(content: Content<Int32Array>): KernelArray<Int32Array> {
    return arrayOf(content, (length) => new KernelArray(this, this.exports.newInts(length), Int32Array));
  }

  bytes(content: Content<Uint8Array>): KernelArray<Uint8Array> {
    return arrayOf(content, (length) => new KernelArray(this, this.exports.newBytes(length), Uint8Array));
  }

  /** What `make` gave when it was first asked for with this key: data that the bound and the search share. */
  once<T>(key: object, make: () => T): T {
    if (!this.shared.has(key)) this.shared.set(key, make());
    return this.shared.get(key) as T;
  }

  /** Lets the next kernel reuse the memory. Nothing that was made here may be used afterwards. */
  recycle(): void {
    if (this.memory.buffer.byteLength > MOST_KEPT_BYTES) return;
    this.exports.resetMemory();
    spare = this.exports;
  }
}

function arrayOf<View extends Numbers>(content: Content<View>, make: (length: number) => KernelArray<View>) {
  if (content instanceof KernelArray) return content;
  return typeof content === "number" ? make(content) : make(content.length).set(content);
}

/** An object inside a kernel. The build derives a class from this for each one that the kernel exposes. */
export class Handle {
  constructor(
    readonly kernel: Kernel,
    readonly address: number,
  ) {}
}

export type Numbers = Float64Array | Int32Array | Uint8Array;

interface ViewConstructor<View> {
  new (buffer: ArrayBuffer, offset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

/** An array inside a kernel. */
export class KernelArray<View extends Numbers> extends Handle {
  constructor(
    kernel: Kernel,
    address: number,
    private readonly type: ViewConstructor<View>,
  ) {
    super(kernel, address >>> 0);
  }

  /** Any call may move the kernel's memory, so a view is good only until the next one. */
  get view(): View {
    const { buffer } = this.kernel.memory;
    // AssemblyScript keeps an array's size just before it.
    const [bytes] = new Uint32Array(buffer, this.address - 4, 1);
    return new this.type(buffer, this.address, bytes / this.type.BYTES_PER_ELEMENT);
  }

  set(values: ArrayLike<number>): this {
    this.view.set(values);
    return this;
  }

  copy(length?: number): View {
    return this.view.slice(0, length) as View;
  }
}

export type Doubles = KernelArray<Float64Array>;
export type Ints = KernelArray<Int32Array>;
