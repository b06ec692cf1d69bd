import { formatNumber } from "../../common/format";
import { type Design, designOf } from "../../design/design";
import { gather } from "../../engine/layout";
import { observe } from "../../engine/sampler";
import { identityDraw } from "../../engine/schemes/scheme";
import type { Figure } from "../../figures/figures";
import type { Meaning } from "../../frame/meaning";
import { defineAnalysis } from "../../inference/analysis";
import { answer, type Answer, type Heading } from "../../inference/answer";
import { alphaOf, type Context, questionOf } from "../../inference/context";
import type { Row, Table } from "../../inference/result";
import { twoSidedZ, waldTest } from "../../math/formulas/classical";
import { standardise, sum } from "../../math/moments";
import { rank } from "../../math/ranks";
import { cellOnly } from "../../options/option";
import {
  adjustOnRequest,
  by,
  DEPENDENCE_OPTIONS,
  event,
  INTERVAL_OPTIONS,
  reference,
  seed,
  TEST_OPTIONS,
  testChoice,
} from "../../options/shared";
import { dominance } from "../../statistics/measures/of-ranks";
import { type Estimand, SHARE, SIGNED_SHARE, type Tested } from "../../statistics/statistic";
import { inFormula } from "../../table/expression/syntax";
import { findName } from "../../table/names";
import { type Area, areasOf, errorsOf, placesOf, scoreInterval, Tallied } from "./areas";
import { drawRoc, youdenOf } from "./roc-curve";
import { readScores } from "./scores";

const AREA = "area under the ROC curve";
/** The area of a score that only guesses. */
const GUESSING = 0.5;

/** The rows must all be areas, or all differences of areas. */
function answerAreas(context: Context, design: Design, tallies: Tallied[], rows: (Heading & Area)[]): Answer {
  const { layout, clusters } = design;
  const keys = tallies.map((tally) => tally.keys);
  const areas = rows.map(({ score, against }) => ({ score, against }));
  const isGap = areas[0].against !== undefined;
  const expected = isGap ? 0 : GUESSING;
  const range = isGap ? SIGNED_SHARE : SHARE;
  const measure = areasOf({ keys, areas });
  const [estimates, variances] = [measure, errorsOf({ keys, areas })].map((each) =>
    Array.from(observe({ scheme: { kind: "bootstrap", layout }, measure: each })),
  );

  // Shuffling the truth makes every score useless, and swapping two scores supposes one scale. Neither suits a difference.
  const isShuffled = !isGap && !clusters;
  const tested: Tested = {
    measure: isShuffled
      ? dominance({ codes: keys.map(placesOf), studentized: true })
      : errorsOf({ keys, areas, from: estimates }),
    testStatistics: estimates.map((estimate, k) => {
      const observed = standardise(estimate - expected, Math.sqrt(variances[k]));
      const tolerance = 1e-9 * (1 + Math.abs(observed));
      return { name: "delong", measure: "a z", axis: "DeLong's z", observed, tolerance, centre: 0 };
    }),
    studentized: true,
    robust: () => "itself",
  };
  const estimandOf = (estimate: number, k: number): Estimand => {
    const plain = { estimate, tolerance: 8 * Number.EPSILON, range };
    if (!isShuffled) return { ...plain, robust: "smooth" };
    const robust = (level: number): Estimand["ends"] => ({
      ...scoreInterval(tallies[k], variances[k], level),
      method: "score",
    });
    // Classes that do not overlap do so in no resample either.
    return { ...plain, robust, ends: estimate === 0 || estimate === 1 ? robust(questionOf(context).level) : undefined };
  };

  // A lone difference stands beside its two areas, so its histograms must say which they are of.
  const named = (figure: Figure): Figure =>
    isGap && rows.length === 1 ? { ...figure, title: `${rows[0].term}: ${figure.title.toLowerCase()}` } : figure;
  return answer({ ...context, draw: (figure) => context.draw(named(figure)) }, design, {
    rows,
    test: { hypothesis: { kind: isShuffled ? "groups alike" : "strays as its resamples do" }, measure: () => tested },
    estimate: {
      hypothesis: { kind: "cases as observed", drawn: clusters ? "the cases" : "each class" },
      measure: () => ({
        measure,
        estimands: estimates.map(estimandOf),
        label: isGap ? "difference in areas" : AREA,
      }),
    },
    formula(row) {
      const found = waldTest(estimates[row], expected, variances[row], questionOf(context), range);
      return found && { name: "DeLong's z", ...found };
    },
  });
}

