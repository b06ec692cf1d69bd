/** A platform that needs nothing but the language: no files, no threads, and only the packages that read text. */
import * as csv from "csv-parse/sync";
import json5 from "json5";
import { fromBase64 } from "../../common/bytes";
import { UsageError } from "../../common/errors";
import type { Libraries, Platform } from "../../common/platform";
import { KERNELS } from "./kernel-bytes";

const LIBRARIES: Partial<Libraries> = { "csv-parse/sync": csv, json5 };

function refuseFiles(): never {
  throw new UsageError("resample-kernel/core reads no files. Pass a file's text as the data.");
}

export const BARE_PLATFORM: Platform = {
  kernels: () => fromBase64(KERNELS),
  library: (name) => LIBRARIES[name] ?? refuseFiles(),
  files: { read: refuseFiles, size: () => undefined, list: () => [], isSame: () => false },
};
