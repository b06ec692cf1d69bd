// Empties dist, so that the package never carries the build of a source that is gone.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./setup.mjs";

rmSync(join(ROOT, "dist"), { recursive: true, force: true });
