import { Command } from "commander";
import { interruptibly, warn } from "./terminal.js";

async function run(url: string): Promise<void> {
  const { serveCluster } = await import("../cluster/index.js");
  await interruptibly((signal) => serveCluster(url, { signal, onNote: warn }));
}

export const workerCommand = new Command("worker")
  .description("lend one core to the solves of a cluster, until interrupted")
  .argument("<url>", "redis://[user:password@]host[:port][/db], or rediss:// for TLS")
  .action(run);
