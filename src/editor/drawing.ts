// From a piece of work to its problem: a stored one or a guess, with the edits applied.

import { modelsIn } from "../io/parse-model.js";
import { InputError } from "../model/errors.js";
import type { Diagnostic } from "../options/diagnostics.js";
import { merged, type OptionKey } from "../options/option-table.js";
import { BLANK } from "../options/questions.js";
import type { ReadOptions } from "../options/read-options.js";
import { SheetCache } from "../sheets/sheet-cache.js";
import { isTableFile } from "../tables/infer/table-set.js";
import { optionsIn } from "../tables/problem/rules.js";
import { type ModelProblem, PROBLEM_VERSION, type Problem, type TableSpec } from "../tables/problem/schema.js";
import { filesIn } from "../text/files.js";
import { edited, tableIds } from "./edits.js";
import { type Guess, Guesser } from "./guessing.js";
import { rolesFor } from "./roles.js";
import { withSpareTables } from "./saving.js";
import { plainFrameOf } from "./table-views.js";
import type { Work } from "./work.js";

/** What messages of the library call the problem. No file is called so. */
export const PLACE = "the problem";

export const sourceOf = ({ file, sheet }: TableSpec) => (sheet === undefined ? file : `${file}#${sheet}`);

export interface Drawn {
  readonly problem: Problem | ModelProblem;
  readonly ids: ReadonlyMap<string, string>;
  readonly rules: ReadOptions;
  /** Those that a sheet of settings has, and the user's do not. */
  readonly dropped?: ReadOptions;
  readonly sketch?: Guess;
  /** Of the guessing, as far as no edit has made them needless. */
  readonly said: readonly Diagnostic[];
}

const withoutBlanks = (problem: Problem) =>
  Object.fromEntries(
    Object.entries(problem).filter(([, part]) => !JSON.stringify(part).includes(`"${BLANK}"`)),
  ) as Problem;

/** The building asks these again, about the problem as it is after the edits. */
const isAskedAgain = ({ remedies: [{ change }] }: Diagnostic) =>
  (change.rate ?? change.discountRate ?? change.forceClosed) !== undefined;

/** Keeps the sheets and the guess for as long as the files stay the same. */
export class ProblemDrawer {
  private files?: { key: string; cache: SheetCache; guesser: Guesser };

  private readersOf({ files }: Work) {
    const key = String(files.map(({ id }) => id));
    if (this.files?.key === key) return this.files;
    const cache = new SheetCache({ ...filesIn(files, files.length > 1), place: PLACE });
    this.files = { key, cache, guesser: new Guesser(cache) };
    return this.files;
  }

  cacheOf(work: Work): SheetCache {
    return this.readersOf(work).cache;
  }

  private async isFinished(work: Work): Promise<boolean> {
    const [{ files }, [{ name }, other]] = [this.cacheOf(work), work.files];
    const stranger = work.files.find((own) => !isTableFile(own.name) && !/\.(xls|xlsb|ods|numbers)$/i.test(own.name));
    if (other && stranger)
      throw new InputError(`${stranger.name}: of several files, each must be a table in .csv, .tsv, .txt or .xlsx`);
    if (other || /\.(xls\w?|ods|numbers|tsv|csv)$/i.test(name)) return false;
    return (
      stranger !== undefined ||
      (await files
        .load(name)
        .then((content) => modelsIn(name, content, {}))
        .then(Array.isArray, () => true))
    );
  }

  private async baseOf(work: Work): Promise<{ base: Problem | ModelProblem; sketch?: Guess }> {
    const { stored, answers, files } = work;
    const { format, index, decimal, encoding } = answers;
    const cache = this.cacheOf(work);
    if (stored?.kind === "model") return { base: merged(stored, { format, index, decimal, encoding }) as ModelProblem };
    if (stored) return { base: await withSpareTables(stored, files, cache, { decimal, encoding }) };
    if (await this.isFinished(work))
      return {
        base: { version: PROBLEM_VERSION, kind: "model", model: files[0].name, format, index, decimal, encoding },
      };
    const sketch = await this.readersOf(work).guesser.guess(work);
    return { base: withoutBlanks(sketch.problem), sketch };
  }

  async draw(work: Work): Promise<Drawn> {
    const [{ base, sketch }, cache] = [await this.baseOf(work), this.cacheOf(work)];
    const provisional = sketch?.questions.flatMap(({ remedies }) => Object.keys(remedies[0].change)) ?? [];
    const own = Object.entries(optionsIn("rules", base.rules)).filter(([key]) => !provisional.includes(key));
    const rules: ReadOptions = work.rules ?? Object.fromEntries(own);
    if (base.kind === "model") return { problem: base, ids: new Map(), rules, said: [] };
    const [ids, headers] = [tableIds(base), new Map<string, string[]>()];
    const editsOn = (source: string | undefined) =>
      work.edits.filter(({ table }) =>
        [...ids].some(([name, id]) => id === table && source?.replace(/@\w+$/, "") === sourceOf(base.tables[name])),
      );
    for (const [name, id] of ids)
      if (work.edits.some(({ table }) => table === id))
        headers.set(
          name,
          await plainFrameOf(base, name, cache).then(
            ({ frameColumns }) => frameColumns.map(({ header }) => header),
            () => [],
          ),
        );
    const problem = edited(base, work.edits, (name) => headers.get(name) ?? []);
    for (const spec of Object.values(problem.tables)) spec.unused = undefined;
    const hasOwnParts = work.edits.some(({ type }) => type === "part" || type === "lanes");
    const isOpen = (own: Diagnostic) => {
      const [edits, { columns = {} }] = [editsOn(own.place.table), own.remedies[0]?.change ?? {}];
      const roles = Object.keys(columns).flatMap((key) => rolesFor(key.replace(/^.*:/, "")));
      if (own.remedies.length === 0) return edits.length === 0 && !(own.place.table === PLACE && hasOwnParts);
      if (isAskedAgain(own) || (own.place.table === PLACE && hasOwnParts && own.code !== "which-aim")) return false;
      return !edits.some(
        (edit) =>
          edit.type === "part" ||
          (edit.type === "lanes" && own.code === "meaning") ||
          ("role" in edit && roles.includes(edit.role)),
      );
    };
    const said = [...(sketch?.questions ?? []), ...(sketch?.warnings ?? [])].filter(isOpen);
    const aim = said.filter(({ code }) => code === "which-aim");
    const dropped = sketch && Object.fromEntries(own.filter(([key]) => rules[key as OptionKey] === undefined));
    return { problem, ids, rules, dropped, sketch, said: aim.length > 0 ? aim : said };
  }
}
