// A kernelspec names the kernel by its path, and a link to the command does too. Those that version 0.2.0 or an earlier
// one installed name these files, which hand over to the entries in dist/hosts.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./setup.mjs";

for (const host of ["kernel", "cli"]) {
  const folder = join(ROOT, "dist", host);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "main.js"), `#!/usr/bin/env node\nrequire("../hosts/${host}/main.js");\n`, {
    mode: 0o755,
  });
}
