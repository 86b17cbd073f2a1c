import { render } from "preact";
import { takeFiles } from "./files.js";
import { isUnsaved } from "./state.js";
import { App } from "./views/app.js";
import "./style.css";

// Files may be dropped anywhere. A browser would otherwise open them in place of the page.
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  document.body.classList.remove("dragging");
  void takeFiles(event.dataTransfer.files);
});
addEventListener("beforeunload", (event) => isUnsaved.value && event.preventDefault());

render(<App />, document.getElementById("app") as HTMLElement);
