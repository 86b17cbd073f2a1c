import * as v from "valibot";
import * as schema from "../validation/schema.js";
import type { Matrix, Vector } from "../vectors.js";

/** An amount sent from a site to a customer, both counted from 0. */
export interface Flow {
  readonly site: number;
  readonly customer: number;
  readonly amount: number;
  /** The site's and the customer's name, if the model has names. */
  readonly from?: string;
  readonly to?: string;
}

/** An amount of a product on a network's lane, both counted from 0. */
export interface Shipment {
  readonly lane: number;
  readonly product: number;
  readonly amount: number;
  /** The names of the lane's ends and of the product, if the model has names. */
  readonly from?: string;
  readonly to?: string;
  readonly productName?: string;
}

/** An amount of a customer's demand that is left unserved. */
export interface Unmet {
  readonly customer: number;
  readonly amount: number;
  /** The customer's name, if the model has names. */
  readonly name?: string;
  /** In a network. */
  readonly product?: number;
  readonly productName?: string;
}

export interface Solution {
  /** x, in the model's order. */
  readonly values: Vector;
  /** The names of `values`, if the model has names. */
  readonly names?: readonly string[];
  /** `facility-location`: the lanes in use. */
  readonly flows?: readonly Flow[];
  /** `network`: what each lane in use carries. */
  readonly shipments?: readonly Shipment[];
  /** Both, with `unmetCost`: the demand that is not served. */
  readonly unmet?: readonly Unmet[];
  /** `fixed-charge`: y. */
  readonly levels?: Vector;
  /** `investment-program`: y by period and resource. */
  readonly resources?: Matrix;
}

const name = v.optional(v.string());
const flow = v.strictObject({
  site: schema.index,
  customer: schema.index,
  amount: schema.number,
  from: name,
  to: name,
});
const solutionSchema = v.strictObject({
  values: schema.vector,
  names: schema.labels,
  flows: v.optional(v.array(flow)),
  shipments: v.optional(
    v.array(
      v.strictObject({
        lane: schema.index,
        product: schema.index,
        amount: schema.number,
        from: name,
        to: name,
        productName: name,
      }),
    ),
  ),
  unmet: v.optional(
    v.array(
      v.strictObject({
        customer: schema.index,
        amount: schema.number,
        name,
        product: v.optional(schema.index),
        productName: name,
      }),
    ),
  ),
  levels: v.optional(schema.vector),
  resources: v.optional(schema.matrix),
});

export function validateSolution(data: unknown, variables: number): Solution {
  const solution = schema.parse(solutionSchema, data, "solution");
  schema.expectLength("values", solution.values, variables, "variable");
  return solution;
}

export interface StoredSolution {
  readonly solution: Solution;
  /** The objective that the file claims. */
  readonly objective?: number;
}
