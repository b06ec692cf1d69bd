import { TooFewCases, UsageError } from "../../common/errors";
import { counted, listed, quoted } from "../../common/format";
import { gather, keep } from "../../engine/layout";
import { sequence } from "../../engine/random/generator";
import { predictorsOf, rolesOf } from "../../frame/roles";
import { chooseDescribed, type Described, isMeasured } from "../../frame/values/described";
import { readGroups, type Sample, samplesOf } from "../../frame/values/groups";
import { labelOf } from "../../frame/variables";
import { inNumberOrder } from "../../guess/label-order";
import { defineAnalysis } from "../../inference/analysis";
import type { Context } from "../../inference/context";
import { MOST_SERIES, mostPoints, someOf, thinned } from "../../inference/pictures/picture-parts";
import { sum } from "../../math/moments";
import { by, seed } from "../../options/shared";
import { heightOf } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";
import { drawStrip } from "../groups/group-pictures";
import { sumUp } from "./characteristics";
import { drawCharacteristic, drawFactorial, drawHistogram } from "./shape-pictures";
const MOST_DOTS = 50;

/** What was drawn, as a sentence. */
type Drawn = string;

function plotSamples(context: Context, axis: string, samples: readonly Sample[], factor?: string): Drawn {
  const cases = counted(sum(samples.map(({ values }) => values.length)), "value");
  const of = axis ? ` of ${axis}` : "";
  if (samples.length === 1 && samples[0].values.length > MOST_DOTS && !context.style.asksBars) {
    drawHistogram(context, axis || "value", samples[0].values.toSorted());
    return `A histogram of ${cases}${of}.`;
  }
  drawStrip(context, axis, samples, { factor });
  return `Dots for ${cases}${of}${samples.length > 1 ? `, in ${counted(samples.length, "group")}` : ""}.`;
}

function plotColumns(context: Context, described: Described): Drawn {
  const { factors, cells } = described;
  const names = factors.map(({ name }) => name);
  const groups = names.length > 0 ? cells.map(({ levels }) => levels.join(", ")) : [];
  // The first factor goes along the axis, and the second gives the colours.
  const crossed = {
    ...described,
    factors: factors.toReversed(),
    cells: cells.map((cell) => ({ ...cell, levels: cell.levels.toReversed() })),
  };
  context.account(
    `Read ${quoted(described.columns.map(({ name }) => name))}${names.length > 0 ? ` by ${quoted(names)}` : ""}.`,
  );
  const sentences = sumUp(context, described).map((summed) => {
    const { column, axis, samples } = summed;
    if (column.overall.missing > 0)
      context.account(`${counted(column.overall.missing, "row")} had no "${column.name}".`);
    if (column.overall.n === 0) return `There are no values of ${axis}.`;
    if (column.kind === "labels") {
      drawCharacteristic(context, summed, groups);
      return `Bars for ${counted(column.overall.n, "label")} of ${axis}${names.length > 0 ? `, as shares within ${listed(names)}` : ""}.`;
    }
    if (drawFactorial(context, crossed, summed, true))
      return `Dots for ${counted(column.overall.n, "value")} of ${axis}, by ${listed(names)}.`;
    return plotSamples(
      context,
      axis,
      samples.filter(({ values }) => values.length > 0),
      names.join(", "),
    );
  });
  return sentences.join(" ");
}

function plotPoints(context: Context, y: Column, x: Column, colour: Column | undefined): Drawn {
  const size = heightOf({ ...context.data, columns: colour ? [y, x, colour] : [y, x] }, "plot");
  const [across, up] = [x, y].map((column) => column.numbers());
  const { codes, levels = [] } = colour?.labels() ?? {};
  if (colour && levels.length > MOST_SERIES)
    throw new UsageError(
      `"${colour.name}" has ${counted(levels.length, "value")}, and ${MOST_SERIES} colours are as many as can be told apart. Make bands of it with cut(), or leave it out.`,
    );
  const rows = keep(sequence(size), (row) => !Number.isNaN(across[row] + up[row]) && codes?.[row] !== -1);
  if (rows.length === 0) throw new TooFewCases("No row has all the values to plot.", "Check the formula.");
  context.account(
    `Read ${counted(rows.length, "row")} of ${quoted([y, x, ...(colour ? [colour] : [])].map(({ name }) => name))}.`,
  );
  if (rows.length < size) context.account(`Left out ${counted(size - rows.length, "row")} with a missing value.`);
  const order = inNumberOrder(levels);
  const shown = thinned([gather(across, rows), gather(up, rows)], mostPoints(context)).map((k) => rows[k]);
  context.draw({
    kind: "scatter",
    title: someOf("The data", shown.length, rows.length),
    x: x.name,
    y: y.name,
    points: shown.map((row) => ({ x: across[row], y: up[row], series: codes && order.indexOf(codes[row]) })),
    series: colour && { name: colour.name, labels: order.map((code) => levels[code]) },
  });
  return `${y.name} against ${x.name}, for ${counted(rows.length, "case")}${colour ? `, coloured by ${colour.name}` : ""}.`;
}

/** A measurement after the ~ makes a scatter plot, and anything else makes groups. */
function plotData(context: Context): Drawn {
  const roles = rolesOf({ ...context, note: () => undefined }, { labels: true });
  const predictors = roles ? predictorsOf(roles) : [];
  const x = predictors.find((column) => isMeasured(column) && !roles!.factors.includes(column));
  if (roles && x) {
    const [y, ...more] = roles.responses;
    const [colour, ...others] = predictors.filter((column) => column !== x);
    if (more.length + others.length > 0)
      throw new UsageError(
        "A scatter plot has one column up, one across and one for colour. Write it as y ~ x + group.",
      );
    if (!isMeasured(y))
      throw new UsageError(
        `"${y.name}" holds labels, which make groups. Put it after the ~: plot ${inFormula(x.name)} ~ ${inFormula(y.name)}.`,
      );
    return plotPoints(context, y, x, colour);
  }
  const chosen = chooseDescribed(context);
  if ("cells" in chosen) return plotColumns(context, chosen);
  const {
    variables: [variable],
    factor,
  } = readGroups(context, {}, chosen);
  return plotSamples(context, labelOf(variable), samplesOf(variable, factor), factor.name);
}

export const plot = defineAnalysis({
  name: "plot",
  summary: "How do the data look in a picture?",
  data: {
    need: "required",
    takes: "any groups",
    forms:
      "It takes lists, or y ~ x + group. Labels after the ~ give dots, numbers a scatter plot, and factor(x) makes numbers into groups.",
  },
  example: "%%resample plot\ndrug: 54 73 53 70 73 68 52 65 65\nplacebo: 54 51 58 44 55 52 42 47 58 46",
  options: { by, seed },
  run: (context) => ({ rows: [], details: {}, headline: plotData(context) }),
});
