/** The entry of a worker thread. */
import { parentPort } from "node:worker_threads";
import "./platform";
// The analyses declare every measure that a job can name.
import "../analyses/registry";
import { help } from "../engine/threads/help";

parentPort?.on("message", help);
