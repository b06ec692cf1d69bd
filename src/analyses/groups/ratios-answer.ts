/** `two-sample clicks / sessions ~ arm`: a ratio of sums in each group. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, formatNumber } from "../../common/format";
import { designOf } from "../../design/design";
import { gather, isPlain, isProportional, present, splitByGroup, unitsByGroup } from "../../engine/layout";
import { type Meaning, noEffect } from "../../frame/meaning";
import type { Roles, Source } from "../../frame/source";
import { chooseGrouping, type Groups, readGroups } from "../../frame/values/groups";
import { answer } from "../../inference/answer";
import { type Context, questionOf } from "../../inference/context";
import { mostPoints, someOf, thinned } from "../../inference/pictures/picture-parts";
import type { Findings } from "../../inference/result";
import { type FormulaResult, type Question, waldTest } from "../../math/formulas/classical";
import { sum } from "../../math/moments";
import { ANY, type Estimand, POSITIVE } from "../../statistics/statistic";
import { isLinear } from "../../statistics/summaries";
import { groupSizes } from "../../table/columns";
import { inFormula } from "../../table/expression/syntax";
import type { Comparison } from "./statistics/comparison";
import { comparedRatios, type Quotients, ratioIn, testRatios } from "./statistics/ratio-of-sums";

type Group = Quotients & ReturnType<typeof ratioIn> & { label: string };

/** A unit with nothing over nothing adds to neither sum, and stays. */
function checkDenominators(context: Context, { variables: [over, under], factor }: Groups): void {
  const bad = under.values.findIndex((value, row) => value < 0 || (value === 0 && over.values[row] !== 0));
  if (bad >= 0)
    throw new UsageError(
      `The denominator "${under.name}" is ${formatNumber(under.values[bad])} at ${under.place(bad)}, where "${over.name}" is ${formatNumber(over.values[bad])}. It must be above 0: correct the row, or leave it out with --where.`,
    );
  factor.levels.forEach((label, group) => {
    const filled = under.values.filter((value, row) => value > 0 && factor.codes[row] === group).length;
    if (filled === 0)
      throw new TooFewCases(
        `The denominator "${under.name}" is 0 in every row of "${label}", so that group has no ratio.`,
        "Check the data.",
      );
    if (filled === 1)
      throw new TooFewCases(
        `"${label}" has one row with any "${under.name}", so nothing shows how its units vary.`,
        `Give a row for each unit; or, if each of the "${under.name}" is an independent trial, use risk.`,
      );
  });
  const empty = under.values.filter((value) => value === 0).length;
  if (empty > 0)
    context.warn(
      "degenerate",
      `The denominator "${under.name}" is 0 in ${counted(empty, "row")}, which add to neither sum.`,
      "note",
    );
}

function readQuotients(context: Context, roles: Roles): Groups {
  const [over, ...more] = roles.responses;
  const under = roles.trials!;
  if (more.length > 0 || !roles.terms)
    throw new UsageError(
      `A ratio of sums takes one column over another, and a column of groups, as in ${inFormula(over.name)} / ${inFormula(under.name)} ~ group.`,
    );
  const source: Source = {
    ...context,
    roles: { ...roles, responses: [over, under] },
    // Neither column's mean sums a group up.
    keep: (sampled) => context.keep?.({ ...sampled, unit: "unit", groups: undefined }),
  };
  const cases = readGroups(source, { least: 2, most: 2, manyResponses: true }, chooseGrouping(source));
  checkDenominators(context, cases);
  return cases;
}

/** For a ratio of the two, on the log scale. */
function deltaMethod(
  [first, second]: readonly Group[],
  { scale, null: expected = 0 }: Meaning,
  question: Question,
): FormulaResult | undefined {
  if (scale !== "ratio")
    return waldTest(second.ratio - first.ratio, expected, first.variance + second.variance, question);
  const variance = first.variance / first.ratio ** 2 + second.variance / second.ratio ** 2;
  const found = waldTest(Math.log(second.ratio / first.ratio), Math.log(expected), variance, question);
  return found && { ...found, low: Math.exp(found.low!), high: Math.exp(found.high!) };
}

/** Each row's own quotient, and each group's ratio of sums. */
function drawQuotients(context: Context, axis: string, factor: string, all: readonly Group[]): void {
  const groups = all.map(({ label, over, under, ratio }) => {
    const own = present(over.map((value, i) => value / under[i]));
    return { label, values: thinned([own], mostPoints(context) / 2).map((i) => own[i]), centre: ratio };
  });
  const title = someOf(
    "The data",
    sum(groups.map(({ values }) => values.length)),
    sum(all.map(({ over }) => over.length)),
  );
  context.draw({ kind: "strip", title, axis, factor, centres: "ratio of sums", groups });
}

