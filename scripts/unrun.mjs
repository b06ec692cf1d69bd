// The package carries the course without its outputs, which would be two thirds of it. The tour alone keeps them.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { EXAMPLES, UNRUN } from "../dist/hosts/cli/examples.js";
import { readNotebook } from "../dist/hosts/notebook/read-notebook.js";
import { formatNotebook } from "../dist/hosts/notebook/write-notebook.js";

mkdirSync(UNRUN, { recursive: true });
for (const name of readdirSync(EXAMPLES).filter((file) => file.endsWith(".ipynb"))) {
  const notebook = readNotebook(join(EXAMPLES, name));
  for (const cell of notebook.cells) {
    if (cell.cell_type === "code") Object.assign(cell, { outputs: [], execution_count: null });
  }
  writeFileSync(join(UNRUN, name), formatNotebook(notebook));
}
