import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { readFile } from "../../src/read";

/** Returns a function that reads bytes as a file would be read. */
export function bytesReader() {
  const folder = mkdtempSync(join(tmpdir(), "resample-files-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (bytes, options = {}) => {
    writeFileSync(join(folder, "data"), bytes);
    return readFile(join(folder, "data"), options);
  };
}
