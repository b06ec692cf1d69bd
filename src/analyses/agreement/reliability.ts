import { UsageError } from "../../common/errors";
import { formatNumber, quoted } from "../../common/format";
import { designOf } from "../../design/design";
import { gather } from "../../engine/layout";
import type { Variable } from "../../frame/variables";
import { defineAnalysis } from "../../inference/analysis";
import { type Context, questionOf } from "../../inference/context";
import { MOST_ROWS, someOf } from "../../inference/pictures/picture-parts";
import { leadingAxes } from "../../math/algebra/leading-axes";
import { twoSidedZ } from "../../math/formulas/classical";
import { addMultiple, mean, pearson, sum, variance } from "../../math/moments";
import { names, quote } from "../../options/option";
import {
  by,
  DEPENDENCE_OPTIONS,
  id,
  INTERVAL_OPTIONS,
  seed,
  testChoice,
  UPPER_TEST_OPTIONS,
} from "../../options/shared";
import { findName } from "../../table/names";
import { answerIndex } from "./agreement-answer";
import { type FormName, FORMS, formulaOf, intraclassOfCases, intraclassOfShuffles, meanSquaresOf } from "./intraclass";
import { checkVaries } from "./intraclass-answer";
import { ratersOf, readRated } from "./raters";

const ALPHA: FormName = "ICC(3,k)";

export interface Item {
  name: string;
  reversed: boolean;
  mean: number;
  sd: number;
  /** Its correlation with the total of the other items. */
  withRest: number;
  /** Absent where only one item would be left. */
  alphaWithout?: number;
}

/** Turns the items at these places end for end, on the scale that all the items span. */
function reversed(variables: readonly Variable[], places: readonly number[]): Variable[] {
  const ends = variables.flatMap(({ values }) => [Math.min, Math.max].map((end) => values.reduce((a, b) => end(a, b))));
  const span = Math.min(...ends) + Math.max(...ends);
  return variables.map((item, k) =>
    places.includes(k) ? { ...item, values: item.values.map((value) => span - value) } : item,
  );
}

function itemsOf(variables: readonly Variable[], turned: readonly number[]): Item[] {
  const totals = new Float64Array(variables[0].values.length);
  for (const { values } of variables) addMultiple(totals, 1, values);
  const variances = variables.map(({ values }) => variance(values));
  const left = variables.length - 1;
  return variables.map(({ name, values }, k) => {
    const rest = totals.map((total, row) => total - values[row]);
    return {
      name,
      reversed: turned.includes(k),
      mean: mean(values),
      sd: Math.sqrt(variances[k]),
      withRest: pearson(values, rest),
      alphaWithout: left > 1 ? (left / (left - 1)) * (1 - (sum(variances) - variances[k]) / variance(rest)) : undefined,
    };
  });
}

/**
 * The items that run against the others' first principal component. Their correlations with the total would not do, since
 * backward items cancel the rest there. It is only a note where chance could have given the sign.
 */
function warnOfBackwardItems(context: Context, variables: readonly Variable[], turned: readonly number[]): void {
  const correlations = variables.map((one) =>
    Float64Array.from(variables, (other) => pearson(one.values, other.values)),
  );
  const [{ vector, value }] = leadingAxes(correlations, 1);
  const lean = Math.sign(sum(vector.map(Math.sign))) || Math.sign(vector[0]);
  const backward = [...variables.keys()].filter((k) => vector[k] * lean < 0);
  if (backward.length === 0) return;
  const withOthers = (k: number): number =>
    ((value - 1) * Math.abs(vector[k])) / Math.sqrt(value * (1 - 2 * vector[k] ** 2) + vector[k] ** 2);
  const isClear = backward.some((k) => withOthers(k) * Math.sqrt(variables[0].values.length) > twoSidedZ(0.95));
  const wanted = variables.filter((_, k) => backward.includes(k) !== turned.includes(k)).map(({ name }) => name);
  const listing = wanted.map((name) => (name.includes(",") ? `\`${name}\`` : name)).join();
  context.warn(
    "direction",
    `${quoted(backward.map((k) => variables[k].name))} ${backward.length > 1 ? "run" : "runs"} against the other items, which lowers alpha. If the wording runs the other way, ${wanted.length > 0 ? `use --reverse ${quote(listing)}` : "leave --reverse out"}.`,
    isClear ? "warning" : "note",
  );
}

