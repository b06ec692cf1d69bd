/** Which of a result's figures its chart shows. */
import { formatPercent } from "../../common/format";
import { type Figure, type ForestFigure, panelOf } from "../../figures/figures";
import { isSlope, noEffect } from "../../frame/meaning";
import { evenSteps, forestOf, MOST_POINTS, MOST_SERIES } from "../../inference/pictures/picture-parts";
import type { Result, Row } from "../../inference/result";
import { spelledOut } from "../../table/columns";
import { spanOf } from "../digits";
import { writerOf } from "../wording/finding";
import { leadsOf } from "../wording/opening";
import { extent } from "./marks";
import { reachOf } from "./panels/dot-panels";

const MOST_BY_DEFAULT = 3;
/** In the order of their claim to be among those. */
const CLAIMS = ["estimates", "data", "null", "bootstrap"];

/** The leading estimates that have intervals and can share an axis. */
function estimated(result: Result): Row[] {
  const all = leadsOf(result).filter(({ meaning, estimate }) => meaning && Number.isFinite(estimate));
  return all.filter(
    ({ meaning, interval, classical }) =>
      (interval ?? classical)?.low !== undefined &&
      meaning!.measure === all[0].meaning!.measure &&
      meaning!.scale === all[0].meaning!.scale &&
      // A test's accuracy is not drawn beside a difference of two.
      (meaning!.kind !== "accuracy" || meaning!.reference === all[0].meaning!.reference),
  );
}

/** What some estimates are, as the title of their axis. */
function estimandOf(rows: readonly Row[], { estimand }: Result): string {
  const { kind, measure, scale } = rows[0].meaning!;
  if (estimand !== undefined && kind !== "dose") return estimand;
  if (!["effect", "interaction", "coefficient"].includes(kind)) return measure;
  if (scale === "ratio") return `${measure} ratio`;
  return rows.some(({ meaning }) => isSlope(meaning!) || meaning!.kind !== "effect")
    ? "coefficient"
    : `difference in ${measure}`;
}

/** A term such as "relative risk" does not say which way round it is. */
function nameOf({ term, meaning }: Row): string {
  const { kind, level, reference, term: column = "group" } = meaning!;
  const isBare =
    kind === "effect" &&
    level !== undefined &&
    reference !== undefined &&
    !term.includes(level) &&
    !term.includes(column);
  return isBare ? `${spelledOut(level, column)} against ${reference}` : term;
}

/** One forest of the leading estimates, through all the levels of `--by`. */
function forestOfLeads(result: Result): ForestFigure | undefined {
  const rows = estimated(result);
  if (rows.length === 0) return undefined;
  const isOneTerm = rows.every(({ term }) => term === rows[0].term);
  const labelled = rows.map((row) => ({
    ...row,
    term: [row.by !== undefined && spelledOut(row.by, result.by!), (!isOneTerm || row.by === undefined) && nameOf(row)]
      .filter((part) => typeof part === "string")
      .join(": "),
  }));
  const { kind, scale, null: expected } = rows[0].meaning!;
  const reference =
    expected ?? (["value", "variation", "accuracy", "parameter", "dose"].includes(kind) ? undefined : noEffect(scale));
  const forest = forestOf(labelled, estimandOf(rows, result), reference);
  if (!forest || result.by === undefined) return forest;
  return { ...forest, title: `${isOneTerm ? nameOf(rows[0]) : forest.title}, at each level of ${result.by}` };
}

/** Gardner and Altman's plot: the groups, and level with them their difference. It needs an estimate that is one. */
function estimationPlot(strip: Figure, { axis, reference, rows: [row, ...more] }: ForestFigure): Figure[] | undefined {
  if (strip.kind !== "strip" || strip.groups.length > 2 || more.length > 0) return undefined;
  const centres = strip.groups.map(({ centre }) => centre);
  const [least, most] = reachOf(strip);
  const isNear = (a: number, b: number): boolean => Math.abs(a - b) < (most - least) * 1e-9;
  const origins = centres.length === 1 ? [0] : centres.toReversed();
  const origin = origins.find((from, k) => isNear(from + row.estimate, centres[k]));
  if (origin === undefined) return undefined;
  const ends = [row.low, row.high, reference].map((end = NaN) => origin + end);
  const reach = extent([least, most, ...ends], 0.02);
  return [
    { ...strip, reach },
    {
      kind: "difference",
      title: "The estimate",
      axis,
      reference,
      ...row,
      reach: [reach[0] - origin, reach[1] - origin],
    },
  ];
}

