import { once } from "node:events";
import { connect, createServer } from "node:net";

/**
 * A relay to a loopback port that can be made to fail. When "dead" it drops every connection, like a killed server.
 * When "silent" it holds them and passes nothing on, like a cut cable.
 */
export async function startRelay(port) {
  const clients = new Set();
  let state = "working";
  let accepted = 0;
  let planned;

  function become(next) {
    state = next;
    if (next !== "silent") for (const client of clients) client.destroy();
  }

  const server = createServer((client) => {
    if (++accepted === planned?.connection) become(planned.failure);
    if (state === "dead") return client.destroy();
    const upstream = connect(port, "127.0.0.1");
    clients.add(client.on("close", () => clients.delete(client)));
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      from.on("data", (bytes) => state === "working" && to.write(bytes));
      from.on("error", () => to.destroy()).on("close", () => to.destroy());
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  return {
    url: `redis://127.0.0.1:${server.address().port}`,
    clients,
    become,
    hasFailed: () => state !== "working",
    /** Fails just as the connection with this number, counted from 1, arrives. */
    failAt(connection, failure) {
      planned = { connection, failure };
    },
    stop() {
      become("dead");
      server.close();
    },
  };
}
