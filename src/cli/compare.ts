import { extname } from "node:path";
import { Command } from "commander";
import { compare, type Scenario } from "../index.js";
import { writeAtomically } from "../io/node/files.js";
import { readModel, readScenarios } from "../io/node/read.js";
import { InputError } from "../model/errors.js";
import { merged } from "../options/option-table.js";
import { comparisonHeadline, sharedWarnings, warningsOf } from "../plans/sentences.js";
import { comparisonTable } from "../plans/series-tables.js";
import { type InputFlags, MODEL_ARGUMENT, readOptionsOf, withInputFlags } from "./arguments.js";
import { examples } from "./help.js";
import { checkTargets, titleOf } from "./outputs.js";
import { inSeries, type SeriesFlags, withSeriesFlags } from "./series.js";
import { tableText } from "./summary.js";
import { print, printJson, showLive } from "./terminal.js";

interface Flags extends InputFlags, SeriesFlags {
  readonly scenarios?: string;
  readonly output?: string;
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const { output, report } = flags;
  if (path === "-") throw new InputError("compare reads the model once for each scenario, so it needs a file");
  if (output !== undefined && extname(output).toLowerCase() !== ".xlsx")
    throw new InputError(`${output}: the ending must be .xlsx`);
  const base = readOptionsOf(flags);
  const scenarios = await readScenarios(path, base);
  await inSeries(
    flags,
    () => scenarios.map(({ name }) => name),
    async (options) => {
      const modelOf = async (own: Scenario) => {
        const onNote = own === scenarios[0] ? options.onNote : undefined;
        const model = await readModel(path, { ...merged(base, own, "scenario"), onNote });
        await checkTargets([output, report]);
        return model;
      };
      const rows = await compare(modelOf, scenarios, options).finally(() => showLive(""));
      const warnings = warningsOf({ warnings: sharedWarnings(rows) });
      if (flags.json) printJson(rows);
      else
        print(
          [[...warnings, comparisonHeadline(rows)].join("\n"), tableText(comparisonTable(rows), Infinity)].join("\n\n"),
        );
      if (output)
        await writeAtomically(
          output,
          await (await import("../plans/write-workbook.js")).formatComparisonWorkbook(rows),
        );
      if (report)
        await writeAtomically(
          report,
          await (await import("../reports/page.js")).formatComparisonReport(rows, titleOf(path)),
        );
    },
  );
}

export const compareCommand = withInputFlags(
  withSeriesFlags(
    new Command("compare")
      .description("solve named scenarios, and show them side by side")
      .addHelpText("before", examples("compare"))
      .argument(...MODEL_ARGUMENT)
      .option(
        "--scenarios <table>",
        'a column "scenario", and others named like the rules; default: the problem\'s own, or the table "scenarios"',
      )
      .option("-o, --output <file>", "write the comparison as .xlsx"),
    "scenario",
  ),
).action(run);
