/** The sheets of an Excel workbook. */
import { type CellFormula, position, SummaryFormulas } from "./formulas";
import { SheetCells } from "./sheet-cells";
import type { ListedSheet, SheetContents } from "./sheet-choice";
import { cellOf, readWorkbook, type Workbook } from "./xlsx-parts";
import { type Attributes, walker } from "./zipped-xml";

function readSheet(book: Workbook, part: string): SheetContents {
  const cells = new SheetCells();
  const formulas = new SummaryFormulas();
  let line = 0;
  let column = 0;
  /** A cell may have both, and they then say the same. */
  let stored = "";
  let inline = "";
  let formula: CellFormula | undefined;
  const endCell = (attributes: Attributes): void => {
    const { r: reference, t: type } = attributes;
    const value = type === "inlineStr" ? inline || stored : stored || inline;
    const isUnsaved = formula && value === "" && type !== "str";
    if (reference) column = position(reference)[1];
    if (column < 0) throw new Error(`${reference} is no cell.`);
    cells.put(line, column++, isUnsaved ? "a formula with no saved value" : cellOf(attributes, value, book));
    if (formula && reference) formulas.add(formula, reference);
    stored = inline = "";
    formula = undefined;
  };
  book.walk(
    part,
    (element, attributes, text, inside) => {
      if (element === "v") stored += text;
      else if (element === "t" && !inside.includes("rPh")) inline += text;
      else if (element === "f" && inside.at(-1) === "c")
        formula = { text, group: attributes.si, range: attributes.ref };
      else if (element === "c") endCell(attributes);
      else if (element === "mergeCell") {
        const [from, to = from] = (attributes.ref ?? "").split(":");
        const [top, left] = position(from);
        cells.mergeDown(top, position(to)[0], left);
      }
    },
    (element, attributes) => {
      if (element !== "row") return;
      line = Number(attributes.r ?? line + 1);
      column = 0;
    },
  );
  return { cells, formulas };
}

export function xlsxSheets(bytes: Uint8Array, path: string): ListedSheet[] {
  const book = readWorkbook(walker(bytes, path));
  return book.sheets.map((sheet) => ({
    name: sheet.name,
    isHidden: sheet.hidden,
    read: () => readSheet(book, sheet.path),
  }));
}
