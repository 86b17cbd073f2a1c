import { existsSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { writeAtomically } from "../io/node/files.js";
import { draftProblem } from "../io/node/read.js";
import { InputError } from "../model/errors.js";
import { counted } from "../model/naming.js";
import { shellWord } from "../options/questions.js";
import { formatProblem } from "../tables/problem/write.js";
import { type InputFlags, MODEL_ARGUMENT, readOptionsOf, withInputFlags } from "./arguments.js";
import { examples } from "./help.js";
import { interruptibly, print, printData, warn } from "./terminal.js";

async function run(
  path: string | undefined,
  { output, ...flags }: InputFlags & { readonly output?: string },
): Promise<void> {
  if (output !== undefined && !/\.json$/i.test(output))
    throw new InputError(`${output}: a problem file is JSON; call it NAME.dmethod.json`);
  if (output !== undefined && existsSync(output))
    throw new InputError(`${output}: will not be overwritten: it may hold your work; give another name, or delete it`);
  const { problem, warnings } = await draftProblem(path, { ...readOptionsOf(flags), output });
  // Where the package is installed in the project, editors find its schema by a path that holds on other machines too.
  const schema = relative(
    dirname(resolve(output ?? "-")),
    fileURLToPath(new URL("../problem.schema.json", import.meta.url)),
  ).replaceAll("\\", "/");
  const text = formatProblem({
    ...(/^(\.\.\/)*node_modules\//.test(schema) && { $schema: schema.replace(/^(?=n)/, "./") }),
    ...problem,
  });
  for (const warning of warnings) warn(`Warning: ${warning}`);
  if (output === undefined) return printData(text);
  await interruptibly(() => writeAtomically(output, text));
  const { questions = [] } = problem;
  const open = `It has ${counted(questions.length, "open question")}. Settle each in the file, delete it under "questions",`;
  print(
    [
      `Wrote ${output}. ${questions.length > 0 ? open : "See that it says what you mean,"} and run:`,
      `dmethod solve ${shellWord(output)}`,
      ...questions.map((question) => `\n${question}`),
    ].join("\n"),
  );
}

export const draftCommand = withInputFlags(
  new Command("draft")
    .description("write what was understood of some tables as a problem file, which you can correct and keep")
    .addHelpText("before", examples("draft"))
    .argument(MODEL_ARGUMENT[0], "a table, a workbook or a folder of tables")
    .option("-o, --output <file>", "NAME.dmethod.json; default: standard output"),
).action(run);