/** It is only a note where chance could have put the area below a half. */
function warnOfLowArea(context: Context, { term, estimate = GUESSING, classical }: Row): void {
  if (estimate >= GUESSING) return;
  const { level } = questionOf(context);
  const error = ((classical?.high ?? estimate) - estimate) / twoSidedZ(level);
  context.warn(
    "direction",
    `The area for "${term}" is below a half, so it is lower scores that go with the event. It was not turned over. If that is the way the score runs, write I(-${inFormula(term)}) in its place, which gives ${formatNumber(1 - estimate, 3)}.`,
    estimate + twoSidedZ(1 - alphaOf(context)) * error < GUESSING ? "warning" : "note",
  );
}

export const roc = defineAnalysis({
  name: "roc",
  summary: "How well does a score tell two classes apart, and does one score do better than another?",
  data: {
    need: "required",
    forms:
      "It takes truth ~ score, or truth ~ a + b for several scores of the same cases. Higher scores mean the event.",
  },
  example:
    "%%resample roc ill ~ marker\nill: 0 0 0 0 0 0 0 0 0 0 0 0 1 1 1 1 1 1 1 1 1 1\nmarker: 11 14 9 16 21 12 18 10 25 13 15 19 22 17 28 31 14 26 20 35 24 18",
  options: {
    event: { ...event, default: "yes, true, 1 or positive; otherwise the first" },
    reference: cellOnly({
      ...reference,
      summary: "The score that the others are compared with.",
      default: "the first",
    }),
    test: testChoice({ delong: "delong" }, "delong"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    cluster: DEPENDENCE_OPTIONS.cluster,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const { cases, name, event, events, scores } = readScores(context);
    // A cluster may hold both classes, so it is drawn whole and the classes' sizes vary.
    const groups = cases.cluster ? undefined : { codes: Int32Array.from(events), levels: [`not ${event}`, event] };
    const design = designOf(context, cases, { groups });
    const isEvent = gather(events, design.order);
    const curves = scores.map((score) => {
      const values = gather(score.values, design.order);
      const keys = rank(values).codes.map((place, row) => 2 * place + isEvent[row]);
      const tally = new Tallied(keys).take(identityDraw(design.layout));
      return { name: score.name, tally, best: youdenOf(tally, values) };
    });
    const names = curves.map((curve) => curve.name);
    const tallies = curves.map(({ tally }) => tally);
    if (names.length === 1) context.forbid(["reference"], "there is only one score. Leave it out");
    const against = names.length > 1 ? findName(names, context.options.reference ?? names[0], "score") : 0;

    const meaning: Meaning = { kind: "accuracy", measure: AREA, scale: "difference", response: name, event };
    const areas = names.map((term, score) => ({ term, score, meaning: { ...meaning, term, null: GUESSING } }));
    const gaps = names
      .map((level, score) => ({
        term: `${level} - ${names[against]}`,
        score,
        against,
        meaning: { ...meaning, level, reference: names[against], null: 0 },
      }))
      .filter(({ score }) => score !== against);
    // The differences are answered first, so that the chart's histograms are theirs.
    const compared = gaps.length > 0 ? answerAreas(context, design, tallies, gaps).rows : [];
    const own = answerAreas(context, design, tallies, areas).rows;
    const rows = [...own, ...compared];

    for (const row of own) warnOfLowArea(context, row);
    drawRoc(context, design, curves);
    const thresholds = curves.flatMap(({ name: score, best }) => (best ? { score, ...best } : []));
    const table: Table = {
      title: "Youden's threshold",
      columns: ["score", "positive from", "sensitivity", "specificity"],
      rows: thresholds.map((best) => [best.score, String(best.threshold), best.sensitivity, best.specificity]),
      figuresFrom: 1,
    };
    context.note(
      "The area is the chance that a case with the event has a higher score than one without, where a tie counts as half.",
    );
    if (thresholds.length > 0)
      context.note(
        "Youden's threshold has the largest sum of sensitivity and specificity. It was chosen on these cases, and will do less well on new ones.",
      );
    return {
      rows,
      estimand: "area",
      leads: [...(names.length > 2 ? own : rows).keys()],
      focus: compared.length > 0 ? own.length : 0,
      tables: thresholds.length > 0 ? [table] : [],
      details: { n: cases.size, event, events: sum(events), thresholds },
    };
  },
});
