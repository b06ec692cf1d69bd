/** The entry of a worker thread. */
import { parentPort } from "node:worker_threads";
import "./node-platform";
// The analyses declare every measure that a job can name.
import "../../analyses/registry";
import { help } from "../../engine/threads/helper";

parentPort?.on("message", help);
