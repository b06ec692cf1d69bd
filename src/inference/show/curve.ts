/**
 * `--show formula`: the classical curve on a histogram's own scale. A formula's law is drawn only if it gives back the
 * formula's p or interval, so a formula for one statistic is never laid over the histogram of another.
 */
import type { Curve } from "../../figures/figures";
import { type Question, symmetricP } from "../../math/formulas/classical";
import { chiSquaredAbove, fAbove, normalAbove, tAbove } from "../../math/probability/distributions";
import { errorOfFormula } from "../families";
import type { Row } from "../result";
import { eachOutcome, type IntervalRun, isTest, type Run, type TestRun } from "./runs";

const POINTS = 80;

/** A distribution, by its upper tail. */
interface Law {
  name: string;
  above: (value: number) => number;
}

const agree = (a = NaN, b = NaN): boolean => Math.abs(a - b) <= 1e-6 * Math.max(Math.abs(a), Math.abs(b));

function normal(mean: number, sd: number, name: string): Law | undefined {
  return sd > 0 && sd < Infinity ? { name, above: (value) => normalAbove((value - mean) / sd) } : undefined;
}

/** The law of the formula's own statistic. */
function lawOfFormula({ classical }: Row, { alternative }: Question): Law["above"] | undefined {
  const { statistic = NaN, df = [], p } = classical ?? {};
  const laws: Law["above"][][] = [
    [normalAbove],
    [(t) => tAbove(t, df[0]), (x) => (x > 0 ? chiSquaredAbove(x, df[0]) : 1)],
    [(f) => (f > 0 ? fAbove(f, df[0], df[1]) : 1)],
  ];
  return laws[df.length]?.find((above) => {
    const tail = above(statistic);
    const ps = [tail, 1 - tail, 2 * Math.min(tail, 1 - tail), symmetricP(above, statistic, alternative)];
    return ps.some((each) => agree(each, p));
  });
}

/** From the histogram's axis to the formula's statistic. */
function toStatistic({ figure, criterion, display }: TestRun, row: Row, question: Question): Law["above"] | undefined {
  const { observed } = figure;
  const { statistic = NaN, df = [] } = row.classical ?? {};
  const centre = display(criterion.standard?.centre ?? 0);
  const error = errorOfFormula(row, question.level);
  const ways: (Law["above"] | false)[] = [
    error !== undefined && agree(observed, row.estimate) && ((value) => statistic + (value - observed) / error),
    df.length === 1 && agree(observed, row.estimate) && ((r) => r * Math.sqrt(df[0] / Math.max(1e-300, 1 - r * r))),
    df.length === 2 && centre > 0 && agree(observed, row.estimate) && ((ratio) => Math.max(0, ratio / centre) ** 2),
    (value) => value,
  ];
  return ways.find((way) => way && agree(way(observed), statistic)) || undefined;
}

/** For a statistic that is a sum of many small parts, which is what a formula's z supposes. */
function matchingNormal(run: TestRun): Law | undefined {
  let total = 0;
  let mean = 0;
  let squares = 0;
  eachOutcome(run, (value, weight) => {
    const gap = run.display(value) - mean;
    if (!Number.isFinite(gap) || weight === 0) return;
    mean += (gap * weight) / (total += weight);
    squares += weight * gap * gap * (1 - weight / total);
  });
  return normal(mean, Math.sqrt(squares / total), "a normal curve with the same mean and SD");
}

function lawOfTest(run: TestRun, row: Row, question: Question): Law | undefined {
  const above = lawOfFormula(row, question);
  const convert = toStatistic(run, row, question);
  if (above && convert) return { name: nameOf(row), above: (value) => above(convert(value)) };
  return run.isUpper ? undefined : matchingNormal(run);
}

function nameOf({ classical }: Row): string {
  return `what the formula supposes (${classical?.name.replace(/, with [^,]* interval/, "")})`;
}

function lawOfInterval({ figure: { estimate } }: IntervalRun, row: Row, question: Question): Law | undefined {
  const error = errorOfFormula(row, question.level);
  const [df] = row.classical?.df ?? [];
  if (!error) return normal(estimate, row.interval?.standardError ?? 0, "a normal curve with the same standard error");
  return df === undefined
    ? normal(estimate, error, nameOf(row))
    : { name: nameOf(row), above: (value) => tAbove((value - estimate) / error, df) };
}

/** Undefined where no formula describes the statistic. Its heights are those of bars as wide as the histogram's. */
export function curveOf(run: Run, row: Row, question: Question): Curve | undefined {
  const law = isTest(run) ? lawOfTest(run, row, question) : lawOfInterval(run, row, question);
  const { bins } = run.figure;
  if (!law || bins.length === 0) return undefined;
  const from = bins[0].low;
  const to = bins[bins.length - 1].high;
  const width = Math.max(...bins.map(({ low, high }) => high - low));
  const step = (to - from) / POINTS;
  const points = Array.from({ length: POINTS }, (_, k) => ({
    x: from + (k + 0.5) * step,
    y: ((law.above(from + k * step) - law.above(from + (k + 1) * step)) * width) / step,
  }));
  return { name: law.name, points };
}
