/** A result as a Word file: its sentences, its tables as journals rule them, and its figure. */
import {
  AlignmentType,
  BorderStyle,
  Document,
  HeadingLevel,
  ImageRun,
  Packer,
  Paragraph,
  Table,
  TableBorders,
  TableCell,
  TableRow,
  TextRun,
  WidthType,
} from "docx";
import type { Rich } from "../../inference/result";
import { sum } from "../../math/moments";
import { textWidth } from "../../report/charts/labels";
import { manuscriptOf } from "../../report/paper/manuscript";
import { type Printed, sizeOf } from "../../report/printed";
import { type Grid, oneLineHeadings, type Sheet } from "../../report/tables/sheet";
import { toPrintedPng } from "./png";

/** Word measures type in half points, space in twentieths of a point, and pictures in pixels at 96 dpi. */
const TYPE = { text: 22, table: 18 };
const TEXT_WIDTH = 9020;
const PIXELS_IN_MM = 96 / 25.4;
const RULE = { style: BorderStyle.SINGLE, size: 6, color: "000000" };

type Illustration = Printed & { description: string };

function runsOf(text: Rich): TextRun[] {
  return text.map((run) => new TextRun(typeof run === "string" ? run : { text: run.italic, italics: true }));
}

/** Rules above and below the headings and at the foot, and none down. */
function tableOf({ title, headings, labels, rows, footnotes }: Grid): (Paragraph | Table)[] {
  const names = oneLineHeadings(headings);
  const needs = names.map(
    (name, c) =>
      16 +
      Math.min(220, Math.max(...[...name.split(" "), ...rows.map((row) => row[c])].map((text) => textWidth(text, 12)))),
  );
  const widths = needs.map((need) => Math.round((TEXT_WIDTH * need) / sum(needs)));
  const lineOf = (cells: readonly string[], r: number): TableRow =>
    new TableRow({
      tableHeader: r === 0 || undefined,
      cantSplit: true,
      children: cells.map(
        (text, c) =>
          new TableCell({
            width: { size: widths[c], type: WidthType.DXA },
            verticalAlign: r === 0 ? "bottom" : "top",
            borders: { ...(r === 0 && { top: RULE }), ...((r === 0 || r === rows.length) && { bottom: RULE }) },
            children: [
              new Paragraph({
                alignment: labels[c] ? AlignmentType.LEFT : AlignmentType.RIGHT,
                spacing: { before: 30, after: 30 },
                children: [new TextRun({ text, size: TYPE.table })],
              }),
            ],
          }),
      ),
    });
  return [
    ...(title.trim()
      ? [new Paragraph({ keepNext: true, children: [new TextRun({ text: title, italics: true })] })]
      : []),
    new Table({
      borders: TableBorders.NONE,
      columnWidths: widths,
      width: { size: sum(widths), type: WidthType.DXA },
      rows: [names, ...rows].map(lineOf),
    }),
    new Paragraph({
      spacing: { before: 60 },
      children: [new TextRun({ text: footnotes.join(" "), size: TYPE.table })],
    }),
  ];
}

function figureOf(picture: Illustration): Paragraph {
  const [width, height] = sizeOf(picture).map((side) => side * PIXELS_IN_MM);
  const altText = { name: "Figure", title: "Figure", description: picture.description };
  return new Paragraph({
    children: [new ImageRun({ type: "png", data: toPrintedPng(picture), transformation: { width, height }, altText })],
  });
}

export function toWord(sheet: Sheet, picture?: Illustration): Promise<Buffer> {
  const children = manuscriptOf(sheet).flatMap((block) => {
    if ("grid" in block) return tableOf(block.grid);
    if ("heading" in block)
      return new Paragraph({ text: block.heading, heading: HeadingLevel.HEADING_2, keepNext: true });
    if ("figure" in block) return picture ? figureOf(picture) : [];
    return new Paragraph({
      children: runsOf(block.text),
      indent: block.isReference ? { left: 720, hanging: 720 } : undefined,
    });
  });
  const styles = {
    default: {
      document: { run: { font: "Times New Roman", size: TYPE.text }, paragraph: { spacing: { after: 160 } } },
      heading2: {
        run: { bold: true, size: TYPE.text, color: "000000" },
        paragraph: { spacing: { before: 200, after: 80 } },
      },
    },
  };
  return Packer.toBuffer(
    new Document({ creator: "resample-kernel", lastModifiedBy: "resample-kernel", styles, sections: [{ children }] }),
  );
}
