// Writes the JSON Schema of the problem file, by which editors complete and check one.
import { writeFileSync } from "node:fs";
import { toJsonSchema } from "@valibot/to-json-schema";

export async function writeSchema() {
  const { problemSchema } = await import("../dist/tables/problem/schema.js");
  writeFileSync(
    "dist/problem.schema.json",
    `${JSON.stringify({ title: "A dmethod problem", ...toJsonSchema(problemSchema) })}\n`,
  );
}
