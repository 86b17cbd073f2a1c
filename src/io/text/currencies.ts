// The currencies that may stand beside a number. Intl knows them; asking it is slow, so that waits until a cell needs it.

let codes: ReadonlySet<string> | undefined;
const symbols = new Map<boolean, ReadonlySet<string>>();

function symbolOf(currency: string, locale: string): string {
  const format = new Intl.NumberFormat(locale, { style: "currency", currency, currencyDisplay: "narrowSymbol" });
  return format.formatToParts(1).find(({ type }) => type === "currency")?.value ?? "";
}

/** A code starts with its country, whose own language has symbols such as лв. and грн. */
const homeOf = (code: string) => new Intl.Locale("und", { region: code.slice(0, 2) }).maximize().baseName;
const withoutDot = (symbol: string) => symbol.replace(/\.$/, "");

/** Such as €, R$, USD, zł or Kč. A lone Latin letter is none: 40K is no amount in kyats. */
export function isCurrency(word: string): boolean {
  if (/^[A-Z]{0,3}\p{Sc}$/u.test(word)) return true;
  if (/^[a-z]\.?$/i.test(word) || word.length > 4) return false;
  codes ??= new Set(Intl.supportedValuesOf("currency"));
  if (/^[A-Z]{3}$/.test(word)) return codes.has(word);
  const isLatin = /^[\p{Script=Latin}.]+$/u.test(word);
  if (!symbols.has(isLatin))
    symbols.set(isLatin, new Set([...codes].map((code) => withoutDot(symbolOf(code, isLatin ? "en" : homeOf(code))))));
  return symbols.get(isLatin)?.has(withoutDot(word)) === true;
}
