import { basename, resolve } from "node:path";
import { UsageError } from "../../common/errors";
import { counted } from "../../common/format";
import { exportNotebook, exportSite, pageName } from "../notebook/export";
import { isFolder } from "../notebook/notebook-files";
import { say } from "./terminal";

export interface ExportFlags {
  output?: string;
  hideCode?: boolean;
  live?: boolean;
}

export function exportPath(path: string, { output, hideCode, live }: ExportFlags): void {
  if (live && hideCode) {
    throw new UsageError(
      "--live puts every cell and its data in the page, so --hide-code could hide nothing. Give one of them.",
    );
  }
  const options = { hideCode, live, warn: say };
  if (isFolder(path)) {
    const site = output ?? `${basename(resolve(path))}-site`;
    say(`Wrote ${counted(exportSite(path, site, options), "page")} to ${site}. Open index.html there.`);
  } else {
    const page = output ?? pageName(path);
    exportNotebook(path, page, options);
    say(`Wrote ${page}.`);
  }
}
