import type { Kernel } from "./kernel.js";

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
