/**
 * What passes between the kernel's two halves. The server thread owns the sockets and the protocol, so it answers while
 * a cell computes. The main thread owns the language, and is given one request at a time.
 */
import type { MessagePort } from "node:worker_threads";
import type { Connection, Content } from "./wire";

export type Request =
  | { type: "execute"; code: string; count: number; expressions: Record<string, string>; canAsk: boolean }
  | { type: "complete" | "inspect"; code: string; cursor: number }
  | { type: "is_complete"; code: string };

/** An iopub message, or the state of the progress bar. */
export type Output =
  | { type: "stream"; content: { name: "stdout" | "stderr"; text: string } }
  | {
      type: "display_data" | "update_display_data" | "execute_result" | "error" | "clear_output" | "progress";
      content: Content;
    };

export type ToMain =
  | { kind: "request"; id: number; request: Request }
  | { kind: "interrupt"; serial: number }
  | { kind: "exit"; code: number };

export type ToServer =
  | { kind: "output"; output: Output }
  | { kind: "reply"; id: number; content: Content }
  | { kind: "question"; prompt: string }
  | { kind: "interrupted"; serial: number }
  | { kind: "exiting" };

export interface ServerData {
  connection: Connection;
  /** One counter: the weight of the outputs that the main thread has posted and the server has not yet taken on. */
  backlog: Int32Array;
  /** One flag, which the server raises when it has closed its sockets. */
  closed: Int32Array;
  /** Says once that SIGINT is being caught, then speaks at each one. */
  signals: MessagePort;
  /** Carries the answers to `prompt`, which the main thread reads without returning to its event loop. */
  answers: MessagePort;
}

/** The main thread waits while the backlog is above this, so a cell that prints without end can still be stopped. */
export const BACKLOG_LIMIT = 2000;

export function weightOf(output: Output): number {
  return output.type === "stream" ? 1 + (output.content.text.length >> 9) : 20;
}

/** The key in the global symbol registry of the function that ends whatever the main thread is running. */
export const HALT = "resample-kernel.halt";
