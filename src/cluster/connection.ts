import { type Command, Redis, type RedisOptions } from "ioredis";

export type ConnectionOptions = Omit<RedisOptions, "replyMapping">;

const namesConnection = ({ name, args }: Command) => name === "client" && /^setname$/i.test(String(args[0]));

/**
 * A Redis client that can be ended for good, with every clone of it. BullMQ clones its client for blocking reads, and
 * closing a queue waits for an answer: while Redis is away, a clone would reconnect for ever and keep the process alive.
 */
export class Connection extends Redis {
  private readonly clones = new Set<Connection>();
  private isOver = false;

  constructor(
    options: ConnectionOptions,
    private readonly original?: Connection,
  ) {
    super(options);
  }

  /** A clone connects at once: BullMQ waits for a client that is connecting, but gives up on a lazy one that fails. */
  clone(override?: ConnectionOptions): Connection {
    const clone = new Connection({ ...this.options, ...override, lazyConnect: false }, this);
    this.clones.add(clone);
    // BullMQ reports a clone's errors while it uses it; with no listener at all, ioredis would print them.
    return clone.on("error", () => {});
  }

  override readonly duplicate = this.clone as Redis["duplicate"];

  /** BullMQ names its connections, which we never look up, and stalls where an ACL forbids that. */
  override sendCommand(...[command, stream]: Parameters<Redis["sendCommand"]>): unknown {
    if (!namesConnection(command)) return super.sendCommand(command, stream);
    command.resolve("OK");
    return command.promise;
  }

  override connect(): Promise<void> {
    return this.isOver ? Promise.reject(new Error("Connection is closed.")) : super.connect();
  }

  hangUp(): void {
    this.isOver = true;
    this.original?.clones.delete(this);
    for (const clone of this.clones) clone.hangUp();
    this.disconnect();
  }
}
