import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { folderWith } from "../cli/support";

export const PHONE = { isMobile: true, hasTouch: true, viewport: { width: 360, height: 640 } };

export const press = (within, name) => within.getByRole("button", { name, exact: true }).first().click();
export const editorOf = (cell) => cell.getByRole("textbox", { name: "Cell" });
export const textOf = async (cell) => (await cell.locator(".cm-line").allTextContents()).join("\n");

export async function type(cell, text) {
  await editorOf(cell).press("ControlOrMeta+a");
  await cell.page().keyboard.insertText(text);
}

/** Runs a cell, with a new text if one is given, and gives what it shows. */
export async function run(cell, text) {
  if (text !== undefined) await type(cell, text);
  await editorOf(cell).press("Shift+Enter");
  await cell.locator('.outputs[aria-busy="false"]').waitFor({ state: "attached" });
  return cell.locator(".outputs").innerText();
}

export async function download(within, name) {
  const page = within.page?.() ?? within;
  const [file] = await Promise.all([page.waitForEvent("download"), press(within, name)]);
  const path = join(folderWith(), file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

/** The folder that an archive unpacks into. */
export function unpacked(path) {
  const entries = Object.entries(unzipSync(readFileSync(path)));
  return folderWith(Object.fromEntries(entries.map(([name, bytes]) => [name.replace(/\/$/, "/.keep"), bytes])));
}

export async function drop(target, name, text) {
  const dataTransfer = await target.page().evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await target.dispatchEvent("drop", { dataTransfer });
  await target.page().locator(".toolbar").getByText(name).waitFor();
}
