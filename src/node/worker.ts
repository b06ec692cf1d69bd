/** The entry of a worker thread. */
import { parentPort } from "node:worker_threads";
import "./platform";
import { help } from "../engine/threads/help";

parentPort?.on("message", help);
