/** The sheets of an OpenDocument spreadsheet, which are all in one part. A run of like cells or rows is written once, with its length. */
import type { RawValue } from "../../cells/numbers";
import { writeTime } from "../../cells/times";
import { checkSize } from "../../reading";
import { SummaryFormulas } from "./formulas";
import { SheetCells } from "./sheet-cells";
import type { ListedSheet, SheetContents } from "./sheet-choice";
import { type Attributes, walker } from "./zipped-xml";

/** From ISO 8601's form, such as PT01H30M05.5S. */
function timeOf(duration: string): RawValue {
  const found = /^(-?)P(?:0Y0M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/.exec(duration);
  if (!found) return duration;
  const [days, hours, minutes, seconds] = found.slice(2).map((part = "0") => Number(part));
  return writeTime((found[1] ? -1 : 1) * Math.round(1000 * (seconds + 60 * (minutes + 60 * (hours + 24 * days)))));
}

/** `shown` is the cell's text. A formula that fails has a value of 0 or of nothing, and shows its error. */
function valueOf(attributes: Attributes, shown: string): RawValue {
  const of = (name: string): string => attributes[`office:${name}`] ?? "";
  if (attributes["calcext:value-type"] === "error") return shown.startsWith("#") ? shown : "#VALUE!";
  switch (of("value-type")) {
    case "float":
    case "percentage":
    case "currency":
      return of("value") === "" ? shown : Number(of("value"));
    case "date":
      return of("date-value").replace(/T00:00:00$/, "");
    case "time":
      return timeOf(of("time-value"));
    case "boolean":
      return /^(true|1)$/i.test(of("boolean-value")) ? "TRUE" : "FALSE";
    case "":
      return shown || (attributes["table:formula"] ? "a formula with no saved value" : "");
    default:
      return of("string-value").trim() || shown;
  }
}

/** of:=SUM([.B2:.B9]) as SUM(B2:B9). A range on another sheet is none of this one's. */
function asInExcel(formula: string): string {
  return formula
    .replace(/^\w*:?=/, "")
    .replace(/\[([^[\]]*)\]/g, (_, range: string) => (range.startsWith(".") ? range.replaceAll(".", "") : "elsewhere"));
}

function lettersOf(column: number): string {
  return (column >= 26 ? lettersOf(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
}

function countIn(attributes: Attributes, name: string): number {
  const count = Number(attributes[name] ?? 1);
  if (!(Number.isSafeInteger(count) && count >= 0)) throw new Error(`${name} is no count.`);
  return count;
}

/** Fills a sheet as its cells and rows end. */
class OdsSheet implements SheetContents {
  readonly cells = new SheetCells();
  readonly formulas = new SummaryFormulas();
  private line = 1;
  private column = 0;
  private runs: { column: number; length: number; value: RawValue }[] = [];
  private readonly merges: [top: number, bottom: number, column: number][] = [];

  endCell(attributes: Attributes, shown: string): void {
    const { line, column } = this;
    const length = countIn(attributes, "table:number-columns-repeated");
    const height = countIn(attributes, "table:number-rows-spanned");
    const formula = attributes["table:formula"];
    const value = valueOf(attributes, shown);
    if (value !== "") this.runs.push({ column, length, value });
    if (height > 1) this.merges.push([line, line + height - 1, column]);
    if (formula) this.formulas.add({ text: asInExcel(formula) }, `${lettersOf(column)}${line}`);
    this.column += length;
  }

  endRow(attributes: Attributes): void {
    const height = countIn(attributes, "table:number-rows-repeated");
    checkSize(height * this.runs.reduce((total, { length }) => total + length, 0));
    for (const { column, length, value } of this.runs)
      for (let k = 0; k < height * length; k++)
        this.cells.put(this.line + Math.floor(k / length), column + (k % length), value);
    this.line += height;
    this.column = 0;
    this.runs = [];
  }

  end(): void {
    for (const merge of this.merges) this.cells.mergeDown(...merge);
  }
}

/** Only a cell's own paragraphs are its text, and not those of a comment or a drawing in it. */
function isInText(inside: readonly string[]): boolean {
  return inside[inside.indexOf("p") - 1] === "table-cell";
}

/** The runs of white space that XML would lose. A longer run than this changes no label's meaning. */
const MOST_SPACES = 100;

export function odsSheets(bytes: Uint8Array, path: string): ListedSheet[] {
  const sheets: ListedSheet[] = [];
  const hiddenStyles = new Set<string | undefined>();
  let isHiddenStyle = false;
  let sheet = new OdsSheet();
  let shown = "";
  const endSheet = ({ "table:name": name = "", "table:style-name": style }: Attributes): void => {
    const contents = sheet;
    contents.end();
    sheets.push({ name, isHidden: hiddenStyles.has(style), read: () => contents });
  };
  walker(bytes, path)(
    "content.xml",
    (element, attributes, text, inside) => {
      if (isInText([...inside, element])) {
        if (element === "s") shown += " ".repeat(Math.min(MOST_SPACES, countIn(attributes, "text:c")));
        else shown += element === "tab" ? "\t" : element === "p" || element === "line-break" ? `${text}\n` : text;
      } else if (element === "table-cell" || element === "covered-table-cell") {
        sheet.endCell(
          element === "table-cell"
            ? attributes
            : { "table:number-columns-repeated": attributes["table:number-columns-repeated"] },
          shown.trim(),
        );
        shown = "";
      } else if (element === "table-row") sheet.endRow(attributes);
      else if (element === "table" && inside.at(-1) === "spreadsheet") endSheet(attributes);
      else if (element === "table-properties") isHiddenStyle = attributes["table:display"] === "false";
      else if (element === "style" && isHiddenStyle) {
        hiddenStyles.add(attributes["style:name"]);
        isHiddenStyle = false;
      }
    },
    (element, _, text, inside) => {
      if (isInText(inside)) shown += text;
      else if (element === "table") sheet = new OdsSheet();
    },
  );
  return sheets;
}
