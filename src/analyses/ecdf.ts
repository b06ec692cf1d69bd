import { counted, formatCount, formatNumber, formatPercent } from "../common/format";
import { arrangeCases } from "../design/design";
import { gather, splitByGroup } from "../engine/layout";
import { expectGroups, readGroups } from "../frame/groups";
import { defineAnalysis } from "../inference/analysis";
import type { Point } from "../inference/figures";
import { evenSteps, MOST_POINTS, someOf } from "../inference/pictures";
import type { Row } from "../inference/result";
import { questionOf, withoutTest } from "../inference/settings";
import { testClaims } from "../inference/tests";
import { dkwEpsilon } from "../math/kolmogorov";
import { countBelow } from "../math/order";
import {
  adjustOnRequest,
  alternative,
  by,
  level,
  reference,
  seed,
  testChoice,
  transform,
  UPPER_TEST_OPTIONS,
} from "../options/shared";
import { twoSampleFormula } from "./samples/two-classical";
import { planTwoSampleTest } from "./samples/two-plans";

const MOST_CURVES = 10;

/** The share at or below each distinct value or, if there are many, each of some evenly spaced among the sorted ones. */
function stepsOf(values: Float64Array, most: number): Point[] {
  const sorted = values.slice().sort();
  const descending = sorted.map((value) => -value).reverse();
  const distinct = sorted.filter((value, i) => value !== sorted[i + 1]);
  const xs = distinct.length <= most ? distinct : new Set(evenSteps(sorted.length, most).map((i) => sorted[i]));
  return Array.from(xs, (x) => ({ x, y: 1 - countBelow(descending, -x) / sorted.length }));
}

export const ecdf = defineAnalysis({
  name: "ecdf",
  summary: "What does each group's whole distribution look like, and do two of them differ?",
  data: { need: "required", forms: "It takes lists or columns of numbers, or y ~ group." },
  example: "%%resample ecdf\nplacebo: 54 51 58 44 55 52 42 47 58 46\ndrug: 54 73 53 70 73 68 52 65 65",
  options: {
    test: testChoice(["ks"], "ks for two groups"),
    alternative,
    reference,
    ...UPPER_TEST_OPTIONS,
    level,
    transform,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const cases = readGroups(context);
    expectGroups(cases, "ecdf", 1, Infinity);
    const { levels } = cases.factor;
    const { layout, order } = arrangeCases(context, cases, cases.factor);
    const data = { values: gather(cases.variables[0].values, order), noise: 0 };
    const question = questionOf(context);
    const samples = splitByGroup(data.values, layout);
    const groups = samples.map(({ length }, g) => ({
      label: levels[g],
      n: length,
      epsilon: dkwEpsilon(length, question.level),
    }));
    const epsilon = Math.max(...groups.map((group) => group.epsilon));

    let rows: Row[] = levels.map((term) => ({ term }));
    const tested = levels.length === 2 && context.options.test !== "none";
    if (tested) {
      const term = `${levels[1]} - ${levels[0]}`;
      const [found] = testClaims(
        context,
        planTwoSampleTest(context, { terms: [term], columns: [data], layout }, { name: "ks" }),
      );
      rows = [{ term, ...found, classical: twoSampleFormula({ ...question, data, moved: data, layout }, "ks", "ks") }];
    } else {
      const because =
        levels.length === 2
          ? "--test none skips the test"
          : `the test is for two groups, and the data have ${formatCount(levels.length)}`;
      if (context.options.test === "ks") context.forbid(["test"], because);
      withoutTest(context, because);
      context.forbid(["resamples"], because);
    }

    const shown = Math.min(levels.length, MOST_CURVES);
    const curves = groups.slice(0, shown).map(({ label, epsilon }, g) => ({
      label,
      epsilon,
      steps: stepsOf(samples[g], Math.floor(MOST_POINTS / shown)),
    }));
    context.draw({
      kind: "ecdf",
      title: someOf("Share of values at or below each point", shown, levels.length),
      axis: cases.variables[0].name || "value",
      groups: curves,
    });
    context.note(
      `Each band is the Dvoretzky–Kiefer–Wolfowitz band, which holds the whole true curve with ${formatPercent(question.level)} confidence.`,
    );
    const extent =
      levels.length === 1
        ? `With ${counted(cases.size, "value")}, the true distribution function`
        : "Each group's true distribution function";
    return {
      rows,
      headline: tested
        ? undefined
        : `${extent} lies within ${levels.length > 1 ? "at most " : ""}${formatNumber(epsilon, 3)} of its step curve everywhere, with ${formatPercent(question.level)} confidence.`,
      tables: [
        {
          title: "Bands",
          columns: ["group", "n", "half-width"],
          rows: groups.map(({ label, n, epsilon }) => [label, n, epsilon]),
        },
      ],
      details: { epsilon, groups },
    };
  },
});
