/** On logs, `--null` and `--equivalence` are logs too. These checks catch a value that was meant for the raw scale. */
import { UsageError } from "../../common/errors";
import { formatNumber, listed } from "../../common/format";
import { isSlope, type Meaning } from "../../frame/meaning";
import { flagOf } from "../../options/option";
import { constantsIn } from "../../table/expression/constants";
import { logarithmName } from "../../table/expression/logarithm";
import type { Context } from "../context";

/** Someone typed it. A logarithm that a program worked out has all its digits. */
function isRound(value: number): boolean {
  return Number(value.toPrecision(6)) === value;
}

/** The ratios that are usual as margins, 0.8 and 0.9, are above this. The natural log of 2 is below it. */
const LEAST_USUAL_RATIO = 0.75;

type Named = "null" | "equivalence";
type Reading = "log" | "doubtful" | "raw";

/** A whole number of doublings, or of powers of ten, is a usual thing to ask for. A margin of 1 is no ratio at all. */
function readRatio(value: number, base: number, isMargin: boolean): Reading {
  if (value < LEAST_USUAL_RATIO || (isMargin && value === 1)) return "log";
  return value < 1 || (base !== Math.E && Number.isInteger(value)) ? "doubtful" : "raw";
}

/** A level is raw if it lies outside the logs, and its own log is nearer to them. */
function readLevel(value: number, base: number, logs: Float64Array): Reading {
  const least = logs.reduce((a, b) => Math.min(a, b));
  const most = logs.reduce((a, b) => Math.max(a, b));
  const distance = (point: number): number => Math.max(0, least - point, point - most);
  return value > 0 && distance(Math.log(value) / Math.log(base)) < distance(value) ? "raw" : "log";
}

function checkBase(context: Context, name: Named, base: number): void {
  const log = logarithmName(base);
  const foreign = constantsIn(context.typed[name]).find((constant) => (constant.base ?? base) !== base);
  if (foreign)
    throw new UsageError(
      `The values are on the scale of ${log}, but ${flagOf(name)} is written with ${logarithmName(foreign.base!)}. Write it with ${log}.`,
    );
}

function checkSize(context: Context, name: Named, base: number, logs?: Float64Array): void {
  const constants = constantsIn(context.typed[name]);
  const log = logarithmName(base);
  const flag = flagOf(name);
  if (constants.length === 0 || constants.some((constant) => constant.base !== undefined || !isRound(constant.value)))
    return;

  const values = constants.map(({ value }) => value);
  const isMargin = name === "equivalence" && values.length === 1;
  const isLevel = logs !== undefined && !isMargin;
  const readings = values.map((value) => (isLevel ? readLevel(value, base, logs) : readRatio(value, base, isMargin)));
  // Two ends that are both above 0 leave out no effect, unless they are ratios.
  const areRatios = values.length === 2 && !isLevel && values[0] > 0;
  const isRaw = areRatios || readings.every((reading) => reading === "raw");
  if (!isRaw && !readings.every((reading) => reading === "doubtful")) return;

  const what = isLevel ? "a value" : "a ratio";
  const unlogged = listed(
    values.map((value) => formatNumber(base ** value)),
    "to",
  );
  const meant = isMargin && values[0] < 1 ? [Number((1 / values[0]).toPrecision(6))] : values;
  const message = `On logs, ${flag} ${values.join(",")} means ${what} of ${unlogged}. For ${what} of ${listed(values.map(String), "to")}, use ${flag} ${meant.map((value) => `${log}(${value})`).join(",")}.`;
  if (isRaw) throw new UsageError(message);
  context.warn("log-scale", message);
}

/** `logs` are given where the estimate is the level of one sample, and no comparison. */
export function checkLogScale(context: Context, meaning: Partial<Meaning>, logs?: Float64Array): void {
  const { scale, base, termBase } = meaning;
  if (scale !== "log" || termBase !== undefined) return;

  for (const name of ["null", "equivalence"] as const) {
    checkBase(context, name, base!);
    // A slope is per unit of its predictor, so no size is too large for it.
    if (!isSlope(meaning)) checkSize(context, name, base!, logs);
  }
}
