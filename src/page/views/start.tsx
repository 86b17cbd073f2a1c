import type { Work } from "#forms";
import { begin, download, mayDiscard, receive, removeFile, takeFiles } from "../files.js";
import { ask, carried } from "../solver.js";
import { showFailure, work } from "../state.js";
import { Card, Chip, Icon, type IconName, submitting } from "./parts.js";

/** By their names in `instances`. */
const EXAMPLES: Record<string, [icon: IconName, title: string, text: string, more?: Partial<Work>]> = {
  bakery: ["sites", "Bakeries", "Which sites serve the shops at least cost?"],
  dairy: ["network", "A dairy’s network", "Plants, depots and two products"],
  "projects.csv": ["projects", "Projects", "The best set for one budget", { answers: { budget: 500 } }],
  "towns.csv": [
    "reach",
    "Clinics",
    "The fewest that reach all towns",
    { rules: { objective: "fewest-sites", within: 6 } },
  ],
  team: ["people", "A team", "Who does which task?"],
};
const TEMPLATES = ["sites", "network", "projects"] as const;

function tryExample(name: string, more?: Partial<Work>): void {
  if (mayDiscard()) begin(name.replace(/\..*/, ""), JSON.parse(carried("examples"))[name], more);
}

function addPasted(name: string, cells: string): void {
  const { length } = work.value.files;
  const stem = name.trim().replace(/[^\p{L}\p{N} _-]/gu, "_") || `pasted${length > 0 ? `-${length + 1}` : ""}`;
  receive([{ name: `${stem}.tsv`, content: cells }]).catch(showFailure);
}

export const FileChooser = ({ text, style }: { text: string; style: string }) => (
  <label class={`button ${style}`}>
    {text}
    <input
      type="file"
      multiple
      onChange={({ currentTarget }) =>
        takeFiles(currentTarget.files).then(() => {
          currentTarget.value = "";
        })
      }
    />
  </label>
);

export const Files = () => (
  <ul class="chips" aria-label="Your files">
    {work.value.files.map((file) => (
      <Chip key={file.name} text={file.name} onRemove={() => removeFile(file.name)} />
    ))}
  </ul>
);

export const Start = () => (
  <>
    <div class="hero">
      <h1>From your spreadsheet to the best plan, proven</h1>
      <p>
        Which sites to open, which projects to fund, who does what. It all runs in this page, which cannot connect to
        anything.
      </p>
    </div>
    <div class="drop">
      <Icon name="upload" />
      <h2>Drop your files here</h2>
      <p>An Excel workbook, several CSV files, the work that you saved here, or a model in JSON, MPS or LP</p>
      <FileChooser text="Choose files" style="primary" />
      {work.value.files.length > 0 && <Files />}
    </div>
    <h2>Or try an example</h2>
    <div class="tiles">
      {Object.entries(EXAMPLES).map(([name, [icon, title, text, more]]) => (
        <button key={name} type="button" class="tile" onClick={() => tryExample(name, more)}>
          <Icon name={icon} />
          <strong>{title}</strong>
          <span>{text}</span>
        </button>
      ))}
    </div>
    <div class="pair">
      <Card title="Paste cells">
        <form onSubmit={submitting((field) => addPasted(field("name"), field("cells")))}>
          <textarea
            name="cells"
            aria-label="Cells"
            required
            rows={4}
            wrap="off"
            placeholder="Paste a table with its headers"
          />
          <div class="row">
            <input name="name" aria-label="Name of the table" placeholder="Its name, such as sites" />
            <button type="submit">Add the table</button>
          </div>
        </form>
      </Card>
      <Card title="Start from a template">
        <p class="quiet">
          A small workbook that solves as it is, with a sheet that explains each column. Put in your own data, and drop
          it here.
        </p>
        <div class="row">
          {TEMPLATES.map((name) => (
            <button key={name} type="button" onClick={() => download(`${name}.xlsx`, () => ask("template", name))}>
              <Icon name="download" /> {name}.xlsx
            </button>
          ))}
        </div>
      </Card>
    </div>
  </>
);
