/** Jupyter's wire format, version 5.3: signing, encoding and decoding. Kernel and client use it alike. */
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";

export const PROTOCOL_VERSION = "5.3";

export type Channel = "shell" | "control" | "stdin" | "iopub" | "hb";

/** The contents of a connection file. */
export type Connection = Record<`${Channel}_port`, number> & {
  transport: "tcp" | "ipc";
  ip: string;
  /** An empty key turns signing off. */
  key: string;
  signature_scheme: string;
};

export type Signing = Pick<Connection, "key" | "signature_scheme">;
export type Content = Record<string, unknown>;

export interface Header {
  msg_id: string;
  msg_type: string;
  session: string;
  username: string;
  date: string;
  version: string;
}

export interface Message<C = Content> {
  /** The frames before the delimiter: the route back to a client, or the topic on iopub. */
  identities: Uint8Array[];
  header: Header;
  parent_header: Partial<Header>;
  metadata: Content;
  content: C;
}

const DELIMITER = Buffer.from("<IDS|MSG>");

export function addressOf(connection: Connection, channel: Channel): string {
  const { transport, ip } = connection;
  const port = connection[`${channel}_port`];
  return transport === "ipc" ? `ipc://${ip}-${port}` : `tcp://${ip}:${port}`;
}

export function createMessage<C = Content>(
  type: string,
  content: C,
  session: string,
  parent: Partial<Header> = {},
  identities: Uint8Array[] = [],
): Message<C> {
  const header = {
    msg_id: randomUUID(),
    msg_type: type,
    session,
    username: "resample",
    date: new Date().toISOString(),
    version: PROTOCOL_VERSION,
  };
  return { identities, header, parent_header: parent, metadata: {}, content };
}

function sign(parts: readonly Uint8Array[], { key, signature_scheme }: Signing): Buffer {
  if (key === "") return Buffer.alloc(0);
  const hmac = createHmac(signature_scheme.replace(/^hmac-/, ""), key);
  for (const part of parts) hmac.update(part);
  return Buffer.from(hmac.digest("hex"));
}

export function encode(message: Message<unknown>, signing: Signing): Uint8Array[] {
  const { identities, header, parent_header, metadata, content } = message;
  const parts = [header, parent_header, metadata, content].map((part) => Buffer.from(JSON.stringify(part)));
  return [...identities, DELIMITER, sign(parts, signing), ...parts];
}

function parseObject(part: Buffer): Content | undefined {
  try {
    const value: unknown = JSON.parse(part.toString());
    return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Content) : undefined;
  } catch {
    return undefined;
  }
}

/** The message in `frames`, or undefined if they are malformed or wrongly signed. Binary buffers are left out. */
export function decode(frames: readonly Buffer[], signing: Signing): Message | undefined {
  const start = frames.findIndex((frame) => DELIMITER.equals(frame));
  if (start < 0 || frames.length < start + 6) return undefined;
  const [signature, ...parts] = frames.slice(start + 1, start + 6);
  const expected = sign(parts, signing);
  if (signing.key !== "" && (signature.length !== expected.length || !timingSafeEqual(signature, expected))) {
    return undefined;
  }
  const [header, parent_header, metadata, content] = parts.map(parseObject);
  if (!header || !parent_header || !metadata || !content) return undefined;
  if (typeof header.msg_id !== "string" || typeof header.msg_type !== "string") return undefined;
  return { identities: frames.slice(0, start), header: header as unknown as Header, parent_header, metadata, content };
}
