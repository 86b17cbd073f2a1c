// The customers, with what each needs of each product.

import { InputError } from "../../../model/errors.js";
import { listOf, sum, withoutNoise } from "../../../model/vectors.js";
import type { CustomersSpec, PlacesProblem } from "../../problem/schema.js";
import type { Context } from "../context.js";
import { Entities } from "../entities.js";
import { type Places, placesOf } from "./places.js";
import { Products } from "./products.js";

export interface Customers extends Places {
  /** None for the one customer that stands for a total. */
  readonly entities?: Entities;
  readonly products: Products;
  /** By customer and product. */
  readonly demand: number[][];
  readonly minDemand?: number[][];
  readonly margin?: number[][];
  readonly unmetCost?: (number | null)[][];
  /** By customer, over all products. */
  readonly wholeDemand: readonly number[];
  /** Some customer has several rows or products, which only a network can hold apart. */
  readonly hasSeveralProducts: boolean;
}

/** Takes whatever the last tier delivers. */
export const totalCustomer = (most: number): Customers => ({
  names: ["Total"],
  onGlobe: false,
  products: new Products(false),
  demand: [[most]],
  wholeDemand: [most],
  hasSeveralProducts: false,
});

/** `field` is where the problem has them. Beside a table of products, a customer without a product's column asks for each. */
export function readCustomers(
  spec: CustomersSpec,
  field: string,
  noun: string,
  listed: PlacesProblem["products"],
  { tables }: Context,
): Customers {
  const entities = new Entities(field, spec, tables, {
    noun,
    apart: spec.product,
    repeats: spec.sum ? "records" : undefined,
  });
  const { records, entityOf } = entities;
  const catalogue = listed && new Entities("products", { ...listed, distinct: true }, tables, { noun: "product" });
  const products = new Products(spec.product !== undefined || catalogue !== undefined, catalogue);
  const asked = entities
    .texts("product", spec.product)
    ?.map((id, k) => products.add(id || records.fail(records.rows[k], "the product has no name")));
  const each = asked || !catalogue ? [0] : catalogue.ids.map((id) => products.add(id));
  const { scope, moveTo, isUsed } = products.bind(entities.scope());
  const roleOf = (role: "minDemand" | "margin" | "unmetCost", range: "amount" | "any" | "endless") =>
    spec[role] === undefined ? undefined : scope.number(`${field}.${role}`, spec[role], range);
  const wanted = scope.number(`${field}.demand`, spec.demand, "amount");
  if (each.length > 1 && !isUsed())
    throw new InputError(
      `${field}.product: there are several products; name their column here, or let the demand depend on the product`,
    );
  const [least, earning, penalty] = [
    roleOf("minDemand", "amount"),
    roleOf("margin", "any"),
    roleOf("unmetCost", "endless"),
  ];
  const byProduct = <T>(usual: T) => entities.ids.map(() => listOf(products.count, () => usual));
  const [demand, minDemand, margin, unmetCost] = [
    byProduct(0),
    least && byProduct(0),
    earning && byProduct(0),
    penalty && byProduct<number | null>(null),
  ];
  const firstRow = byProduct(-1);
  for (const [k, row] of records.rows.entries()) {
    for (const product of asked ? [asked[k]] : each) {
      if (product === undefined) continue;
      const [customer, earlier] = [entityOf[k], firstRow[entityOf[k]][product]];
      scope.at(row);
      moveTo(product);
      const add = (amounts: number[][], amount: number) => {
        amounts[customer][product] = earlier < 0 ? amount : withoutNoise(amounts[customer][product] + amount);
      };
      const agree = <T>(values: T[][], value: T, what: string) => {
        if (earlier >= 0 && value !== values[customer][product])
          records.fail(
            row,
            `its ${what} differs from that in row ${records.numberOf(earlier)}, so they cannot be summed`,
          );
        values[customer][product] = value;
      };
      add(demand, wanted());
      if (least && least() > wanted())
        records.fail(row, `the least demand, ${least()}, is above the most, ${wanted()}`);
      if (least && minDemand) add(minDemand, least());
      if (earning && margin) agree(margin, earning(), "margin");
      if (penalty && unmetCost) agree(unmetCost, penalty() < Infinity ? penalty() : null, "cost of unmet demand");
      firstRow[customer][product] = row;
    }
  }
  const hasSeveralProducts = products.count > 1 && (!asked || entities.ids.length < records.rows.length);
  return {
    ...placesOf(entities, spec),
    entities,
    products,
    demand,
    minDemand,
    margin,
    unmetCost,
    wholeDemand: demand.map(sum),
    hasSeveralProducts,
  };
}