export interface RatioDetails {
  groups: { label: string; n: number }[];
  /** Each group's ratio of sums, where the formula asks for one. */
  ratios?: number[];
}

export function answerRatios(context: Context, roles: Roles, stat: Comparison): Findings<RatioDetails> {
  const { scale } = stat;
  const quotient = `I(${inFormula(roles.responses[0].name)} / ${inFormula(roles.trials!.name)})`;
  const because = `a ratio of sums has a test of its own, and is compared by a difference or with --stat ratio. For each row's own quotient, write ${quotient}`;
  if (!stat.of || !isLinear(stat.of)) throw new UsageError(`--stat ${stat.name} cannot be honoured here: ${because}.`);
  context.forbid(context.options.test === "none" ? ["transform"] : ["transform", "test"], because);
  if (context.options.adjust === "cluster-mass")
    context.forbid(["adjust"], "a ratio of sums is a single response. Leave it out");
  const plain = { ...context, options: { ...context.options, transform: undefined } };
  const cases = readQuotients(plain, roles);
  const { factor, variables } = cases;
  const design = designOf(context, cases, { groups: factor });
  const { layout, order } = design;
  const [over, under] = variables.map(({ values }) => gather(values, order));
  const [overs, unders] = [over, under].map((values) => splitByGroup(values, layout));
  const groups = factor.levels.map((label, g): Group => {
    const own = { over: overs[g], under: unders[g] };
    return { label, ...own, ...ratioIn(own) };
  });
  const expected = context.options.null ?? noEffect(scale);
  if (scale === "ratio" && !(expected > 0))
    throw new UsageError(`--null for a ratio must be above 0, not ${expected}. No effect is 1.`);
  if (scale === "ratio" && groups.some(({ ratio }) => ratio < 0))
    throw new UsageError(
      "--stat ratio needs groups whose sums are not negative. Leave --stat out, to compare them by their difference.",
    );
  if (unitsByGroup(layout).includes(1))
    throw new TooFewCases(
      "A group has a single cluster or block, so nothing shows how they vary.",
      "Collect more data.",
    );

  const [top, bottom] = variables.map(({ name }) => name);
  const meaning: Meaning = {
    kind: "effect",
    measure: `ratio of total ${top} to total ${bottom}`,
    scale,
    null: expected,
    ...cases.change(1, 0),
  };
  const estimate = scale === "ratio" ? groups[1].ratio / groups[0].ratio : groups[1].ratio - groups[0].ratio;
  const label = `${scale === "ratio" ? "ratio of" : "difference in"} ratios of sums`;
  const tolerance = 1e-13 * (scale === "ratio" ? estimate : Math.abs(groups[0].ratio) + Math.abs(groups[1].ratio));
  // A few large units carry much of each sum, and the resamples of a small sample run narrow.
  const atLeast: Estimand["atLeast"] = (level) => {
    const { low, high } = deltaMethod(groups, meaning, { alternative: "two-sided", level }) ?? {};
    return low !== undefined && isPlain(layout) && Number.isFinite(low) ? { low, high: high! } : undefined;
  };
  const { rows, estimand } = answer(context, design, {
    rows: [{ term: `${factor.levels[1]} - ${factor.levels[0]}`, meaning }],
    test: testRatios({ over, under }, layout, { scale, expected, ahead: 1 }),
    estimate: {
      hypothesis: { kind: "cases as observed", drawn: "each group" },
      measure: () => ({
        measure: comparedRatios({ over, under, scale }),
        estimands: [{ estimate, tolerance, range: scale === "ratio" ? POSITIVE : ANY, robust: "smooth", atLeast }],
        label,
      }),
    },
    formula() {
      const found = deltaMethod(groups, meaning, questionOf(context));
      return found && { name: "delta method z", ...found };
    },
  });

  if (!isProportional(layout) && !layout.unitStarts)
    context.warn(
      "confounded",
      "The groups have different shares in different strata, so the overall estimate mixes the two. The test is within the strata.",
    );
  context.note(
    `Each group's "${top}" are summed and divided by its summed "${bottom}", so a row weighs as much as its "${bottom}".`,
  );
  drawQuotients(context, `${top} / ${bottom}`, factor.name, groups);
  const table = {
    title: "Each group",
    columns: [factor.name, "rows", top, bottom, `${top} / ${bottom}`],
    rows: groups.map((group) => [group.label, group.over.length, sum(group.over), sum(group.under), group.ratio]),
  };
  return {
    rows,
    estimand,
    tables: [table],
    details: { groups: groupSizes(factor), ratios: groups.map(({ ratio }) => ratio) },
  };
}
