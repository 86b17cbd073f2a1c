import { describeFlag } from "../labels.js";
import { addFlags, flags, reading, step } from "../state.js";
import { Choices, FlagField, submitting } from "./parts.js";
import { Remarks, Summary } from "./remarks.js";
import { FileChooser, Files } from "./start.js";
import { isAbout, TableCard } from "./table-card.js";

const ORDER = ["projects", "sites", "products", "customers", "costs", "limits", "rules", "settings", undefined];

const ranks = new Map<string, number>();

/** What the menus cannot say. */
function MoreChoices({ roles }: { roles: readonly string[] }) {
  const meanings = [["unit-costs"], ["total-costs"], ["costs", "none"]] as const;
  return (
    <details class="card">
      <summary>Formulas, units and formats</summary>
      <form
        class="row"
        onSubmit={submitting((field) => addFlags(["column", `${field("role")}=${field("formula").trim()}`]))}
      >
        <label class="field">
          Role
          <select name="role">
            {roles.map((role) => (
              <option key={role} selected={role === "fixed-cost"}>
                {role}
              </option>
            ))}
          </select>
        </label>
        <label class="field">
          Formula of headers
          <input name="formula" required placeholder="rent + staff" />
        </label>
        <button type="submit">Use the formula</button>
      </form>
      <form
        class="row"
        onSubmit={submitting((field) => addFlags(["scale", `${field("name").trim()}=${field("factor").trim()}`]))}
      >
        <label class="field">
          Column or table
          <input name="name" required />
        </label>
        <label class="field">
          Factor
          <input name="factor" required placeholder="1000, or 1/1000" />
        </label>
        <button type="submit">Multiply</button>
      </form>
      <div class="row">
        {meanings.map((flag) => (
          <button key={flag[0]} type="button" onClick={() => addFlags(flag)}>
            {flag[0] === "costs" ? "Take the costs from the coordinates" : describeFlag(flag)}
          </button>
        ))}
      </div>
      <div class="fields">
        {["decimal", "encoding", "period"].map((name) => (
          <FlagField key={name} name={name} />
        ))}
      </div>
    </details>
  );
}

export function Check() {
  const { tables = [], notes = [], roles = [] } = reading.value ?? {};
  const isGeneral = (text: string) => !tables.some((table) => isAbout(table, text));
  // Before there is a model, the notes rest on answers that nobody has given.
  const general = (reading.value?.outline ? notes : []).filter(
    (text) => isGeneral(text) && !text.includes(": warning: "),
  );
  // Tables keep their places once people have begun to correct them.
  const rank = (own: (typeof tables)[0]) =>
    (ranks.has(own.name) ? ranks : ranks.set(own.name, ORDER.indexOf(own.parts[0]))).get(own.name) as number;
  if (flags.value.length === 0) ranks.clear();
  return (
    <>
      <Summary
        title="Check what was read"
        onNext={() => {
          step.value = "Rules";
        }}
      />
      <div class="row">
        <Files />
        <FileChooser text="Add files" style="small" />
      </div>
      <Choices />
      <Remarks isHere={isGeneral} />
      {tables
        .toSorted((left, right) => rank(left) - rank(right) || left.name.localeCompare(right.name))
        .map((table, k, all) => {
          const copies = all.slice(0, k).filter(({ name }) => name === table.name).length;
          return <TableCard key={`${table.name} ${copies}`} table={table} hasRemarks={copies === 0} />;
        })}
      {general.length > 0 && (
        <ul class="notes">
          {general.map((text) => (
            <li key={text}>{text}</li>
          ))}
        </ul>
      )}
      {tables.length > 0 && <MoreChoices roles={roles} />}
    </>
  );
}
