// The currencies that may stand beside a number. Intl knows them; asking it is slow, so that waits until a cell needs it.

let codes: ReadonlySet<string> | undefined;
const symbols = new Map<boolean, ReadonlySet<string>>();

function signOf(currency: string, locale: string, currencyDisplay: "narrowSymbol" | "name"): string {
  const format = new Intl.NumberFormat(locale, { style: "currency", currency, currencyDisplay });
  return withoutDot(format.formatToParts(1).find(({ type }) => type === "currency")?.value ?? "");
}

const withoutDot = (symbol: string) => symbol.replace(/\.$/, "");

/** A code starts with its country, whose own language has signs such as лв. and 円. */
function signsAtHome(code: string): string[] {
  const home = new Intl.Locale("und", { region: code.slice(0, 2) }).maximize().baseName;
  return [signOf(code, home, "narrowSymbol"), signOf(code, home, "name")];
}

/** A sign that also scales the amount: thousands, millions or billions, as in K€ and MM$, or cents. */
const SCALED = /^(?:[KTG]|M[MN]?|MIO|MRD|BN?)\p{Sc}$|¢/u;

/** Such as €, R$, USD, zł or Kč. A lone Latin letter is none: 40K is no amount in kyats. */
export function isCurrency(word: string): boolean {
  if (/^[A-Z]{0,3}\p{Sc}$/u.test(word)) return !SCALED.test(word);
  if (/^[a-z]\.?$/i.test(word) || word.length > 4) return false;
  codes ??= new Set(Intl.supportedValuesOf("currency"));
  if (/^[A-Z]{3}$/.test(word)) return codes.has(word);
  const isLatin = /^[\p{Script=Latin}.]+$/u.test(word);
  if (!symbols.has(isLatin))
    symbols.set(
      isLatin,
      new Set([...codes].flatMap((code) => (isLatin ? signOf(code, "en", "narrowSymbol") : signsAtHome(code)))),
    );
  return symbols.get(isLatin)?.has(withoutDot(word)) === true;
}
