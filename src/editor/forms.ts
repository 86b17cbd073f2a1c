// What the web page's view needs to edit a problem, without the readers. It is no public entry.

export { counted } from "../model/naming.js";
export { LABELS, type OptionKey, withFlags } from "../options/option-table.js";
export { asName } from "../tables/problem/formula/parse.js";
export { asText } from "../tables/problem/formula/write.js";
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
export { type CellView, type ColumnView, guessesIn, type TableView } from "./view-types.js";
export {
  type Change,
  changed,
  type Edit,
  type KeptScenario,
  NO_WORK,
  type Part,
  type Work,
  type WorkFile,
} from "./work.js";
