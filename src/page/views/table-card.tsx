// One table as it was read, with a menu for its part and one for each column's role.

import { useEffect, useRef } from "preact/hooks";
import { hasFlag, prefixOf, withFlag } from "../flags.js";
import { formatNumber, roleLabel, tableLabel } from "../labels.js";
import type { Flag } from "../protocol.js";
import { addFlags, flags, read, reading, setFlags } from "../state.js";
import type { Outcome } from "../worker/tasks.js";
import { Remarks } from "./remarks.js";

type Table = Outcome<"read">["tables"][0];
type Column = Table["columns"][0];

const SHOWN_ROWS = 5;
/** Of a matrix, whose columns are all alike. */
const MATRIX_COLUMNS = 12;

/** By the flags that say so. */
const PARTS: Record<string, string> = {
  sites: "Sites, or people",
  customers: "Customers, or tasks",
  "sites customers": "Sites and customers",
  costs: "Lanes, or other pairs",
  projects: "Projects",
  ignore: "Not used",
};
/** The usual roles of each part come first in a menu. */
const USUAL: Record<string, string> = {
  sites: "site name capacity fixed-cost unit-cost minimum-throughput tier size open must-open x y latitude longitude",
  customers: "customer name demand unmet-cost product period x y latitude longitude",
  costs: "from to cost distance product lane-capacity mode use value",
  products: "site product capacity unit-cost",
  projects: "project value cost requires exclusive-group mandatory max-units min-units divisible",
};

export const isAbout = ({ name }: Table, text: string) => text.startsWith(`${name}: `);

function choosePart({ name }: Table, parts: string): void {
  const rest = flags.value.filter(
    ([flag, value]) => !(flag in PARTS && value === name) && !(flag === "projects" && parts === flag),
  );
  setFlags([...rest, ...parts.split(" ").map((flag): Flag => [flag, name])]);
}

const givesRole = ([flag, value]: Flag, table: Table, { header }: Column, role: string) =>
  flag === "column" && [`${role}=${header}`, `${table.name}:${role}=${header}`].includes(String(value));

/** The reader looks for the column's old roles elsewhere, or asks. Only one that it still gives to this column is ruled out. */
async function chooseRole(table: Table, column: Column, role: string): Promise<void> {
  const [{ tables = [], roles = [] } = {}, { header }] = [reading.value, column];
  const flagFor = (own: string, text: string): Flag => [
    "column",
    `${tables.length > 1 ? `${table.name}:` : ""}${own}=${text}`,
  ];
  const ignore: Flag = ["ignore", `${table.name}:${header}`];
  const isLimit = (flag: Flag) =>
    /^(budget|minimum)$/.test(flag[0]) && prefixOf(flag).replace(/( (by|in) .*)?=$/, "") === header;
  const isOld = (flag: Flag) =>
    String(flag) === String(ignore) ||
    roles.some((own) => givesRole(flag, table, column, own)) ||
    (role === "" && isLimit(flag));
  setFlags(
    withFlag(
      flags.value.filter((flag) => !isOld(flag)),
      role ? flagFor(role, header) : ignore,
    ),
  );
  const chosen = flags.value;
  await read();
  const now = reading.value?.tables
    .find(({ name }) => name === table.name)
    ?.columns.find((own) => own.header === header);
  const kept = (now?.roles ?? []).filter(
    (own) => own !== role && column.roles.includes(own) && roles.some((known) => known === own),
  );
  if (flags.value === chosen && now?.roles.includes(role) && kept.length > 0)
    addFlags(...kept.map((own) => flagFor(own, "none")));
}

