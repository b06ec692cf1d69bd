import { join } from "node:path";

/** The folder that holds package.json, whether this file runs from src/ or from dist/. */
export const PACKAGE_ROOT: string = join(__dirname, "..", "..", "..");
