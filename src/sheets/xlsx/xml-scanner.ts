// The little XML that a workbook needs, as a stream. A large sheet has ten million tags. A general parser takes
// twice as long over them, and cannot let a listener skim the plain cells, which saves two thirds again.

const [SPACE, EXCLAMATION, QUOTE, APOSTROPHE, SLASH] = [32, 33, 34, 39, 47];
const [COLON, LESS, EQUALS, GREATER, QUESTION] = [58, 60, 61, 62, 63];
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
/** How each thing that is no element starts and ends. */
const ASIDES = [
  ["<![CDATA[", "]]>"],
  ["<!--", "-->"],
  ["<?", "?>"],
  ["<!", ">"],
];

/** The tag at hand. All names come without their namespace's prefix. */
export interface Tag {
  attribute(name: string): string | undefined;
}

export interface XmlListener {
  open(name: string, tag: Tag): void;
  close(name: string): void;
  text?(text: string): void;
  /** After an opening tag: may take whole elements from `start` on by itself, and returns where it has stopped. */
  skim?(xml: string, start: number): number;
}

function withoutEntities(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (entity, name, code) => {
    return name ? ENTITIES[name] : Number(`0${code}`) <= 0x10ffff ? String.fromCodePoint(Number(`0${code}`)) : entity;
  });
}

export class XmlScanner implements Tag {
  /** What could not be scanned yet, as its end has not come. */
  rest = "";
  /** False once a closing tag has not matched. */
  isNested = true;
  readonly openNames: string[] = [];
  private xml = "";
  /** For each attribute of the tag at hand: where its name and its value start and end. */
  private readonly marks: number[] = [];
  private markCount = 0;

  constructor(private readonly listener: XmlListener) {}

  write(piece: string): void {
    const xml = this.rest === "" ? piece : [this.rest, piece].join("");
    this.xml = xml;
    let done = 0;
    while (done < xml.length) {
      const start = xml.charCodeAt(done) === LESS ? done : xml.indexOf("<", done);
      if (start < 0) break;
      if (start > done) this.listener.text?.(withoutEntities(xml.slice(done, start)));
      done = start;
      const sign = xml.charCodeAt(start + 1);
      const end =
        sign === EXCLAMATION || sign === QUESTION ? this.scanAside(start) : this.scanTag(start, sign === SLASH);
      if (end < 0) break;
      done = end;
    }
    this.rest = xml.slice(done);
  }

  attribute(name: string): string | undefined {
    const { xml, marks } = this;
    for (let k = 0; k < this.markCount; k += 4) {
      if (marks[k + 1] - marks[k] !== name.length || xml.charCodeAt(marks[k]) !== name.charCodeAt(0)) continue;
      if (name.length === 1 || xml.startsWith(name, marks[k]))
        return withoutEntities(xml.slice(marks[k + 2], marks[k + 3]));
    }
    return undefined;
  }

  /** Both scans return where the thing ends, or −1 if that is still to come. */
  private scanAside(start: number): number {
    const { xml } = this;
    const [opening, closing] = ASIDES.find(([own]) => xml.startsWith(own, start)) as string[];
    const end = xml.indexOf(closing, start + opening.length);
    if (end >= 0 && closing === "]]>") this.listener.text?.(xml.slice(start + opening.length, end));
    return end < 0 ? -1 : end + closing.length;
  }

  private scanTag(start: number, isClosing: boolean): number {
    const { xml, marks, listener } = this;
    // The first word is the element's name, and each further one an attribute's.
    let name: string | undefined;
    let wordStart = start + (isClosing ? 2 : 1);
    let wordEnd = wordStart;
    this.markCount = 0;
    for (let at = wordStart; at < xml.length; at++) {
      const sign = xml.charCodeAt(at);
      if (sign > GREATER || (sign > SPACE && sign < COLON && sign !== SLASH && sign !== QUOTE && sign !== APOSTROPHE)) {
        if (at > wordEnd) wordStart = at;
        wordEnd = at + 1;
      } else if (sign === QUOTE || sign === APOSTROPHE) {
        marks[this.markCount++] = wordStart;
        marks[this.markCount++] = wordEnd;
        marks[this.markCount++] = ++at;
        while (at < xml.length && xml.charCodeAt(at) !== sign) at++;
        marks[this.markCount++] = at;
      } else if (sign !== COLON && sign !== EQUALS) {
        name ??= xml.slice(wordStart, wordEnd);
        if (sign !== GREATER) continue;
        const isEmpty = xml.charCodeAt(at - 1) === SLASH;
        if (isClosing) this.isNested &&= this.openNames.pop() === name;
        else listener.open(name, this);
        if (isClosing || isEmpty) listener.close(name);
        else this.openNames.push(name);
        return isClosing ? at + 1 : (listener.skim?.(xml, at + 1) ?? at + 1);
      }
    }
    return -1;
  }
}
