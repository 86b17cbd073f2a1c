import { download, save } from "../files.js";
import { ask } from "../solver.js";
import { isStale, plan, solvedOf } from "../state.js";
import { Card, Command, Icon, Message } from "./parts.js";

export function TakeAway() {
  const own = plan.value;
  if (!own) return null;
  const [solved, { files }, { solution, limit }] = [solvedOf(own, ""), own.input, own.result];
  const downloads = [
    ...(solution
      ? [
          [
            "plan.xlsx",
            "The plan as a workbook",
            "Its choices, costs and flows, a sheet for each",
            () => ask("workbook", solved),
          ] as const,
        ]
      : []),
    ["report.html", "The report", "One page to forward or to print", () => ask("report", solved)] as const,
    [
      "model.xlsx",
      "The model as it was read",
      "Your data and rules in one tidy workbook, to drop here next time",
      () => ask("modelWorkbook", own.input),
    ] as const,
  ];
  return (
    <>
      <div class="hero">
        <h1>Take the plan away</h1>
      </div>
      {isStale.value && (
        <Message kind="caution">These are of the last plan. The files or the rules have changed since.</Message>
      )}
      <div class="tiles">
        {downloads.map(([name, title, text, make]) => (
          <button key={name} type="button" class="tile" onClick={() => download(name, make)}>
            <Icon name="download" />
            <strong>{title}</strong>
            <span>{text}</span>
            <code>{name}</code>
          </button>
        ))}
      </div>
      <Card title="The same from a terminal">
        <p class="quiet">
          {files.length > 1
            ? "Put these files, and no others, in a folder called “tables”, and run this beside it."
            : "Run this in the folder of your file."}
          {limit === "interrupt" && " You stopped this solve; the command goes on until its plan is proven."}
        </p>
        <Command text={own.command} />
        <div class="row">
          {files.map(({ id, name, content }) => (
            <button key={id} type="button" class="small" onClick={() => save(name, content)}>
              <Icon name="download" /> {name}
            </button>
          ))}
        </div>
      </Card>
    </>
  );
}
