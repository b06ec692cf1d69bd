import { counted, listed, quoted } from "../../common/format";
import { designOf } from "../../design/design";
import { sayRead } from "../../frame/account";
import { type Cases, readCases } from "../../frame/cases";
import { freeColumns, pickedColumns } from "../../frame/roles";
import type { Source } from "../../frame/source";
import { defineAnalysis } from "../../inference/analysis";
import { answer } from "../../inference/answer";
import { withoutTest } from "../../inference/context";
import { names, type Option, refuse } from "../../options/option";
import { adjustOnRequest, by, DEPENDENCE_OPTIONS, INTERVAL_OPTIONS, seed, TEST_OPTIONS } from "../../options/shared";
import { userFunction, type UserStatistic } from "../../statistics/user-function";
import { findName } from "../../table/names";
import { type CustomFunction, estimateColumns, type Field, testColumns } from "./custom-statistic";

const stat: Option<UserStatistic<CustomFunction>, CustomFunction> & { required: true } = {
  required: true,
  summary: "A function from an earlier cell. It takes a record of the columns, as arrays, and returns a number.",
  placeholder: "NAME",
  completes: "function",
  parse: (input, flag, lookup) =>
    userFunction<CustomFunction>(input, lookup) ??
    refuse(flag, input, "the name of a function", " Define it in an earlier cell, and run that cell."),
};

/** The columns that the function gets, in the layout's order. */
function fieldsOf({ data }: Source, cases: Cases, order: Int32Array): Field[] {
  const structure = [cases.strata, cases.cluster].flatMap((factor) =>
    factor && data.columns.some(({ name }) => name === factor.name) ? [factor] : [],
  );
  return [...cases.variables, ...cases.factors, ...structure].map((column) => ({
    name: column.name || "values",
    values: Array.from(order, (row) => ("values" in column ? column.values[row] : column.levels[column.codes[row]])),
  }));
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
    const { stat: user, shuffle } = context.options;
    if (!shuffle) withoutTest(context, "custom tests only with --shuffle COLS");
    const columns = pickedColumns(context) ?? freeColumns(context);
    const cases = readCases(
      context,
      columns.filter(({ kind }) => kind === "numbers"),
      columns.filter(({ kind }) => kind === "labels"),
    );
    const design = designOf(context, cases);
    const fields = fieldsOf(context, cases, design.order);
    sayRead(context, cases, `${counted(cases.size, "row")} of ${quoted(fields.map(({ name }) => name))}`, {
      size: cases.size,
      unit: "row",
    });
    const moved = shuffle?.map(
      (name) =>
        fields[
          findName(
            fields.map((field) => field.name),
            name,
            "column",
          )
        ],
    );
    if (moved?.length === fields.length)
      context.note("Every column was shuffled, so the test is of whether the order of the rows matters.");
    const data = { fields, numbers: cases.variables.map(({ values }) => values), layout: design.layout };

    const { rows } = answer(context, design, {
      rows: [
        {
          term: user.label,
          meaning: {
            kind: "value",
            measure: `statistic ${user.label}`,
            scale: "difference",
            response: listed(
              fields.map(({ name }) => name),
              "and",
              6,
            ),
          },
        },
      ],
      test: moved && {
        hypothesis: { kind: "unrelated", moved: quoted(moved.map(({ name }) => name)) },
        measure: (drawing) => testColumns(user, data, moved, drawing),
      },
      estimate: {
        hypothesis: { kind: "cases as observed", drawn: "the rows" },
        measure: (drawing) => estimateColumns(user, data, drawing),
      },
    });
    return { rows, details: { n: cases.size } };
  },
});
