// What the web page's view needs to edit a problem, without the readers. It is no public entry.

export { counted } from "../../model/naming.js";
export { LABELS, type OptionKey, withFlags } from "../options.js";
export { asName } from "../problem/formula/parse.js";
export { asText } from "../problem/formula/write.js";
export { AIMS, describeOptions, KINDS, type Message, plainMessage } from "./messages.js";
export { OWN_TIER } from "./roles.js";
export {
  amountFor,
  flagFor,
  idOf,
  isShare,
  labelOf,
  type RuleField,
  sameRules,
  textFor,
  valueIn,
  withAmount,
} from "./rule-fields.js";
export type { CellView, ColumnView, TableView } from "./table-views.js";
export {
  type Change,
  changed,
  type Edit,
  guessesIn,
  type KeptScenario,
  NO_WORK,
  type Part,
  type Work,
  type WorkFile,
} from "./work.js";
