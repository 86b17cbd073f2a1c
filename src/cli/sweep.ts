import { Command, Option } from "commander";
import { type SweepRange, type SweepStep, sweep } from "../index.js";
import { writeAtomically } from "../io/node/files.js";
import { readBytes } from "../io/node/input.js";
import { parseModel, readModel } from "../io/node/read.js";
import { InputError, messageOf } from "../model/errors.js";
import { OPTIONS } from "../options/option-table.js";
import type { ReadOptions } from "../options/read-options.js";
import { warningsOf } from "../plans/sentences.js";
import { sweepTable } from "../plans/series-tables.js";
import { displayName } from "../text/decode.js";
import { type InputFlags, MODEL_ARGUMENT, readOptionsOf, withInputFlags } from "./arguments.js";
import { examples } from "./help.js";
import { checkTargets, titleOf } from "./outputs.js";
import { inSeries, type SeriesFlags, withSeriesFlags } from "./series.js";
import { tableText } from "./summary.js";
import { print, printData, printJson, showLive, warn } from "./terminal.js";

const SWEPT_FLAGS = OPTIONS.flatMap(({ flag, varies }) => (varies === "sweep" ? flag : []));
const NUMBER = "(\\d+(?:\\.\\d+)?(?:e\\d+)?|\\.\\d+)%?";
const RANGE = new RegExp(`^(.+=)?${NUMBER}\\.\\.${NUMBER}(?::${NUMBER})?$`, "i");

interface Flags extends InputFlags, SeriesFlags {
  readonly csv?: boolean;
}

/** A flag that was given a range. */
interface Swept {
  readonly label: string;
  readonly range: SweepRange;
  /** Beside another range it is no sweep. */
  readonly isRule: boolean;
  /** The flags as if it had been given this one value. */
  flagsAt(flags: Flags, value: number): Flags;
}

const ranged: Swept[] = [];

/** Lets the flag take FROM..TO:STEP, with NAME= in front where it takes a name. */
function allowRange(option: Option): void {
  const parse = option.parseArg as (text: string, earlier?: unknown) => unknown;
  const key = option.attributeName() as keyof Flags;
  option.argParser((text, earlier) => {
    const [, name = "", from, to, step = "1"] = RANGE.exec(text) ?? [];
    if (!from) return parse(text, earlier);
    const unit = text.includes("%") ? "%" : "";
    ranged.push({
      label: name.slice(0, -1) || option.name(),
      isRule: key === "open" && !text.includes(":"),
      range: { from: Number(from), to: Number(to), step: Number(step) },
      flagsAt(flags, value) {
        try {
          return {
            ...flags,
            [key]: parse(`${name}${value}${unit}`, name || typeof flags[key] === "object" ? flags[key] : undefined),
          };
        } catch (error) {
          throw new InputError(`${option.long} ${value}: ${messageOf(error)}`);
        }
      },
    });
    // Beside another range, this stays the rule that it is for `solve`.
    return key === "open" && !text.includes(":")
      ? parse(text, earlier)
      : (earlier ?? (key === "open" ? [] : undefined));
  });
}

function chooseSwept(): Swept {
  const own = ranged.length > 1 ? ranged.filter(({ isRule }) => !isRule) : ranged;
  if (own.length === 1) return own[0];
  throw new InputError(
    `give a range such as 1..10 or 100..500:50 to exactly one of ${SWEPT_FLAGS.map((name) => `--${name}`).join(", ")}`,
  );
}

async function printSteps(label: string, steps: readonly SweepStep[], { json, csv }: Flags): Promise<void> {
  if (csv) for (const text of warningsOf(steps[0]?.result ?? {})) warn(text);
  if (json) printJson(steps.map(({ value, changes, result }) => ({ value, changes, ...result })));
  else if (csv) printData((await import("../plans/write-solution.js")).formatTableCsv(sweepTable(label, steps)));
  else print([...warningsOf(steps[0]?.result ?? {}), tableText(sweepTable(label, steps), Infinity)].join("\n"));
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const { label, range, flagsAt } = chooseSwept();
  const { report } = flags;
  const piped = path === "-" ? await readBytes(path) : undefined;
  let readings: Map<number, ReadOptions> | undefined;
  let names: string[] = [];
  await inSeries(
    flags,
    () => names,
    async (options) => {
      const modelAt = async (value: number, all: readonly number[]) => {
        const onNote = readings ? undefined : options.onNote;
        // A value that the flag refuses is found before the first solve.
        readings ??= new Map(all.map((own) => [own, readOptionsOf(flagsAt(flags, own))]));
        names = all.map((own) => `${label} ${own}`);
        const reading = { ...readings.get(value), onNote };
        const model = await (piped
          ? parseModel(piped, { ...reading, name: displayName("-") })
          : readModel(path, reading));
        await checkTargets([report]);
        return model;
      };
      const steps = await sweep(modelAt, range, options).finally(() => showLive(""));
      await printSteps(label, steps, flags);
      if (!report) return;
      const { formatSweepReport } = await import("../reports/page.js");
      await writeAtomically(report, await formatSweepReport(steps, label, titleOf(path)));
    },
  );
}

export const sweepCommand = withInputFlags(
  withSeriesFlags(
    new Command("sweep")
      .description("solve for each value of one flag, given as FROM..TO or FROM..TO:STEP")
      .addHelpText("before", examples("sweep"))
      .argument(...MODEL_ARGUMENT)
      .addOption(new Option("--csv", "print the table as CSV").conflicts("json")),
    "step",
  ),
).action(run);
for (const option of sweepCommand.options) if (SWEPT_FLAGS.includes(option.name())) allowRange(option);
