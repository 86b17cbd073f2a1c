import { download, saveWork } from "../files.js";
import { ENDING } from "../protocol.js";
import { ask } from "../solver.js";
import { isStale, plan } from "../solving.js";
import { name } from "../state.js";
import { Card, Command, Icon, Message } from "./parts.js";

const Tile = ({ file, title, text, onClick }: { file: string; title: string; text: string; onClick(): void }) => (
  <button type="button" class="tile" onClick={onClick}>
    <Icon name="download" />
    <strong>{title}</strong>
    <span>{text}</span>
    <code>{file}</code>
  </button>
);

export function TakeAway() {
  if (!plan.value) return null;
  const { input, result, command } = plan.value;
  return (
    <>
      <div class="hero">
        <h1>Take the plan away</h1>
      </div>
      {isStale.value && (
        <Message kind="caution">
          The plan and the report are outdated. The files or the rules have changed since they were made.
        </Message>
      )}
      <div class="tiles">
        {result.solution && (
          <Tile
            file="plan.xlsx"
            title="The plan as a workbook"
            text="Its choices, its totals and the rules behind it"
            onClick={() => download("plan.xlsx", () => ask("workbook", { input, result }))}
          />
        )}
        <Tile
          file="report.html"
          title="The report"
          text="One page to forward or to print"
          onClick={() => download("report.html", () => ask("report", { input, result }))}
        />
        <Tile
          file={name.value + ENDING}
          title="Your work"
          text="The data, the choices, the rules and the scenarios, to drop here next time"
          onClick={saveWork}
        />
      </div>
      <Card title="The same from a terminal">
        <p class="quiet">
          Save your work, and run this in its folder.
          {result.limit === "interrupt" && " You stopped this solve; the command goes on until its plan is proven."}
        </p>
        <Command text={command} />
      </Card>
    </>
  );
}
