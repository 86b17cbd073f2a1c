import { damaged, type Part } from "./archive.js";
import { unescaped } from "./escapes.js";
import { type XmlListener, XmlScanner } from "./xml-scanner.js";

/** No tag or text of a workbook is this long, and it would be scanned anew with each piece. */
const LONGEST_TOKEN = 2 ** 22;

export type Attributes = Readonly<Record<string, string | undefined>>;

export const isTrue = (value: string | undefined) => value === "1" || value === "true";

function encodingOf([first, second]: Uint8Array): string {
  return first === 0xff || second === 0 ? "utf-16le" : first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
}

/** Streams a part through the listener. */
export function parseXml(part: Part, listener: XmlListener): void {
  const scanner = new XmlScanner(listener);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  part.read((piece) => {
    if (piece.length === 0) return;
    decoder ??= new TextDecoder(encodingOf(piece));
    // A piece that ends with a whole character needs no streaming, which is slower.
    const stream = decoder.encoding !== "utf-8" || piece[piece.length - 1] >= 0x80;
    scanner.write(decoder.decode(piece, { stream }));
    if (scanner.rest.length > LONGEST_TOKEN) throw damaged(`${part.name} is not XML`);
  });
  if (!scanner.isNested || scanner.openNames.length > 0 || /[^\s\0]/.test(scanner.rest))
    throw damaged(`${part.name} is not XML`);
}

/** Some attributes of the part's elements with this name, in order. `parent` is the element that they must stand in. */
export function elementsOf(
  part: Part | undefined,
  name: string,
  keys: readonly string[],
  parent?: string,
): Attributes[] {
  const found: Attributes[] = [];
  const path: string[] = [];
  const open: XmlListener["open"] = (own, tag) => {
    if (own === name && (!parent || path.at(-1) === parent))
      found.push(Object.fromEntries(keys.map((key) => [key, tag.attribute(key)])));
    path.push(own);
  };
  if (part) parseXml(part, { open, close: () => path.pop() });
  return found;
}

/** Gathers a text from its runs, without the phonetic ones. */
export class RichText {
  private content = "";
  private isInText = false;
  private isPhonetic = false;

  open(name: string): void {
    if (name === "rPh") this.isPhonetic = true;
    this.isInText = name === "t" && !this.isPhonetic;
  }

  close(name: string): void {
    if (name === "rPh") this.isPhonetic = false;
    this.isInText = false;
  }

  text(text: string): void {
    if (this.isInText) this.content += text;
  }

  take(): string {
    const text = unescaped(this.content).trim();
    this.content = "";
    return text;
  }
}
