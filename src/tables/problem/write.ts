/** JSON with each part that is short enough on one line. */
export function formatProblem(value: unknown, indent = ""): string {
  const inline = (part: unknown): string =>
    Array.isArray(part)
      ? `[${part.map(inline).join(", ")}]`
      : typeof part === "object" && part
        ? `{ ${Object.entries(part)
            .map(([key, own]) => `${JSON.stringify(key)}: ${inline(own)}`)
            .join(", ")} }`.replace("{  }", "{}")
        : JSON.stringify(part);
  if (typeof value !== "object" || value === null || (indent !== "" && inline(value).length + indent.length <= 110))
    return inline(value);
  const [isList, inner] = [Array.isArray(value), `${indent}  `];
  const parts = Object.entries(value).map(
    ([key, part]) => `${inner}${isList ? "" : `${JSON.stringify(key)}: `}${formatProblem(part, inner)}`,
  );
  return `${isList ? "[" : "{"}\n${parts.join(",\n")}\n${indent}${isList ? "]" : "}"}${indent ? "" : "\n"}`;
}
