import { Inflate } from "fflate";
import { InputError } from "../../model/errors.js";

const [ENTRY, END, END_64] = [0x02014b50, 0x06054b50, 0x07064b50];
const [STORED, DEFLATED] = [0, 8];
/** A size or an offset with this value stands in the entry's extra field. */
const IN_EXTRA = 0xffffffff;
/** Deflate expands a thousandfold at most, which bounds a piece. */
const PACKED_PIECE = 2 ** 15;

export const damaged = (cause: string) => new InputError(`the workbook is damaged: ${cause}`);

export interface Part {
  readonly name: string;
  /** Unpacked, as the archive declares it. */
  readonly size: number;
  /** Hands over the content piece by piece, and checks it against its size and checksum. */
  read(onPiece: (piece: Uint8Array) => void): void;
}

/** At 256·k + byte: what the byte adds to the checksum when k more follow it. */
const CRC = Int32Array.from({ length: 1024 }, (_, place) => {
  let crc = place & 255;
  for (let bit = 0; bit < 8 + 8 * (place >> 8); bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function extendCrc(before: number, bytes: Uint8Array): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = ~before;
  let k = 0;
  for (; k + 4 <= bytes.length; k += 4) {
    crc ^= words.getInt32(k, true);
    crc = CRC[768 + (crc & 255)] ^ CRC[512 + ((crc >>> 8) & 255)] ^ CRC[256 + ((crc >>> 16) & 255)] ^ CRC[crc >>> 24];
  }
  for (; k < bytes.length; k++) crc = CRC[(crc ^ bytes[k]) & 255] ^ (crc >>> 8);
  return ~crc;
}

/** Names are the same whatever their letter case and the way that their slashes lean. */
const keyOf = (name: string) => name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

/** A zip archive, by its central directory. */
export class Archive {
  private readonly parts = new Map<string, Part>();
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    try {
      for (let at = this.directoryStart(); this.field(at, 4) === ENTRY; ) at = this.addEntry(at);
    } catch (error) {
      throw error instanceof RangeError ? damaged("its list of parts is cut short") : error;
    }
  }

  part(name: string): Part | undefined {
    return this.parts.get(keyOf(name));
  }

  private field(at: number, length: 2 | 4 | 8): number {
    if (length === 8) return Number(this.view.getBigUint64(at, true));
    return length === 2 ? this.view.getUint16(at, true) : this.view.getUint32(at, true);
  }

  private directoryStart(): number {
    let end = this.bytes.length - 22;
    // A comment of up to 64 KB may follow the last record.
    for (const first = Math.max(0, end - 2 ** 16); end >= first; end--) {
      if (this.field(end, 4) !== END) continue;
      const isLarge = end >= 20 && this.field(end - 20, 4) === END_64;
      return isLarge ? this.field(this.field(end - 12, 8) + 48, 8) : this.field(end + 16, 4);
    }
    throw damaged("the end of its archive is missing, as after a download that broke off");
  }

  /** Returns where the next entry starts. */
  private addEntry(at: number): number {
    const extraStart = at + 46 + this.field(at + 28, 2);
    const extraEnd = extraStart + this.field(at + 30, 2);
    let large = extraStart;
    while (large < extraEnd && this.field(large, 2) !== 1) large += 4 + this.field(large + 2, 2);
    let taken = 0;
    const [size, packedSize, header] = [24, 20, 42]
      .map((offset) => this.field(at + offset, 4))
      .map((value) => (value === IN_EXTRA ? this.field(large + 4 + 8 * taken++, 8) : value));
    const name = new TextDecoder().decode(this.bytes.subarray(at + 46, extraStart));
    const start = header + 30 + this.field(header + 26, 2) + this.field(header + 28, 2);
    const [isEncrypted, method, checksum] = [this.field(at + 8, 2) & 1, this.field(at + 10, 2), this.field(at + 16, 4)];
    const read: Part["read"] = (onPiece) => {
      if (isEncrypted) throw new InputError("this workbook is encrypted; save a copy without a password");
      if (method !== STORED && method !== DEFLATED)
        throw new InputError(`${name} is packed in an unusual way; open the workbook in a spreadsheet and save it`);
      let [unpacked, crc] = [0, 0];
      for (const piece of piecesOf(name, this.bytes.subarray(start, start + packedSize), method)) {
        unpacked += piece.length;
        if (unpacked > size) break;
        crc = extendCrc(crc, piece);
        onPiece(piece);
      }
      if (unpacked !== size || crc >>> 0 !== checksum) throw damaged(`${name} does not match its checksum`);
    };
    this.parts.set(keyOf(name), { name, size, read });
    return extraEnd + this.field(at + 32, 2);
  }
}

function* piecesOf(name: string, packed: Uint8Array, method: number): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const inflater = new Inflate((piece) => ready.push(piece));
  for (let at = 0; at < packed.length; at += PACKED_PIECE) {
    const piece = packed.subarray(at, at + PACKED_PIECE);
    try {
      if (method === STORED) ready.push(piece);
      else inflater.push(piece, at + PACKED_PIECE >= packed.length);
    } catch {
      throw damaged(`${name} cannot be unpacked`);
    }
    yield* ready.splice(0);
  }
}
