import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";

/** A loopback port that was free a moment ago. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A redis-server of our own on loopback, with nothing on disk. */
export async function startRedis(password, ...settings) {
  const port = await freePort();
  const flags = ["--bind", "127.0.0.1", "--port", port, "--save", "", ...(password ? ["--requirepass", password] : [])];
  const server = spawn("redis-server", [...flags, ...settings].map(String), { stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(server, "exit");
  await new Promise((resolve, reject) => {
    server.stdout.on("data", (text) => String(text).includes("Ready to accept") && resolve());
    exited.then(() => reject(new Error("redis-server did not start")), reject);
  });
  const stop = () => {
    server.kill("SIGKILL");
    return exited;
  };
  return { port, url: `redis://${password ? `:${password}@` : ""}127.0.0.1:${port}`, stop };
}
