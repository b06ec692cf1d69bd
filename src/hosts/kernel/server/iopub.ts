import { setTimeout as sleep } from "node:timers/promises";
import { Publisher } from "zeromq";
import { type Connection, type Content, createMessage, encode, type Header } from "../wire";

/** How long a client that has stopped reading may hold up the others before it loses messages. */
const PATIENCE_MS = 5000;

/** The broadcast channel. Messages leave in order, and wait for a slow client where ZeroMQ would drop them. */
export class Iopub {
  readonly socket = new Publisher({ noDrop: true, sendHighWaterMark: 2000, linger: 200 });
  /** Settles when everything published so far has left. */
  drained: Promise<void> = Promise.resolve();
  private isPatient = true;

  constructor(
    private readonly connection: Connection,
    private readonly session: string,
  ) {}

  publish(type: string, content: Content, parent: Partial<Header>): void {
    const message = createMessage(type, content, this.session, parent, [Buffer.from(type)]);
    this.drained = this.drained.then(() => this.send(encode(message, this.connection)));
  }

  private async send(frames: Uint8Array[]): Promise<void> {
    const deadline = Date.now() + PATIENCE_MS;
    while (!this.socket.closed) {
      const isPatient = Date.now() < deadline;
      if (this.isPatient !== isPatient) this.socket.noDrop = this.isPatient = isPatient;
      try {
        return await this.socket.send(frames);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
        await sleep(5);
      }
    }
  }
}
