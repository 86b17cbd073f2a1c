// What a table's menus cannot say: the ends of its lanes, empty cells, filters and formulas.

import { amountFor, asName, asText, type Edit, OWN_TIER, type TableView } from "#forms";
import { formatNumber, tableLabel } from "../labels.js";
import { change, isOfTasks, view } from "../state.js";
import { TextField } from "./fields.js";
import { asOptions, Chip, Form, Menu, Pick, Typed } from "./parts.js";

type OfAnyTable<Own> = Own extends Edit ? Omit<Own, "table"> : never;

export const editOf =
  ({ id }: TableView) =>
  (edit: OfAnyTable<Edit>) =>
    change({ edit: { ...edit, table: id } });

const HELD = ["cost", "distance", "capacity", "value", "use", "charge"];
const GAPS = [
  [0, "0"],
  ["unlimited", "No limit"],
  ["skip", "Leave the row out"],
] as const;
const COMPARISONS = { "=": "is", "<>": "is not", ">=": "is at least", "<=": "is at most", contains: "contains" };

export function LaneMenus({ table }: { table: TableView }) {
  const [{ lanes, roles, part }, edit] = [table, editOf(table)];
  if (!lanes) return null;
  const tables = view.value?.tables ?? [];
  const tiers = tables.flatMap((own) => own.tiers);
  const hasTiers = !isOfTasks.value && (tiers.length > 1 || tables.filter((own) => own.lanes).length > 1);
  const ends = isOfTasks.value ? { from: "People", to: "Tasks" } : { from: "Where lanes start", to: "Where lanes end" };
  return (
    <div class="row menus">
      {part === "matrix" && (
        <>
          <Menu
            label="Its cells hold"
            value={lanes.holds ?? "which pairs there are"}
            options={Object.fromEntries(HELD.filter((role) => role in roles).map((role) => [role, roles[role]]))}
            onChoose={(holds) => edit({ type: "lanes", holds })}
          />
          <Menu
            label="Its rows are"
            value={String(lanes.rowsAre)}
            options={ends}
            onChoose={(rowsAre) => edit({ type: "lanes", rowsAre: rowsAre as "from" | "to" })}
          />
        </>
      )}
      {hasTiers && (
        <>
          <Menu
            label="Its lanes start at"
            value={lanes.from ?? "the places that it names"}
            options={{ ...asOptions(tiers), [OWN_TIER]: "suppliers that only this table names" }}
            onChoose={(from) => edit({ type: "lanes", from })}
          />
          <Menu
            label="Its lanes end at"
            value={lanes.to ?? "the places that it names"}
            options={asOptions([...tiers, "customers"])}
            onChoose={(to) => edit({ type: "lanes", to })}
          />
        </>
      )}
    </div>
  );
}

export const Gaps = ({ table }: { table: TableView }) => (
  <>
    {table.columns
      .filter(({ hasGaps }) => hasGaps)
      .map(({ header }) => (
        <div key={header} class="message question">
          <p>What does an empty cell under “{header}” mean?</p>
          {GAPS.map(([empty, text]) => (
            <button key={text} type="button" onClick={() => editOf(table)({ type: "column", header, spec: { empty } })}>
              {text}
            </button>
          ))}
        </div>
      ))}
  </>
);

const numberIn = (text: string) => amountFor({ key: "set" }, text);

function conditionFor(header: string, sign: string, typed: string): string {
  if (sign === "contains") return `contains(${asName(header)}, ${asText(typed)})`;
  const isNumber = sign === ">=" || sign === "<=" || String(Number(typed)) === typed;
  return `${asName(header)} ${sign} ${isNumber ? numberIn(typed) : asText(typed)}`;
}

function describeSpec({ header, spec = {} }: TableView["columns"][0]): string {
  const { empty, scale, words = {} } = spec;
  return [
    ...(empty === undefined ? [] : [`empty is ${GAPS.find(([own]) => own === empty)?.[1].toLowerCase() ?? empty}`]),
    ...(scale === undefined ? [] : [`times ${formatNumber(scale)}`]),
    ...Object.entries(words).map(([word, value]) => `“${word}” is ${value}`),
  ]
    .join(", ")
    .replace(/^./, (first) => `${header}: ${first}`);
}

export function TableTools({ table }: { table: TableView }) {
  const [{ columns, formulas, roles, where, part }, edit] = [table, editOf(table)];
  const headers = asOptions(columns.map(({ header }) => header).filter(Boolean));
  const computed = columns.filter(({ spec }) => spec?.formula !== undefined);
  const filter = (text: string) => edit({ type: "table", fields: { where: text || undefined } });
  const compute = (header: string, formula: string) =>
    edit({ type: "column", header, spec: formula ? { formula } : undefined });
  const [first = "a", second = "b"] = columns
    .filter((_, k) => /^[\d.,]+$/.test(table.rows[0]?.cells[k].text))
    .map(({ header }) => asName(header));
  const treated = columns.filter((column) => describeSpec(column) && !computed.includes(column));
  return (
    <>
      <div class="fields formulas">
        {where !== undefined && <TextField label="Only the rows where" text={where} onCommit={filter} />}
        {computed.map(({ header, spec }) => (
          <TextField
            key={header}
            label={`Formula of the column “${header}”`}
            text={String(spec?.formula)}
            onCommit={(formula) => compute(header, formula)}
          />
        ))}
        {Object.entries(formulas).map(([role, text]) => (
          <TextField
            key={role}
            label={`Formula for “${roles[role]}”`}
            text={text}
            onCommit={(formula) => edit({ type: "formula", role, formula })}
          />
        ))}
      </div>
      {treated.length > 0 && (
        <ul class="chips" aria-label={`How cells of ${tableLabel(table.source)} are read`}>
          {treated.map((column) => (
            <Chip key={column.header} text={describeSpec(column)} onRemove={() => compute(column.header, "")} />
          ))}
        </ul>
      )}
      {part !== "matrix" && (
        <details class="table-tools">
          <summary>Filter the rows, or compute a column</summary>
          <Form
            button="Filter"
            action={(field) => {
              const own = conditionFor(field("column"), field("sign"), field("value"));
              filter(where === undefined ? own : `${/\bor\b/i.test(where) ? `(${where})` : where} and ${own}`);
            }}
          >
            <Pick label="Keep the rows where" name="column" options={headers} />
            <Pick label="Comparison" name="sign" options={COMPARISONS} />
            <Typed label="Value" name="value" />
          </Form>
          <Form
            button="Compute"
            action={(field) => {
              if (Object.keys(headers).some((own) => own.toLowerCase() === field("name").toLowerCase()))
                throw new Error(`There is a column “${field("name")}” already. Give the new one another name.`);
              compute(field("name"), field("formula").replace(/^=/, ""));
            }}
          >
            <Typed label="New column" name="name" />
            <Typed label="Its formula" name="formula" example={`${first} + 12 * ${second}`} />
          </Form>
          <p class="quiet">
            A formula has headers, numbers, + − * / and brackets, and such functions as min(a, b), round(a) and
            if(Region = 'North', a, b). Give the new column its role in the menu above it.
          </p>
          <Form
            button="Use this meaning"
            action={(field) => {
              const { words } = columns.find(({ header }) => header === field("column"))?.spec ?? {};
              const spec = { words: { ...words, [field("word")]: numberIn(field("number")) } };
              edit({ type: "column", header: field("column"), spec });
            }}
          >
            <Pick label="In the column" name="column" options={headers} />
            <Typed label="The word" name="word" example="High" />
            <Typed label="Stands for" name="number" example="3" />
          </Form>
        </details>
      )}
    </>
  );
}
