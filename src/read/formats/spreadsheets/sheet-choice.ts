/** From the sheets of a workbook to the one table that is wanted. */
import { UsageError } from "../../../common/errors";
import { quoted } from "../../../common/format";
import { settle } from "../../../guess/guess";
import type { Dataset } from "../../../table/dataset";
import { findName } from "../../../table/names";
import { tableOf } from "../../layout/grid-table";
import { Reading } from "../../reading";
import { isValue, SummaryFormulas } from "./formulas";
import { SheetCells } from "./sheet-cells";

export interface SheetContents {
  cells: SheetCells;
  formulas: SummaryFormulas;
}

export interface ListedSheet {
  name: string;
  isHidden: boolean;
  read(): SheetContents;
}

function chooseSheet(sheets: readonly ListedSheet[], path: string, reading: Reading): SheetContents | undefined {
  const { sheet } = reading.options;
  const names = sheets.map(({ name }) => name);
  if (names.length === 0)
    throw new UsageError(
      `${path} is a zip file, but not an xlsx or ODS workbook. Unpack it, or save it as xlsx or CSV.`,
    );
  if (sheet !== undefined) {
    const numbered = /^\d+$/.test(sheet) && !names.includes(sheet) ? sheets[Number(sheet) - 1] : undefined;
    return (numbered ?? sheets[findName(names, sheet, "sheet")]).read();
  }
  const used = sheets
    .filter(({ isHidden }) => !isHidden)
    .map((each) => ({ name: each.name, ...each.read() }))
    .filter(({ cells }) => !cells.isEmpty);
  // A sheet with no number near its top is a cover or a page of notes.
  const numeric = used.filter(({ cells }) => cells.top(100).some((row) => row.some(isValue)));
  if (used.length > 1 && numeric.length === 1) {
    settle(reading, {
      topic: "sheet",
      sureness: "sure",
      finding: `The data are from the sheet "${numeric[0].name}"`,
      evidence: "it is the only one with numbers",
      override: "--sheet picks another.",
    });
    return numeric[0];
  }
  if (used.length > 1)
    throw new UsageError(
      `${path} has data in the sheets ${quoted(used.map(({ name }) => name))}. Choose one with --sheet.`,
    );
  return used.at(0);
}

export function tableInSheets(sheets: readonly ListedSheet[], path: string, reading: Reading): Dataset {
  const sheet = chooseSheet(sheets, path, reading);
  if (!sheet) return reading.dataset("table", []);
  sheet.formulas.dropFrom(sheet.cells, reading);
  const { grid, columns } = sheet.cells.toGrid();
  return tableOf(grid, reading, { columns });
}
