import { UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import { type Guess, settle } from "../../guess/guess";
import { profileOf } from "../../guess/profile";
import { defineAnalysis } from "../../inference/analysis";
import type { Findings } from "../../inference/result";
import { cellOnly, choice } from "../../options/option";
import {
  by,
  DEPENDENCE_OPTIONS,
  id,
  INTERVAL_OPTIONS,
  reference,
  seed,
  TEST_OPTIONS,
  testChoice,
} from "../../options/shared";
import type { Column } from "../../table/dataset";
import type { MeanSquares } from "./intraclass";
import { answerIntraclass } from "./intraclass-answer";
import { answerKappa } from "./kappa-answer";
import { answerLimits } from "./limits-answer";
import { type Raters, ratersOf } from "./raters";

const STATISTICS = ["kappa", "weighted-kappa", "limits", "icc"] as const;
type StatisticName = (typeof STATISTICS)[number];

/** Whole numbers with no more different values than this may be the points of a rating scale. */
const MOST_POINTS = 7;

const isMeasured = (column: Column): boolean =>
  column.kind === "numbers" ||
  column.inSeconds?.() === true ||
  Boolean(column.unit?.() && !profileOf(column).recurs(3));

function guessStatistic({ columns, areLabels }: Raters): Guess<StatisticName> {
  const taken = (choice: StatisticName, as: string, evidence: string): Guess<StatisticName> => ({
    topic: "analysis",
    sureness: "plain",
    choice,
    finding: `The ratings were taken as ${as}`,
    evidence,
  });
  if (areLabels || !columns.every(isMeasured)) return taken("kappa", "labels", "they are given as such");
  const profiles = columns.map((column) => profileOf(column.whole ?? column));
  const areCodes = profiles.every((own) => own.isWhole && own.distinct <= MOST_POINTS && own.recurs(2));
  if (areCodes && profiles.every(({ distinct }) => distinct <= 2))
    return { ...taken("kappa", "labels", "each rater uses only two numbers"), sureness: "sure" };
  const measured = taken(columns.length === 2 ? "limits" : "icc", "measurements", "they are numbers");
  if (!areCodes) return measured;
  return {
    ...measured,
    sureness: columns.length === 2 ? "doubtful" : "sure",
    override:
      "If those few numbers are codes of classes, add --stat kappa; if points of a scale, add --stat weighted-kappa.",
  };
}

export interface AgreementDetails {
  n: number;
  /** For kappa: the labels, and the share of cases on which two raters gave the same. */
  labels?: string[];
  agreed?: number;
  /** For the limits: the differences' standard deviation, and the share of them between the limits. */
  sd?: number;
  inside?: number;
  meanSquares?: MeanSquares;
}

export const agreement = defineAnalysis({
  name: "agreement",
  summary: "How closely do raters, or ways of measuring, agree on the same cases?",
  data: {
    need: "required",
    forms:
      "It takes a column or list for each rater, as in a + b; or rating ~ rater, where --id names the cases; or two raters' square table of counts.",
  },
  example: "%%resample agreement\n      mild moderate severe\nmild: 22 4 0\nmoderate: 5 15 3\nsevere: 1 6 19",
  options: {
    stat: cellOnly(
      choice(STATISTICS, {
        summary:
          "The measure of agreement: kappa, Cohen's or Fleiss'; weighted-kappa, for ordered labels; limits, Bland and Altman's; icc, the intraclass correlation.",
        default: "kappa for labels, limits for two columns of numbers, icc for more",
      }),
    ),
    id,
    reference: cellOnly({
      ...reference,
      summary: "For limits: the column that is taken from the other.",
      default: "the first",
    }),
    transform: cellOnly(
      choice(["log"] as const, {
        summary: "Replaces measurements by their natural logarithms, so that limits are ratios.",
      }),
    ),
    test: testChoice({ shuffle: "shuffle" }, "shuffle"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    cluster: DEPENDENCE_OPTIONS.cluster,
    by,
    seed,
  },
  run(context): Findings<AgreementDetails> {
    const raters = ratersOf(context, "rater");
    const stat = context.options.stat ?? settle(context, guessStatistic(raters));
    if (stat !== "limits") context.forbid(["reference"], "only limits of agreement have a direction. Leave it out");
    if (stat === "kappa" || stat === "weighted-kappa") {
      context.forbid(["transform"], "kappa is of labels. Leave it out");
      return answerKappa(context, raters, stat === "weighted-kappa");
    }
    if (raters.areUnnamed)
      throw new UsageError(
        `--stat ${stat} needs measurements, and these data are a table of counts. Use --stat weighted-kappa.`,
      );
    if (stat === "icc") return answerIntraclass(context, raters);
    if (raters.columns.length > 2)
      throw new UsageError(
        `Limits of agreement are between two columns, but the data have ${quoted(raters.columns.map(({ name }) => name))}. Pick two, or use --stat icc.`,
      );
    return answerLimits(context, raters);
  },
});
