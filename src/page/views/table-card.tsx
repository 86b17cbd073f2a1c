// One table as it was read, with a menu for its part and one for each column's role.

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { type CellView, type ColumnView, counted, guessesIn, type Message, type Part, type TableView } from "#forms";
import { correctCell } from "../files.js";
import { formatNumber, PARTS, tableLabel } from "../labels.js";
import { confirmed, view } from "../state.js";
import { Icon, Options, whenLeft } from "./parts.js";
import { Remarks } from "./remarks.js";
import { editOf, Gaps, LaneMenus, TableTools } from "./table-tools.js";

const FIRST_ROWS = 5;

const openGuesses = (table: TableView) => guessesIn(table).filter(({ key }) => !confirmed.value.includes(key));

function confirm(guesses: readonly { key: string }[]): void {
  confirmed.value = [...confirmed.value, ...guesses.map(({ key }) => key)];
}

function Heading({ table, column }: { table: TableView; column: ColumnView }) {
  const { header, role, use, spec } = column;
  const guesses = openGuesses(table).filter((own) => header !== "" && own.header === header);
  const [isUsed, name] = [(role ?? use) !== undefined, `${header} in ${tableLabel(table.source)}`];
  const hasMenu = header !== "" && table.part !== "matrix" && Object.keys(table.roles).length > 0;
  return (
    <th scope="col" class={isUsed ? "" : "unused"}>
      {hasMenu ? (
        <select
          class={guesses.length > 0 ? "guess" : isUsed ? "used" : ""}
          aria-label={`Role of ${name}`}
          value={role ?? use ?? ""}
          onChange={({ currentTarget }) => editOf(table)({ type: "role", header, role: currentTarget.value })}
        >
          <Options options={{ "": "not used", ...table.roles }} chosen={role ?? use} />
        </select>
      ) : (
        <small>{use ?? "not used"}</small>
      )}
      {header}
      {spec?.scale !== undefined && ` × ${formatNumber(spec.scale)}`}
      {guesses.length > 0 && (
        <div>
          <button
            type="button"
            class="confirm"
            aria-label={`A guess: confirm ${name}`}
            onClick={() => confirm(guesses)}
          >
            A guess: confirm
          </button>
        </div>
      )}
    </th>
  );
}

function Cell(own: { file: string; cell: CellView; label: string; isUsed: boolean; isEdited: boolean }) {
  const { text, isBad, at } = own.cell;
  return (
    <td class={isBad ? "bad" : own.isUsed ? "" : "unused"}>
      {at && (isBad || own.isEdited) ? (
        <input
          key={text}
          aria-label={own.label}
          aria-invalid={isBad}
          defaultValue={text}
          {...whenLeft((typed) => typed !== text && correctCell(own.file, at, typed.trim()))}
        />
      ) : (
        text
      )}
    </td>
  );
}

function Preview({ table, isEdited }: { table: TableView; isEdited: boolean }) {
  const [{ columns, file }, box] = [table, useRef<HTMLDivElement>(null)];
  useEffect(() => {
    const cell = box.current?.querySelector<HTMLElement>("td.bad");
    if (cell) box.current?.scrollTo({ left: cell.offsetLeft - box.current.clientWidth / 2 });
  }, [table.badCells > 0]);
  const first = table.rows.filter(({ isKept }) => isKept).slice(0, FIRST_ROWS);
  const rows = table.rows.filter((row) => isEdited || first.includes(row) || row.cells.some(({ isBad }) => isBad));
  return (
    <section
      class="preview"
      ref={box}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
      tabIndex={0}
      aria-label={`First rows of ${tableLabel(table.source)}${table.id.replace(/^.*@/, " ").trimEnd()}`}
    >
      <table>
        <thead>
          <tr>
            <th class="line" scope="col">
              row
            </th>
            {columns.map((column, k) => (
              <Heading key={k} table={table} column={column} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={table.rows.indexOf(row)} class={row.cells.some(({ isBad }) => isBad) ? "bad" : ""}>
              <td class="line">{row.number}</td>
              {row.cells.map((cell, k) => (
                <Cell
                  key={k}
                  {...{ file, cell, isEdited }}
                  label={`${columns[k].header}, row ${row.number}`}
                  isUsed={row.isKept && (columns[k].role ?? columns[k].use) !== undefined}
                />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function TableCard({ table, messages }: { table: TableView; messages: readonly Message[] }) {
  const { source, part, size, width, kept, badCells } = table;
  const [isEdited, guesses] = [useSignal(false), openGuesses(table)];
  const isEditable = table.rows[0]?.cells.some(({ at }) => at);
  const unused = table.columns.filter(({ role, use }) => (role ?? use) === undefined).map(({ header }) => header);
  return (
    <section class="card sheet">
      <div class="row">
        <h2>{tableLabel(source)}</h2>
        <span class="quiet">
          {kept < size && `${formatNumber(kept)} of `}
          {counted(size, "row")}, {counted(width, "column")}
        </span>
        <select
          class={guesses.some(({ header }) => header === "") ? "guess" : part === "none" ? "" : "used"}
          aria-label={`Role of the table ${tableLabel(source)}`}
          value={part}
          onChange={({ currentTarget }) => editOf(table)({ type: "part", part: currentTarget.value as Part })}
        >
          <Options options={PARTS[String(view.value?.kind)] ?? {}} chosen={part} />
        </select>
        {guesses.length > 0 && (
          <button type="button" class="small" onClick={() => confirm(guesses)}>
            <Icon name="done" /> Confirm {guesses.length === 1 ? "the guess" : `all ${guesses.length} guesses`}
          </button>
        )}
      </div>
      <LaneMenus table={table} />
      {size > 0 && <Preview table={table} isEdited={isEdited.value} />}
      <div class="row below">
        <small>
          {badCells > 0 && <strong class="bad">{counted(badCells, "marked cell")} should have a number. </strong>}
          {part !== "none" &&
            unused.length > 0 &&
            `Not used: ${unused.slice(0, 20).join(", ")}${unused.length > 20 ? " and more" : ""}.`}
        </small>
        {(isEditable || table.rows.length > FIRST_ROWS) && (
          <button
            type="button"
            class="small"
            onClick={() => {
              isEdited.value = !isEdited.value;
            }}
          >
            {isEdited.value ? "Show the first rows" : isEditable ? "Correct cells" : "Show more rows"}
          </button>
        )}
      </div>
      <Remarks messages={messages} />
      <Gaps table={table} />
      {part !== "none" && <TableTools table={table} />}
    </section>
  );
}
