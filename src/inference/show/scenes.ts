/** What the first few resamples did to the data. */
import { type Arrangement, gather, groupEnds, type Layout, strataOf } from "../../engine/layout";
import { type Fate, replay } from "../../engine/replay";
import type { Cast } from "../../figures/figures";
import type { Variable } from "../../frame/variables";
import { isLocation, summarise, type Summary } from "../../statistics/summaries";
import type { Labels } from "../../table/dataset";
import { cellLabels, evenSteps } from "../pictures/picture-parts";
import { isTest, type Run } from "./runs";

/** The most rows or cells that are followed. */
const MOST_FOLLOWED = 80;
const MOST_CELLS = 24;
const MOST_GROUPS = 20;
/** A covariate makes a group of each of its values, and a row's fate has a weight for each. */
const MOST_LAYOUT_GROUPS = 1000;

/** Values in groups, in the order of the design's layout. */
export interface ValuesScene {
  kind: "values";
  axis: string;
  labels: readonly string[];
  values: Float64Array;
  /** Each row's label, where the layout's groups are finer than the labels. */
  codes?: Int32Array;
  /** What the test draws from, where the values are first moved to fit the null. */
  underNull?: Float64Array;
  /** The value that a flip of sign mirrors about. */
  about?: number;
  /** Marks each group's middle. It is given only where that is what the statistic is made of. */
  summary?: Summary;
}

/** Two columns, in the order of the design's layout. A shuffle moves `y`. */
export interface PairsScene {
  kind: "pairs";
  x: { name: string; values: Float64Array };
  y: { name: string; values: Float64Array };
}

export interface CountsScene {
  kind: "counts";
  /** One for each cell. */
  labels: readonly string[];
}

/** The data as `--show steps` draws them. */
export type Scene = ValuesScene | PairsScene | CountsScene;

export function groupsScene(
  axis: string,
  { values }: Variable,
  { levels, codes }: Labels,
  { order }: Arrangement,
): Scene {
  return { kind: "values", axis, labels: levels, values: gather(values, order), codes: order.map((row) => codes[row]) };
}

export function pairsScene(x: PairsScene["x"], y: PairsScene["y"], { order }: Arrangement): Scene {
  const arranged = ({ name, values }: PairsScene["x"]): PairsScene["x"] => ({ name, values: gather(values, order) });
  return { kind: "pairs", x: arranged(x), y: arranged(y) };
}

export function tableScene(table: Parameters<typeof cellLabels>[0]): Scene {
  return { kind: "counts", labels: cellLabels(table) };
}

type Follow = (rows: readonly number[]) => Fate[][];

function castCounts(labels: readonly string[], counts: readonly number[], follow: Follow): Cast {
  const cells = evenSteps(counts.length, MOST_CELLS);
  return {
    kind: "counts",
    all: counts.length,
    cells: cells.map((cell) => ({ label: labels[cell] ?? `class ${cell + 1}`, observed: counts[cell] })),
    draws: follow(cells).map((fates) => fates.map(({ entry }) => entry)),
  };
}

/** The rows of the design that the scheme draws, each with the scheme's own number for it. */
function rowsDrawn({ values, about = 0 }: ValuesScene, layout: Layout, run: Run, drawn: Layout): [number, number][] {
  if (run.resolved.instead === "strata") return Array.from(strataOf(layout), (stratum, row) => [row, stratum]);
  const rows = [...values.keys()];
  // A test of signs leaves out the values that have none.
  const nearest =
    drawn.size < layout.size ? rows.toSorted((a, b) => Math.abs(values[a] - about) - Math.abs(values[b] - about)) : [];
  const skipped = new Set(nearest.slice(0, layout.size - drawn.size));
  return rows.filter((row) => !skipped.has(row)).map((row, k) => [row, k]);
}

