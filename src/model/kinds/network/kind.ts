import { at } from "../../errors.js";
import type { Kind } from "../kind.js";
import { siteNames } from "../site-model.js";
import { mostCirculation } from "./arcs.js";
import { auditNetwork } from "./audit.js";
import { formulate, prepare } from "./formulate.js";
import { generator } from "./generate.js";
import { fromColumns, toColumns, toLinear } from "./linear-form.js";
import type { NetworkModel } from "./model.js";
import { sitesOfTier } from "./tiers.js";
import { parseNetwork } from "./validate.js";

function validate(data: unknown): NetworkModel {
  const model = parseNetwork(data);
  for (const [k, { tier }] of model.count?.entries() ?? []) at(`count[${k}]`, () => sitesOfTier(model, tier));
  mostCirculation(model);
  return model;
}

export const network: Kind<NetworkModel> = {
  validate,
  variableNames: siteNames,
  prepare,
  formulate,
  audit: auditNetwork,
  toLinear,
  toColumns,
  fromColumns,
  generator,
};
