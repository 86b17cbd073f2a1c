import { readdirSync } from "node:fs";

/** The README, the manual, and the benchmark's page. */
export const PAGES = [
  "README.md",
  ...readdirSync("docs", { recursive: true })
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file.replaceAll("\\", "/")}`),
  "bench/README.md",
];
