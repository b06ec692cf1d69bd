import { setImmediate } from "node:timers/promises";
import { afterEach } from "vitest";
import "../../src/hosts/node/node-platform";

// A file of synchronous tests would otherwise keep its worker from answering vitest, which then times out.
afterEach(() => setImmediate());
