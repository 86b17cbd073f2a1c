import { existsSync } from "node:fs";
import { Argument, Command } from "commander";
import { writeAtomically } from "../io/node/files.js";
import { InputError } from "../model/errors.js";
import { shellWord } from "../options/questions.js";
import { TEMPLATES, type TemplateName } from "../tables/export/templates.js";
import { interruptibly, print } from "./terminal.js";

async function run(name: TemplateName, file = `${name}.xlsx`): Promise<void> {
  if (!/\.xlsx$/i.test(file)) throw new InputError(`${file}: a template is a workbook, so its name must end in .xlsx`);
  if (existsSync(file))
    throw new InputError(`${file}: will not be overwritten: it may hold your data; give another name`);
  const content = await (await import("../tables/export/write.js")).formatTemplate(name);
  await interruptibly(() => writeAtomically(file, content));
  print(
    `Wrote ${file}. Its sheet "about" explains the columns. Put in your data, and run:\ndmethod solve ${shellWord(file)}`,
  );
}

export const templateCommand = new Command("template")
  .description("write a small workbook to fill in")
  .addArgument(new Argument("<kind>", "what to plan").choices(Object.keys(TEMPLATES)))
  .argument("[file]", "default: KIND.xlsx")
  .action((name, file) => run(name, file));
