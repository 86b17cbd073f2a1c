import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import { Command, Option } from "commander";
import { formatModel, MODEL_FORMATS, type ModelFormat } from "../formats/write-model.js";
import { writeAtomically } from "../io/node/files.js";
import { readModel } from "../io/node/read.js";
import { InputError } from "../model/errors.js";
import type { Model } from "../model/kinds/index.js";
import { type InputFlags, MODEL_ARGUMENT, readOptionsOf, splitArguments, withInputFlags } from "./arguments.js";
import { checkTargets, isDevice } from "./outputs.js";
import { interruptibly, printData } from "./terminal.js";

export interface TargetFlags {
  readonly output?: string;
  readonly to?: ModelFormat | "xlsx";
  readonly links?: boolean;
}

const TARGETS = [...MODEL_FORMATS, "xlsx"] as const;

async function contentOf(model: Model, format: (typeof TARGETS)[number], links?: boolean) {
  return format === "xlsx"
    ? (await import("../tables/export/write.js")).formatModelWorkbook(model)
    : formatModel(model, format, { links });
}

export function withTargetFlags(command: Command): Command {
  return command
    .option("-o, --output <file>", "default: standard output")
    .addOption(new Option("--to <format>", "default: by the file's ending, else json").choices(TARGETS))
    .option("--links", "sites: add the implied rows y_ij ≤ b_j·x_i, and a network's covering rows");
}

export async function writeModel(model: Model, { output = "-", to, links }: TargetFlags): Promise<void> {
  if (output === "-") return printData(await contentOf(model, to ?? "json", links));
  const ending = extname(output.replace(/\.gz$/i, "")).slice(1).toLowerCase();
  const format = to ?? (isDevice(output) ? "json" : TARGETS.find((known) => known === ending));
  if (!format) throw new InputError(`${output}: the ending does not name a format; pass --to ${TARGETS.join(", ")}`);
  await checkTargets([output]);
  const text = await contentOf(model, format, links);
  // Ctrl-C waits for the write, or it would leave the temporary file behind.
  await interruptibly(() => writeAtomically(output, /\.gz$/i.test(output) ? gzipSync(text) : text));
}

async function run(
  first: string | undefined,
  second: string | undefined,
  flags: InputFlags & TargetFlags,
): Promise<void> {
  const [path, target] = splitArguments(first, second, flags);
  if (target && flags.output) throw new InputError("name the target once: as an argument or with --output");
  const output = target ?? flags.output;
  await writeModel(await readModel(path, readOptionsOf(flags)), { ...flags, output });
}

export const convertCommand = withInputFlags(
  withTargetFlags(
    new Command("convert")
      .description("write a model as JSON, MPS, LP or a workbook")
      .argument(...MODEL_ARGUMENT)
      .argument("[target]", "the file to write"),
  ),
).action(run);