function castValues(scene: ValuesScene, layout: Layout, run: Run, drawn: Layout, follow: Follow): Cast {
  const { kind } = run.job.scheme;
  const { about, summary } = scene;
  const ends = groupEnds(layout);
  const values = (isTest(run) && scene.underNull) || scene.values;
  const all = rowsDrawn(scene, layout, run, drawn);
  const shown = evenSteps(all.length, MOST_FOLLOWED).map((k) => all[k]);
  const units = [...new Set(shown.map(([, unit]) => unit))];
  const labelOf = (row: number): number => scene.codes?.[row] ?? ends.findIndex((end) => row < end);
  const homes = shown.map(([row]) => labelOf(row));
  // A Latin square assigns to the treatments, and a scheme of one group leaves each row where it was.
  const landing = (group: number, home: number): number =>
    kind === "latin" ? group : drawn.groups === layout.groups ? labelOf(ends[group] - 1) : home;
  const points = shown.map(([row], point) => ({ value: values[row], group: homes[point] }));
  const mirrors = kind === "flip" && about !== undefined;
  const draws = follow(units).map((fates) =>
    shown.flatMap(([row, unit], point) =>
      fates[units.indexOf(unit)].weights.flatMap((times, group) => {
        const value = times < 0 && mirrors ? 2 * about - values[row] : values[row];
        return times === 0 ? [] : [{ point, group: landing(group, homes[point]), value, times }];
      }),
    ),
  );
  // Elsewhere it is residuals, or values moved to fit the null, that are drawn.
  const isDirect = isTest(run) ? mirrors || kind === "relabel" || kind === "pooled" : !run.resolved.instead;
  const middles =
    summary && isLocation(summary) && isDirect && shown.length === layout.size && run.resolved.nuisance.length === 0
      ? [...draws, points.map((point) => ({ ...point, times: 1 }))].map((draw) =>
          scene.labels.map((_, group) => {
            const own = draw.flatMap((each) =>
              each.group === group ? Array<number>(Math.abs(each.times)).fill(each.value) : [],
            );
            return summarise(summary, Float64Array.from(own));
          }),
        )
      : undefined;
  return {
    kind: "values",
    all: all.length,
    axis: scene.axis || "value",
    labels: [...scene.labels],
    points,
    replaces: run.resolved.replaces,
    about: mirrors ? about : undefined,
    middles: middles && summary && { name: summary.label, draws: middles },
    draws,
  };
}

function castPairs({ x, y }: PairsScene, run: Run, follow: Follow): Cast {
  const rows = evenSteps(x.values.length, MOST_FOLLOWED);
  const { kind } = run.job.scheme;
  const rematched = kind === "reorder" || kind === "pooled";
  return {
    kind: "pairs",
    all: x.values.length,
    x: x.name,
    y: y.name,
    points: rows.map((row) => ({ x: x.values[row], y: y.values[row] })),
    rematched,
    replaces: run.resolved.replaces,
    draws: follow(rows).map((fates) =>
      fates.map(({ entry, weights }, k) =>
        rematched ? { y: y.values[entry], times: 1 } : { y: y.values[rows[k]], times: weights[0] },
      ),
    ),
  };
}

/** Undefined where the scheme draws something that the scene does not hold. */
export function castOf(scene: Scene, layout: Layout, run: Run, picked: readonly number[]): Cast | undefined {
  const { scheme } = run.job;
  const follow: Follow = (rows) => replay(run.job, run.generation, picked, rows);
  if (scheme.kind === "multinomial" || scheme.kind === "margins") {
    const labels = scene.kind === "counts" ? scene.labels : ["above the null value", "not above it"];
    return castCounts(labels, scheme.counts, follow);
  }
  if (scene.kind === "values" && scene.labels.length <= MOST_GROUPS && layout.groups <= MOST_LAYOUT_GROUPS)
    return castValues(scene, layout, run, "layout" in scheme ? scheme.layout : layout, follow);
  const movesRows = ["reorder", "pooled", "bootstrap", "flip", "wild"].includes(scheme.kind);
  return scene.kind === "pairs" && movesRows ? castPairs(scene, run, follow) : undefined;
}
