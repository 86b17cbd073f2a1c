// A process's connections to Redis. A solve must end even if Redis dies or falls silent, so no command is awaited without a time limit.
// A server that could not carry a solve is refused at the start, and no message ever repeats a password.

import { isIP } from "node:net";
import { InputError, messageOf } from "../model/errors.js";
import type { Connection, ConnectionOptions } from "./connection.js";
import { briefKey, channelOf, type Message, PREFIX, parseMessage } from "./protocol.js";

const CONNECT_TIMEOUT = 3000;
const LONG_SECRET = 10;

type BullMq = typeof import("bullmq");

async function loadPeers() {
  try {
    const [bullmq, { Connection }] = await Promise.all([import("bullmq"), import("./connection.js")]);
    return { bullmq, Connection };
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.endsWith("MODULE_NOT_FOUND")) throw error;
    throw new InputError("a cluster needs two optional packages: npm install bullmq ioredis");
  }
}

/** No message repeats the URL, which may hold a password. */
function parseUrl(text: string): ConnectionOptions & { db: number } {
  try {
    const url = new URL(text);
    if (!/^rediss?:$/.test(url.protocol) || !url.hostname || !/^\/?\d*$/.test(url.pathname) || url.hash || url.search)
      throw new Error();
    const host = url.hostname.replace(/^\[|\]$/g, "");
    return {
      host,
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || undefined,
      // Hosted services route by the server name, which may not be an address.
      ...(url.protocol === "rediss:" && { tls: isIP(host) ? {} : { servername: host } }),
    };
  } catch {
    throw new InputError(
      "the cluster's URL must look like redis://[user:password@]host[:port][/db], with special characters percent-encoded",
    );
  }
}

/** Rejects if the promise takes longer. Commands wait for ever while Redis is away. */
export function within<T>(milliseconds: number, promise: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${milliseconds / 1000} s`)), milliseconds);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** One process's connections to Redis: one for commands, one for the news channel. They reconnect by themselves. */
export class RedisLink {
  readonly address: string;
  private complainedAt = -Infinity;

  static async open(url: string, onNote?: (note: string) => void): Promise<RedisLink> {
    const options = parseUrl(url);
    const { bullmq, Connection } = await loadPeers();
    const connect = () =>
      new Connection({
        ...options,
        lazyConnect: true,
        maxRetriesPerRequest: null,
        disconnectTimeout: 100,
        enableReadyCheck: false,
        disableClientInfo: true,
      });
    const link = new RedisLink(bullmq, connect(), connect(), options, onNote);
    try {
      await within(CONNECT_TIMEOUT, link.connect());
      return link;
    } catch (error) {
      link.close();
      throw new InputError(`cannot use Redis at ${link.address}: ${link.describe(error)}`);
    }
  }

  private constructor(
    readonly bullmq: BullMq,
    readonly redis: Connection,
    private readonly subscriber: Connection,
    private readonly options: ConnectionOptions & { db: number },
    private readonly onNote?: (note: string) => void,
  ) {
    this.address = `${options.host}:${options.port}`;
  }

  /** Notes trouble that the solve survives, at most every few seconds. */
  readonly complain = (error: unknown): void => {
    if (performance.now() < this.complainedAt + 5000) return;
    this.complainedAt = performance.now();
    this.onNote?.(`Redis at ${this.address}: ${this.describe(error)}`);
  };

  listen(listener: (message: Message) => void): void {
    this.subscriber.on("message", (_, text) => {
      const message = parseMessage(text);
      if (message) listener(message);
    });
  }

  /** News that cannot be sent now is dropped, not queued, and nobody waits for Redis to confirm it. */
  announce(message: Message): void {
    if (this.redis.status === "ready")
      this.redis.publish(channelOf(this.options.db), JSON.stringify(message)).catch(this.complain);
  }

  /** Removes the keys of every solve without a setup. A setup expires soon after its coordinator dies. */
  async sweep(): Promise<void> {
    for await (const keys of this.redis.scanStream({ match: `${PREFIX}:*`, count: 1000 })) {
      for (const key of keys as string[]) {
        if (!(await this.redis.exists(briefKey(key.split(":")[1])))) await this.redis.unlink(key);
      }
    }
  }

  close(): void {
    this.complainedAt = Infinity;
    this.redis.hangUp();
    this.subscriber.hangUp();
  }

  private async connect(): Promise<void> {
    for (const client of [this.redis, this.subscriber]) {
      // The event has the cause; the rejection only says that the connection closed.
      await new Promise((resolve, reject) => client.on("error", reject).connect().then(resolve, reject));
      client.on("error", this.complain);
    }
    await this.subscriber.subscribe(channelOf(this.options.db));
    await this.checkServer();
  }

  /** Fails at once on a server or a user that could not carry a solve. INFO is welcome, but not needed. */
  private async checkServer(): Promise<void> {
    const { redis } = this;
    // These two keys lie in different slots of a Redis Cluster.
    await redis.exists(briefKey("a"), briefKey("b")).catch((error) => {
      if (!/^(CROSSSLOT|CLUSTERDOWN|MOVED)/.test(messageOf(error))) throw error;
      throw new Error("it is a Redis Cluster, which spreads a queue's keys over slots; use a single Redis");
    });
    await Promise.all([redis.eval("return 0", 0), redis.publish(channelOf(this.options.db), "")]);
    const policy = /^maxmemory_policy:(\S+)/m.exec(await redis.info("memory").catch(() => ""))?.[1];
    if (policy && policy !== "noeviction")
      this.onNote?.(
        `Redis at ${this.address}: its eviction policy is ${policy}; a job that it evicts costs time, so prefer noeviction`,
      );
  }

  /** Redis quotes what it repeats, and puts a name after "user". Elsewhere a short secret is just part of a word. */
  private describe(error: unknown): string {
    const hide = (text: string, secret: string | undefined) => {
      if (!secret) return text;
      if (secret.length >= LONG_SECRET) return text.replaceAll(secret, "***");
      const literal = secret.replace(/[^\w]/g, "\\$&");
      return text.replace(new RegExp(`(?<=['"\`])${literal}(?=['"\`])|(?<=\\bUser )${literal}(?= )`, "g"), "***");
    };
    return [this.options.password, this.options.username].reduce<string>(
      hide,
      messageOf(error) || String((error as NodeJS.ErrnoException).code),
    );
  }
}