/** A curve, a fitted line or the cells of a factorial stand alone, and anything else has its estimates beside it. */
function forPaper(result: Result, all: readonly Figure[]): Figure[] {
  const data = all.filter((figure) => panelOf(figure) === "data");
  const estimates = all.find((figure) => panelOf(figure) === "estimates");
  if (data.length === 0) return estimates ? [estimates] : all.slice(0, 1);
  const shown = data.filter(
    ({ kind, title }) => kind === data[0].kind && (result.by !== undefined || !estimates || title === data[0].title),
  );
  if (estimates?.kind !== "forest") return estimates ? [...shown, estimates] : shown;
  const isCurve =
    shown[0].kind === "curves" ||
    (["scatter", "survival", "limits", "ratings"].includes(shown[0].kind) && estimates.rows.length === 1);
  if (shown[0].kind === "roc" && result.by === undefined) return shown;
  if (isCurve || leadsOf(result)[0]?.meaning?.kind === "variation") return shown;
  return (shown.length === 1 && estimationPlot(shown[0], estimates)) || [...shown, estimates];
}

function byDefault(all: readonly Figure[]): Figure[] {
  const firsts = CLAIMS.flatMap((name) => all.find((figure) => panelOf(figure) === name) ?? []);
  const kept = [...new Set([...firsts, ...all])].slice(0, MOST_BY_DEFAULT);
  return all.filter((figure) => kept.includes(figure));
}

/** Sliders are there only if `--show` asked for them, and each panel then has its part in the lesson. */
function hasSliders(figure: Figure): boolean {
  return (
    panelOf(figure) === "steps" ||
    figure.kind === "settling" ||
    Boolean(figure.kind === "null" ? figure.cutoffs : figure.kind === "bootstrap" && figure.levels)
  );
}

/** The result's figures, with the curves of the levels of `--by` in one, if there are colours enough. */
function withCurvesTogether({ figures, by }: Result): Figure[] {
  const apart = figures.filter((figure) => figure.kind === "curves");
  if (by === undefined || apart.length === 0 || apart.length > MOST_SERIES) return figures;
  const most = Math.ceil(
    Math.max(...apart.map(({ curves: [{ points }] }) => points.length), MOST_POINTS) / apart.length,
  );
  const curves = apart.map(({ by: label = "", curves: [{ points, line }] }) => ({
    label,
    points: evenSteps(points.length, most).map((k) => points[k]),
    line: evenSteps(line.length, Math.max(25, Math.floor(160 / apart.length))).map((k) => line[k]),
  }));
  const isWhole = apart.every(({ title, curves: [{ points }] }) => points.length <= most && !title.endsWith("shown)"));
  const title = `The data and the fitted curves${isWhole ? "" : " (some of the points shown)"}`;
  return [
    { ...apart[0], by: undefined, title, series: by, curves },
    ...figures.filter(({ kind }) => kind !== "curves"),
  ];
}

export function figuresShown(result: Result): Figure[] {
  const { by, look: { panel, theme } = {} } = result;
  const figures = withCurvesTogether(result);
  const isPaper = theme === "paper";
  if (panel?.includes("none")) return [];
  const hasOwn = by === undefined && figures.some((figure) => panelOf(figure) === "estimates");
  const forest =
    !hasOwn && (by !== undefined || isPaper || panel?.includes("estimates")) ? forestOfLeads(result) : undefined;
  const all = forest ? [forest, ...figures.filter((figure) => figure.kind !== "forest")] : figures;
  if (panel) {
    const asked = all.filter((figure) => panel.includes("all") || panel.includes(panelOf(figure)));
    const isPair = isPaper && asked.length === 2 && asked[0] === forest;
    return (isPair && estimationPlot(asked[1], forest)) || asked;
  }
  if (isPaper) return forPaper(result, all);
  if (figures.some(hasSliders)) return all;
  return forest ? [...figures.filter((figure) => figure.kind === "curves" && figure.series), forest] : byDefault(all);
}

/** The estimate in words, for a paper's figure that has no panel of it. */
export function estimateKey(result: Result, shown: readonly Figure[]): string {
  const [row, ...more] = estimated(result);
  if (!row || more.length > 0 || result.look?.panel || shown.some((figure) => panelOf(figure) === "estimates"))
    return "";
  const { low, high } = row.interval ?? row.classical!;
  const write = writerOf(row.meaning, low, high);
  return `${row.term}: ${estimandOf([row], result)} ${write(row.estimate!)} (${formatPercent(result.level)} CI ${spanOf(low!, high!, write)}).`;
}

/** For the small print, where the default chart has left panels out. */
export function panelsLeftOut(result: Result): string[] {
  if (result.look?.panel ?? result.look?.theme === "paper") return [];
  // A result that was read from its JSON has no figures.
  const { figures = [] } = result;
  const shown = figuresShown({ ...result, figures });
  const isShown = (figure: Figure): boolean =>
    shown.includes(figure) || (figure.kind === "curves" && shown.some((each) => each.kind === "curves" && each.series));
  const names = new Set(figures.filter((figure) => !isShown(figure)).map(panelOf));
  return names.size > 0 ? [`The chart has more panels (${[...names].join(", ")}), which --panel all draws.`] : [];
}