function RoleMenu({ table, column }: { table: Table; column: Column }) {
  const roles: readonly string[] = reading.value?.roles ?? [];
  const usual = [...new Set(table.parts.flatMap((part) => USUAL[part]?.split(" ") ?? []))];
  // Until there is a model, the reader may not have come to this column.
  const waiting = reading.value?.outline
    ? undefined
    : roles.find((role) => flags.value.some((flag) => givesRole(flag, table, column, role)));
  const current = column.roles.join(", ") || (waiting ?? "");
  const options = (own: readonly string[]) =>
    own.map((role) => (
      <option key={role} value={role}>
        {roleLabel(role)}
      </option>
    ));
  return (
    <select
      class={current ? "used" : ""}
      aria-label={`Role of ${column.header} in ${tableLabel(table.name)}`}
      value={current}
      onChange={({ currentTarget }) => chooseRole(table, column, currentTarget.value)}
    >
      <option value="">not used</option>
      {current && !roles.includes(current) && (
        <option value={current}>{column.roles.map(roleLabel).join(" and ")}</option>
      )}
      {options(usual)}
      <optgroup label="Other roles">{options(roles.filter((role) => !usual.includes(role)))}</optgroup>
    </select>
  );
}

function Preview({ table }: { table: Table }) {
  const { columns, faulty, rowNumbers } = table;
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const cell = box.current?.querySelector<HTMLElement>("td.bad");
    if (cell) box.current?.scrollTo({ left: cell.offsetLeft - box.current.clientWidth / 2 });
  }, [faulty?.column]);
  const isMatrix = reading.value?.notes.some((text) => isAbout(table, text) && text.includes(": a matrix"));
  const shown = [...columns.keys()].filter((k) => !isMatrix || k < MATRIX_COLUMNS || k === faulty?.column);
  const rows = [...rowNumbers.keys()].filter((k) => k < SHOWN_ROWS || k === faulty?.row);
  const styleOf = (k: number, row: number) =>
    [columns[k].roles.length === 0 && "quiet", row === faulty?.row && k === faulty.column && "bad"]
      .filter(Boolean)
      .join(" ");
  return (
    <section
      class="preview"
      ref={box}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
      tabIndex={0}
      aria-label={`First rows of ${tableLabel(table.name)}, from row ${rowNumbers[0]}`}
    >
      <table>
        <thead>
          <tr>
            <th class="line" scope="col">
              row
            </th>
            {shown.map((k) => (
              <th key={k} scope="col">
                {columns[k].header === "" || (isMatrix && columns[k].roles.length > 0) ? (
                  <small>{columns[k].roles.map(roleLabel).join(" and ") || "not used"}</small>
                ) : (
                  <RoleMenu table={table} column={columns[k]} />
                )}
                {columns[k].header}
                {columns[k].scale !== 1 && <small>× {formatNumber(columns[k].scale)}</small>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row} class={row === faulty?.row ? "bad" : ""}>
              <td class="line">{rowNumbers[row]}</td>
              {shown.map((k) => (
                <td key={k} class={styleOf(k, row)}>
                  {columns[k].cells[row]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function TableCard({ table, hasRemarks }: { table: Table; hasRemarks: boolean }) {
  const { name, parts, rows, width } = table;
  const chosenParts = Object.keys(PARTS)
    .filter((flag) => hasFlag(flags.value, flag, name))
    .join(" ");
  const part =
    parts.toSorted().toReversed().join(" ") || chosenParts || (reading.value?.outline ? "ignore" : "choose its role");
  const notes = (hasRemarks && reading.value?.outline ? (reading.value?.notes ?? []) : []).filter(
    (text) => isAbout(table, text) && !/: warning: | = "|: not used$/.test(text),
  );
  return (
    <section class="card sheet">
      <div class="row">
        <h2>{tableLabel(name)}</h2>
        <span class="quiet">
          {formatNumber(rows)} rows, {formatNumber(width)} columns
        </span>
        <select
          class={parts.length > 0 ? "used" : ""}
          aria-label={`Role of the table ${tableLabel(name)}`}
          value={part}
          onChange={({ currentTarget }) => choosePart(table, currentTarget.value)}
        >
          {!(part in PARTS) && (
            <option value={part} disabled>
              {part.replace(/^./, (first) => first.toUpperCase())}
            </option>
          )}
          {Object.entries(PARTS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </div>
      {rows > 0 && <Preview table={table} />}
      {hasRemarks && <Remarks isHere={(text) => isAbout(table, text)} />}
      {notes.length > 0 && (
        <ul class="notes">
          {notes.map((text) => (
            <li key={text}>{text.slice(name.length + 2)}</li>
          ))}
        </ul>
      )}
    </section>
  );
}
