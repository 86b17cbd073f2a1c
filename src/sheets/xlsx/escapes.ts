/** A workbook writes a character that XML cannot hold as _x000D_, and such a text's own underscore as _x005F_. */
export const unescaped = (text: string) =>
  text.includes("_x")
    ? text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number(`0x${code}`)))
    : text;
export const escaped = (text: string) => text.replace(/_(?=x[\da-fA-F]{4}_)/g, "_x005F_");
