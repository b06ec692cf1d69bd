import { UsageError } from "../common/errors";
import { quoted } from "../common/format";
import { findName } from "../data/names";
import { arrangeCases } from "../design/design";
import type { ResampleJob } from "../engine/job";
import type { MeasureSpec } from "../engine/measures";
import { drawLength } from "../engine/measures/measure";
import { sequence } from "../engine/random/generator";
import { readCases } from "../frame/cases";
import { freeColumns, pickedColumns } from "../frame/roles";
import { defineAnalysis } from "../inference/analysis";
import { estimateWithIntervals } from "../inference/intervals";
import { withoutTest } from "../inference/settings";
import { testClaims } from "../inference/tests";
import { callSafely, localMeasure, probe, refill, warnOfOneSidedStatistic } from "../inference/user-function";
import { names, type Option, refuse } from "../options/option";
import { adjustOnRequest, by, DEPENDENCE_OPTIONS, INTERVAL_OPTIONS, seed, TEST_OPTIONS } from "../options/shared";
import { userFunction, type UserStatistic } from "./options/statistic";

/** Takes a record of the columns, each an array of numbers or of strings. Declare its argument as the data have it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the caller knows the names and types of the columns
export type CustomFunction = (columns: any) => number;

const stat: Option<UserStatistic<CustomFunction>, CustomFunction> = {
  summary: "A function from an earlier cell. It takes a record of the columns, as arrays, and returns a number.",
  placeholder: "NAME",
  completes: "function",
  parse: (input, flag, lookup) =>
    userFunction<CustomFunction>(input, lookup) ??
    refuse(flag, input, "the name of a function", " Define it in an earlier cell, and run that cell."),
};

interface Field {
  name: string;
  values: (number | string)[];
}

/** The function of the columns, of which those in `moved` follow the draw and the others stay as they are. */
function measureOf(
  { label, compute }: UserStatistic<CustomFunction>,
  fields: readonly Field[],
  moved: readonly Field[],
): MeasureSpec {
  const inPlace = sequence(fields[0].values.length);
  const slots = fields.map((field) => ({ ...field, moves: moved.includes(field), buffer: [] as (number | string)[] }));
  const columns = Object.fromEntries(slots.map(({ name, buffer }) => [name, buffer]));
  const call = (): unknown => compute(columns);
  return localMeasure([
    (draw) => {
      for (const { name, values, moves, buffer } of slots)
        columns[name] = refill(buffer, values, moves ? draw.rows : inPlace, 0, drawLength(draw));
      return callSafely(label, call);
    },
  ]);
}

export const custom = defineAnalysis({
  name: "custom",
  summary: "How large is a statistic of your own, and could it be chance?",
  data: {
    need: "required",
    forms:
      "It takes a table, or lists of one length. A formula such as a + b picks the columns that the function gets.",
  },
  example: "%%resample custom --stat perKilo\ncost,weight\n12,3\n20,4.5\n9,2\n31,8\n17,4\n25,5.5",
  setup:
    "const total = (xs: number[]) => xs.reduce((a, b) => a + b, 0);\nconst perKilo = (d: { cost: number[]; weight: number[] }) => total(d.cost) / total(d.weight);",
  options: {
    stat,
    shuffle: names("COLS", {
      summary: "Tests by shuffling these columns, together, against the rest.",
      default: "no test",
      completes: "columns",
    }),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    ...DEPENDENCE_OPTIONS,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const { stat: user, shuffle, cluster } = context.options;
    if (!user)
      throw new UsageError(
        "custom needs --stat NAME, where NAME is a function from an earlier cell that takes the columns and returns a number.",
      );
    const columns = pickedColumns(context) ?? freeColumns(context);
    const cases = readCases(
      context,
      columns.filter(({ kind }) => kind === "numbers"),
      columns.filter(({ kind }) => kind === "labels"),
    );
    const { layout, order } = arrangeCases(context, cases);
    const structure = [cases.strata, cases.cluster].flatMap((factor) =>
      factor && context.data.columns.some(({ name }) => name === factor.name) ? [factor] : [],
    );
    const fields: Field[] = [
      ...cases.variables.map(({ name, values }) => ({
        name: name || "values",
        values: Array.from(order, (row) => values[row]),
      })),
      ...[...cases.factors, ...structure].map(({ name, codes, levels }) => ({
        name: name || "values",
        values: Array.from(order, (row) => levels[codes[row]]),
      })),
    ];
    const term = user.label;
    const bootstrap: ResampleJob = { scheme: { kind: "bootstrap", layout }, measure: measureOf(user, fields, fields) };
    const [{ observed, tolerance }] = probe(
      term,
      bootstrap,
      cases.variables.map(({ values }) => values),
    );

    let tests: ReturnType<typeof testClaims> = [];
    if (shuffle === undefined) withoutTest(context, "custom tests only with --shuffle COLS");
    else {
      if (cluster !== undefined)
        context.forbid(
          ["cluster"],
          "clusters of rows cannot be shuffled against fixed rows. Use --strata, or give one row for each cluster",
        );
      const known = fields.map(({ name }) => name);
      const moved = shuffle.map((name) => fields[findName(known, name, "column")]);
      if (moved.length === fields.length)
        context.note("Every column was shuffled, so the test is of whether the order of the rows matters.");
      const job: ResampleJob = { scheme: { kind: "reorder", layout }, measure: measureOf(user, fields, moved) };
      warnOfOneSidedStatistic(context, term, probe(term, job, [])[0]);
      const claim = {
        term,
        name: term,
        measure: `a value of ${term}`,
        axis: term,
        observed,
        tolerance,
        centre: "unknown" as const,
      };
      tests = testClaims(context, { job, claims: [claim], how: `shuffling ${quoted(moved.map(({ name }) => name))}` });
    }
    const [estimate] = estimateWithIntervals(context, {
      job: bootstrap,
      estimands: [{ term, estimate: observed, tolerance }],
      axis: term,
      how: "the rows drawn with replacement",
    });
    return { rows: [{ term, ...estimate, ...tests[0] }], details: { n: cases.size } };
  },
});
