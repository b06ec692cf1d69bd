/** The library in Node: all that is portable, with files and threads. */
import "./hosts/node/node-platform";

export * from "./hosts/library/portable";
export { load } from "./hosts/library/load-file";
export { saveResult } from "./hosts/node/rendered";
