import { InputError } from "../../model/errors.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import type { Diagnostics } from "../../options/diagnostics.js";
import { Sheet, type SheetOptions } from "../../sheets/sheet.js";
import type { SheetCache } from "../../sheets/sheet-cache.js";
import { displayName } from "../../text/decode.js";
import { tablesIn } from "./cut.js";

const TABLE_FILE = /^(?!readme|licen[cs]e|requirements\.txt)[^.~].*\.((csv|tsv|txt)(\.gz)?|xlsx|xlsm)$/i;
const OTHER_SPREADSHEET = /^[^.~].*\.(xls|xlsb|ods|numbers)$/i;

export const isTableFile = (name: string) => TABLE_FILE.test(name);

/** The tables of one reading. */
export class TableSet {
  /** All that have been opened. */
  readonly sheets: Sheet[] = [];
  private readonly opened = new Map<string, Promise<Sheet[]>>();

  constructor(
    private readonly cache: SheetCache,
    private readonly options: SheetOptions,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Those of the source. `areSpare`: a file that cannot be read is then no fault. */
  async all(areSpare = false): Promise<Sheet[]> {
    const { files } = this.cache;
    const listed = await files.list();
    const [tables, others] = [TABLE_FILE, OTHER_SPREADSHEET].map((pattern) =>
      listed.filter((file) => !files.isFolder || pattern.test(file.replace(/^.*[\\/]/, ""))),
    );
    for (const file of files.isFolder && tables.length > 0 ? others : []) {
      const ending = file.replace(/^.*(?=\.)/, "");
      const what = /xls$/i.test(ending) ? "an old .xls file, or a web page under that name" : `a ${ending} file`;
      const cause = `not read, as it is ${what}; save it as .xlsx or CSV if it is needed`;
      this.diagnostics.warn({ table: file }, cause);
      this.diagnostics.unread.add(`${file}: ${cause}`);
    }
    const isIgnored = (file: string) =>
      this.options.ignore?.some((name) => [file, file.replace(/^.*[\\/]/, "")].includes(name));
    const open = (file: string) =>
      this.open(file).catch((error) => {
        if (!(error instanceof InputError && (areSpare || isIgnored(file)))) throw error;
        this.diagnostics.note({}, `not read: ${error.message}`);
        for (const name of [file, file.replace(/^.*[\\/]/, "")]) this.diagnostics.claim(`ignore ${name}`);
        return [];
      });
    return (await Promise.all((tables.length > 0 ? tables : others).map(open))).flat();
  }

  /** A file in the folder or elsewhere, `FILE#SHEET`, or the name of one of the source's sheets. A sheet may hold several tables. */
  async find(reference: string, flag: string): Promise<Sheet[]> {
    const { files } = this.cache;
    const whole = await files.locate(reference);
    const [, book] = whole
      ? []
      : (/^(.+?\.xls\w?)#.+$/i.exec(reference) ?? /^(.+\.\w+)@[A-Z]+\d+$/.exec(reference) ?? []);
    const sheets = (whole ?? book) ? await this.open(whole ?? (await files.locate(book)) ?? book) : await this.all();
    const name = book ? reference.slice(book.search(/[^\\/]*$/)) : reference;
    const found = whole ? sheets : sheets.filter((sheet) => sheet.isCalled(name));
    if (found.length === 0) {
      const names = sheets.map(({ label }) => label.replace(/^.*?\.xls\w?#/i, ""));
      throw new InputError(
        `${flag}: there is no file or sheet "${reference}"${didYouMean(name.replace(/^.*#/, ""), names)}`,
      );
    }
    const rivals = found.filter((sheet, k) => found.findIndex(({ file }) => file === sheet.file) === k);
    if (rivals.length > 1)
      this.diagnostics.ask(
        "which-table",
        { table: flag },
        `which table of ${reference}?`,
        rivals.map((sheet) => sheet.remedyAs(flag.slice(2) as "sites")),
      );
    return found.filter(({ file }) => file === found[0].file);
  }

  private open(file: string): Promise<Sheet[]> {
    const read = async () => {
      const { sheets, notes } = await this.cache.parse(file, this.options);
      for (const note of notes) this.diagnostics.note({}, note);
      if (sheets.every(({ rows }) => rows.length === 0))
        this.diagnostics.warn({ table: displayName(file) }, "not used: it is empty");
      const tables = sheets.flatMap((data) =>
        tablesIn(new Sheet({ ...data, origin: { file, whole: data } }, this.options, this.diagnostics)),
      );
      this.sheets.push(...tables);
      return tables;
    };
    const key = this.cache.files.identify(file);
    if (!this.opened.has(key)) this.opened.set(key, read());
    return this.opened.get(key) as Promise<Sheet[]>;
  }
}
