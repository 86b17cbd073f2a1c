import { generate } from "dmethod";
import { breakEven, tradeoff } from "dmethod/study";

const model = generate("facility-location", { sites: 20, customers: 40, seed: 1 });
const { cells, winner, tied } = await tradeoff(model, { timeLimit: 0.5 });
for (const { flags, seconds, margin, work } of cells) {
  const time = margin === null ? "stopped" : `${(1000 * seconds).toFixed(1)} ± ${(1000 * margin).toFixed(1)} ms`;
  console.log(`${flags}: ${time}, ${Math.round(work)} operations`);
}
console.log(winner ? `The best setting is ${winner.flags}.` : `${tied.length} settings tie.`);

const [least, most] = (await breakEven(model)).range;
console.log(most === null ? "No break-even was found." : `The break-even is from 2^${least} to 2^${most} variants.`);
