// What the web page's worker needs to edit a problem. It is no public entry.

export { plainly } from "./messages.js";
export { openedWork, savedWork, withCell, withOtherFiles } from "./saving.js";
export { Session, type WorkView } from "./session.js";
