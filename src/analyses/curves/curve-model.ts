/** The model that `--model` and `--start` ask for, at the data's points. */
import { didYouMean, TooFewCases, UsageError } from "../../common/errors";
import { counted, formatNumber, listed, quoted, toNumber } from "../../common/format";
import type { Variable } from "../../frame/variables";
import type { Source } from "../../frame/source";
import { type CurveModel, placeCurve } from "../../models/curves/curve-measures";
import { type CurveName, NAMED_CURVES, type Parameter } from "../../models/curves/named-curves";
import { tapeOf } from "../../models/curves/tape";
import { type Option, refuse } from "../../options/option";
import { constantIn } from "../../table/expression/constants";
import { inFormula, parseExpressions } from "../../table/expression/syntax";
import { PLAIN_CUTS } from "../../table/expression/tokens";
import { loosely } from "../../table/names";

export const start: Option<Map<string, number>, string | Readonly<Record<string, number>>> = {
  summary: "For an expression: each parameter, with a value near which to look for it.",
  placeholder: "a=1,b=2",
  parse(input, flag) {
    const pairs: [string, unknown][] =
      typeof input === "string"
        ? input.split(/,(?![^(]*\))/).map((pair) => [pair.split("=")[0].trim(), pair.slice(pair.indexOf("=") + 1)])
        : Object.entries(input ?? {});
    const values = new Map(pairs.map(([name, value]) => [name, constantIn(value)]));
    const isSound = ([name, value]: [string, number]): boolean =>
      /^\p{L}[\p{L}\p{N}_.]*$/u.test(name) && Number.isFinite(value);
    return values.size > 0 && values.size === pairs.length && [...values].every(isSound)
      ? values
      : refuse(flag, input, "different names with a number each, as in a=1,b=0.5");
  },
};

export interface Modelled {
  model: CurveModel;
  parameters: Parameter[];
  equation: string;
}

function named(source: Source, name: CurveName, [x, ...more]: readonly Variable[]): Modelled {
  const { parameters, equation, ofDoses } = NAMED_CURVES[name];
  source.forbid(["start"], `the ${name} curve finds its own start. Leave it out`);
  if (more.length > 0)
    throw new UsageError(
      `The ${name} curve takes one predictor. For a curve at each level of "${more[0].name}", move that to --by.`,
    );
  if (ofDoses && x.log)
    throw new UsageError(
      `The ${name} curve takes the doses themselves, and no logarithms. Write ${inFormula(x.log.of)} after the ~.`,
    );
  const negative = ofDoses ? x.values.findIndex((value) => value < 0) : -1;
  if (negative >= 0)
    throw new UsageError(
      `The ${name} curve takes doses, but "${x.name}" is ${formatNumber(x.values[negative])} at ${x.place(negative)}. If these are logarithms, undo them: write I(10^${inFormula(x.name)}) after the ~.`,
    );
  const along = (ofDoses ? x.values.map(Math.log) : x.values).filter(Number.isFinite).sort();
  const span = { least: along[0], width: along[along.length - 1] - along[0] };
  return { model: { name, span }, parameters, equation: `${equation}, where x is ${x.name}` };
}

function written(
  text: string,
  given: ReadonlyMap<string, number> | undefined,
  predictors: readonly Variable[],
): Modelled {
  const names = [...(given?.keys() ?? [])];
  const columns = predictors.map(({ name }) => loosely(name));
  const fail = (cause: string): never => {
    throw new UsageError(`Cannot read --model "${text}": ${cause}.`);
  };
  if (/^[\p{L}\s-]+$/u.test(text) && !given)
    refuse(
      "--model",
      text,
      `${listed(Object.keys(NAMED_CURVES), "or")}, or an expression and its --start`,
      didYouMean(text, Object.keys(NAMED_CURVES)),
    );
  const twice = predictors.find(({ name }) => names.includes(name));
  if (twice)
    throw new UsageError(`"${twice.name}" is both a predictor and a parameter of --start. Rename the parameter.`);

  const isName = (word: string): boolean =>
    Number.isNaN(toNumber(word)) && (/^\p{L}[\p{L}\p{N}_.]*$/u.test(word) || columns.includes(loosely(word)));
  const [expression, ...more] = parseExpressions(text.replaceAll("**", "^"), ",", { cuts: PLAIN_CUTS, isName }, fail);
  if (more.length > 0) fail('"," is out of place');
  const used = new Set<number>();
  const unknown = new Set<string>();
  const cellOf = (name: string): number | undefined => {
    const column = columns.indexOf(loosely(name));
    const cell = names.includes(name) ? names.indexOf(name) : column < 0 ? undefined : names.length + column;
    if (cell !== undefined) used.add(cell);
    else if (name !== "pi") unknown.add(name);
    return cell;
  };
  const tape = tapeOf(expression, { parameters: names.length, predictors: columns.length }, cellOf, fail);
  if (unknown.size > 0 || names.length === 0)
    throw new UsageError(
      unknown.size === 0
        ? `--model "${text}" has no parameter to fit. Add one, and name it in --start.`
        : `In --model, ${quoted([...unknown])} ${unknown.size > 1 ? "are" : "is"} neither after the ~ nor in --start. Give each parameter a value near its own, as in --start ${[...(given ?? []), ...[...unknown].map((name) => [name, 1])].map((pair) => pair.join("=")).join()}.`,
    );
  const idle = [...names, ...predictors.map(({ name }) => name)].filter((_, cell) => !used.has(cell));
  if (idle.length > 0)
    throw new UsageError(`--model "${text}" does not use ${quoted(idle, "or")}. Use each, or take it out.`);

  const model = { tape, start: Float64Array.from(given!.values()) };
  const values = new Float64Array(predictors[0].values.length);
  placeCurve(
    model,
    predictors.map((predictor) => predictor.values),
  ).at(model.start, values);
  const lost = values.findIndex((value) => !Number.isFinite(value));
  if (lost >= 0)
    throw new UsageError(
      `From this --start, --model has no finite value at ${predictors[0].place(lost)}, so nothing can converge. Give values that put the curve near the data.`,
    );
  return {
    model,
    parameters: names.map((name) => ({ name, label: `parameter ${name}`, leads: true })),
    equation: text,
  };
}

export function modelOf(
  source: Source,
  { model: text, start: given }: { model: string; start?: ReadonlyMap<string, number> },
  predictors: readonly Variable[],
): Modelled {
  const name = text.toLowerCase();
  return Object.hasOwn(NAMED_CURVES, name)
    ? named(source, name as CurveName, predictors)
    : written(text, given, predictors);
}

export function checkPoints({ parameters: { length } }: Modelled, rows: number, points: number): void {
  if (rows <= length)
    throw new TooFewCases(
      `With ${counted(rows, "row")} and ${counted(length, "parameter")}, nothing is left to measure chance by.`,
      "Give more rows, or a simpler curve.",
    );
  if (points < Math.max(2, length))
    throw new TooFewCases(
      `The predictor has ${counted(points, "different value")}, which cannot fix a curve of ${counted(length, "parameter")}.`,
      "Give more, or a simpler curve.",
    );
}