export const reliability = defineAnalysis({
  name: "reliability",
  summary: "How consistently do the items of a scale measure one thing?",
  data: {
    need: "required",
    forms: "It takes a column or list for each item, as in q1 + q2 + q3; or score ~ item, where --id names the cases.",
  },
  example:
    "%%resample reliability --reverse q3\nq1: 4 2 5 3 4 1 5 2 3 4 2 5 3 4 1\nq2: 5 2 4 3 3 2 5 1 4 4 3 4 2 5 2\nq3: 2 5 1 2 2 4 2 4 3 1 3 2 3 3 5\nq4: 3 3 5 2 4 2 4 2 3 5 1 4 4 4 1",
  options: {
    reverse: names("COLS", { summary: "The items that are worded the other way round.", completes: "columns" }),
    id,
    test: testChoice({ shuffle: "shuffle" }, "shuffle"),
    ...UPPER_TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    cluster: DEPENDENCE_OPTIONS.cluster,
    by,
    seed,
  },
  run(context) {
    const cases = readRated(context, ratersOf(context, "item"), "item", "numbers");
    checkVaries(cases.variables, "item");
    const all = cases.variables.map(({ name }) => name);
    const turned = context.options.reverse?.map((name) => findName(all, name, "item")) ?? [];
    const variables = reversed(cases.variables, turned);
    const design = designOf(context, cases);
    const spec = { ratings: variables.map(({ values }) => gather(values, design.order)), form: ALPHA };
    const squares = meanSquaresOf(spec.ratings);
    if (squares.cases <= 1e-13 * squares.error)
      throw new UsageError(
        "Every case has the same total, as ranks or shares of a whole do, so the scale tells no case from another. If some items run the other way, name them with --reverse.",
      );
    const formula = formulaOf(ALPHA, squares, questionOf(context).level);
    const { rows, estimand } = answerIndex(context, design, {
      term: "alpha",
      measure: "Cronbach's alpha",
      names: all.map((name, k) => (turned.includes(k) ? `${name} (reversed)` : name)),
      columns: all.length,
      moved: "each item's values among the cases",
      estimate: FORMS[ALPHA].of(squares.cases, squares),
      range: [-Infinity, 1],
      ofCases: intraclassOfCases(spec),
      ofShuffles: intraclassOfShuffles(spec),
      test: { name: "alpha", measure: "an alpha", centre: "upper" },
      formula: formula && { name: "Feldt's F", ...formula },
    });

    const items = itemsOf(variables, turned);
    const labelOf = (item: Item): string => (item.reversed ? `${item.name} (reversed)` : item.name);
    warnOfBackwardItems(context, variables, turned);
    context.note(
      `Alpha rises with the number of items, and a high one does not show that they measure a single thing. One of these items alone has a reliability of about ${formatNumber(FORMS["ICC(3,1)"].of(squares.cases, squares), 2)}.`,
    );
    const bars = items.slice(0, MOST_ROWS).map((item) => ({ label: labelOf(item), value: item.withRest || 0 }));
    context.draw({
      kind: "bars",
      title: someOf("Each item and the rest", bars.length, items.length),
      axis: "correlation with the total of the other items",
      bars,
    });
    const table = {
      title: "Each item",
      columns: ["item", "mean", "SD", "r with the rest", "alpha without it"],
      rows: items.map((item) => [labelOf(item), item.mean, item.sd, item.withRest, item.alphaWithout ?? null]),
    };
    return { rows, estimand, tables: [table], details: { n: cases.size, items } };
  },
});
