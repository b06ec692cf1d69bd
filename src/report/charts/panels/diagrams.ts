/** Panels with no axes: a tree and a plan. */
import { formatCount } from "../../../common/format";
import type { Branch, GridFigure, TreeFigure } from "../../../figures/figures";
import { oneLine } from "../../digits";
import { textWidth } from "../labels";
import { at, BLUE, type Drawing, GREY, marks, MUTED, PANEL_WIDTH, type Spec } from "../marks";

const TINTS = ["#b3d5e8", "#f2cfb3", "#b3e2d5", "#f0d7e5", "#f8e2b3", "#dcf0fb", "#faf6b8", "#dddddd"];

/** Positions in pixels from the top left. */
export function canvas(width: number, height: number): Spec {
  const channel = (field: string, domain: number[]): Spec => ({
    ...at(field),
    scale: { domain, nice: false, zero: false },
    axis: null,
  });
  return { x: channel("x", [0, width]), y: channel("y", [height, 0]) };
}

export function fitted(label: string, width: number): string {
  let length = 60;
  while (length > 2 && textWidth(oneLine(label, length), 11) > width) length -= 1;
  return oneLine(label, length);
}

function depthOf({ left, right }: Branch): number {
  return left && right ? 1 + Math.max(depthOf(left), depthOf(right)) : 0;
}

/** The tree grows to the right, a line for each leaf, so that a label has the same room however many leaves there are. */
export function drawTree({ root }: TreeFigure): Drawing {
  const columns = depthOf(root) + 1;
  const wide = columns > 2;
  const width = wide ? 2 * PANEL_WIDTH : PANEL_WIDTH;
  const step = Math.min(190, width / columns);
  const line = 38;
  const gap = 34;
  const nodes: { x: number; y: number; branch: Branch; leaf: boolean }[] = [];
  const links: object[] = [];
  const answers: object[] = [];
  let leaves = 0;
  const place = (branch: Branch, x: number): number => {
    const children =
      branch.left && branch.right ? [branch.left, branch.right].map((child) => place(child, x + step)) : [];
    const y = children.length > 0 ? (children[0] + children[1]) / 2 : (leaves++ + 0.5) * line;
    const fork = x + step - gap + 7;
    children.forEach((child, k) => {
      links.push({ x: fork, x2: x + step, y: child, y2: child }, { x: fork, x2: fork, y, y2: child });
      answers.push({ x: fork + 13, y: child - 7, text: k === 0 ? "yes" : "no" });
    });
    if (children.length > 0) links.push({ x: fork - 7, x2: fork, y, y2: y });
    nodes.push({ x, y, branch, leaf: children.length === 0 });
    return y;
  };
  place(root, 0);
  const box = step - gap;
  const height = leaves * line;
  const frame = canvas(width, height);
  const boxes = nodes.map(({ x, y, branch, leaf }) => ({
    x,
    x2: x + box,
    y: y - 16,
    y2: y + 16,
    c: Number(leaf),
    tip: oneLine(branch.label, 100),
  }));
  const color = { field: "c", type: "nominal", scale: { domain: [0, 1], range: ["#f1f3f5", TINTS[0]] }, legend: null };
  return {
    wide,
    height,
    margin: 0,
    alone: width,
    layer: [
      ...marks({ type: "rule", color: MUTED }, links, frame),
      ...marks({ type: "rect", cornerRadius: 4, stroke: GREY }, boxes, { ...frame, color }),
      ...marks(
        { type: "text" },
        nodes.map(({ x, y, branch }) => ({ x: x + box / 2, y: y - 6, text: fitted(branch.label, box - 4) })),
        frame,
      ),
      ...marks(
        { type: "text", color: MUTED, fontSize: 10 },
        nodes.map(({ x, y, branch }) => ({ x: x + box / 2, y: y + 8, text: `n = ${formatCount(branch.size)}` })),
        frame,
      ),
      ...marks({ type: "text", color: BLUE, fontSize: 10 }, answers, frame),
    ],
    caption: "Answer each question from the left. A blue box is the prediction.",
  };
}

export function drawGrid({ cells: all }: GridFigure): Drawing {
  const most = 26;
  const cells = all.slice(0, most).map((row) => row.slice(0, most));
  const labels = [...new Set(cells.flat())].sort();
  const columns = Math.max(1, ...cells.map(({ length }) => length));
  const wanted = Math.max(34, ...labels.map((label) => textWidth(label, 11) + 14));
  const wide = wanted * columns > PANEL_WIDTH;
  const width = Math.min(wanted * columns, 2 * PANEL_WIDTH);
  const step = width / columns;
  const values = cells.flatMap((row, r) => row.map((label, c) => ({ r, c, s: labels.indexOf(label) })));
  const names = labels.map((label, s) => ({ s, text: fitted(label, step - 2), tip: oneLine(label, 40) }));
  const encoding = {
    x: {
      field: "c",
      type: "ordinal",
      axis: {
        title: "column",
        labelExpr: "datum.value + 1",
        labelAngle: 0,
        domain: false,
        ticks: false,
      },
    },
    y: {
      field: "r",
      type: "ordinal",
      axis: { title: "row", labelExpr: "datum.value + 1", domain: false, ticks: false },
    },
    tooltip: { field: "tip" },
  };
  const color = { field: "s", type: "nominal", scale: { range: TINTS }, legend: null };
  const layer = [
    { mark: { type: "rect", stroke: "white", strokeWidth: 2 }, encoding: { color } },
    { mark: "text", encoding: { text: { field: "text" } } },
  ];
  const transform = [{ lookup: "s", from: { data: { values: names }, key: "s", fields: ["text", "tip"] } }];
  return {
    wide,
    height: cells.length * (cells.length > 12 ? 20 : 32),
    margin: (wide ? 2 : 1) * PANEL_WIDTH - width,
    alone: (wide ? 2 : 1) * PANEL_WIDTH,
    layer: [{ data: { values }, transform, encoding, layer }],
    caption:
      all.length > most || all.some(({ length }) => length > most)
        ? `Only the first ${most} rows and columns are drawn.`
        : undefined,
  };
}
