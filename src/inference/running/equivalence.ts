/** Two one-sided tests, for any analysis that can test against a given value. */
import { UsageError } from "../../common/errors";
import { formatNumber, formatPercent } from "../../common/format";
import { type Meaning, noEffect } from "../../frame/meaning";
import type { SharedValues } from "../../options/shared";
import type { Traits } from "../../statistics/sample";
import { alphaOf, type Context, questionOf, withSameDraws } from "../context";
import type { Findings, Row } from "../result";

/** What the analysis finds against one margin, with its remarks and pictures held back until it is known to be the weaker side. */
function testSide(
  run: (context: Context) => Findings,
  context: Context,
  side: Partial<SharedValues>,
): { found: Findings; row: Row; say: () => void } {
  const held: (() => void)[] = [];
  const later =
    <Given extends unknown[]>(act: (...given: Given) => void) =>
    (...given: Given): void =>
      void held.push(() => act(...given));
  const found = run({
    ...context,
    options: { ...context.options, twoSided: undefined, ...side },
    account: later((sentence) => context.account(sentence)),
    note: later((sentence) => context.note(sentence)),
    warn: later((...warning: Parameters<Context["warn"]>) => context.warn(...warning)),
    draw: later((figure) => context.draw(figure)),
  });
  const tested = found.rows.filter(({ meaning }) => meaning?.null !== undefined);
  if (tested.length > 1)
    context.forbid(["equivalence"], "one margin cannot suit several responses or statistics. Run them one at a time");
  return { found, row: tested.at(0) ?? found.rows[0], say: () => held.forEach((act) => act()) };
}

/** One margin lies to each side of the null value: as a factor, for a ratio. */
function marginsOf(context: Context, given: readonly number[]): [number, number] {
  const { test, stat, null: expected } = context.options as SharedValues & { stat?: unknown };
  if (given.length === 2) {
    context.forbid(["null"], "--equivalence already gives both ends. Leave it out");
    return [given[0], given[1]];
  }
  const [margin] = given;
  const { scale = "difference" } = (test ?? stat ?? {}) as Partial<Traits>;
  const isRatio = scale === "ratio";
  if (!(margin > 0) || (isRatio && margin === 1))
    throw new UsageError(
      `--equivalence takes how far from no effect still counts as none: ${isRatio ? "for a ratio, a factor such as 1.25" : "a number above 0 or, on logs, such as log(1.25)"}, not ${formatNumber(margin)}.`,
    );
  const centre = expected ?? noEffect(scale);
  const ends = isRatio ? [centre / margin, centre * margin].sort((a, b) => a - b) : [centre - margin, centre + margin];
  return [Number(ends[0].toPrecision(15)), Number(ends[1].toPrecision(15))];
}

/** Ends that leave out no effect are most likely one number, with a comma in it. */
function checkEnds({ kind, scale }: Meaning, [low, high]: readonly number[]): void {
  const none = noEffect(scale);
  if (kind === "value" || (low < none && none < high)) return;
  throw new UsageError(
    `--equivalence ${low},${high} gives two ends, and no effect (${none}) is not between them. For one margin, write it with no comma.`,
  );
}

/** Of the two sides' answers, the one with the larger p. */
function weaker<Answer extends { p?: number }>(first?: Answer, second?: Answer): Answer | undefined {
  return (first?.p ?? 0) > (second?.p ?? 0) ? first : second;
}

export function runEquivalence(
  run: (context: Context) => Findings,
  given: Context,
  asked: readonly number[],
): Findings {
  given.forbid(["alternative", "twoSided"], "--equivalence already tests each side");
  const context = withSameDraws(given);
  const margins = marginsOf(given, asked);
  const [lower, upper] = (["greater", "less"] as const).map((alternative, k) =>
    testSide(run, context, { null: margins[k], alternative }),
  );
  const answers = [lower, upper].map(({ row }) => row.test ?? row.classical);
  const { found, row, say } = weaker(...answers) === answers[0] ? lower : upper;
  if (asked.length === 2) checkEnds(row.meaning!, margins);
  say();
  const rows = found.rows.with(found.rows.indexOf(row), {
    ...row,
    meaning: { ...row.meaning!, margins },
    classical: weaker(lower.row.classical, upper.row.classical),
    robust: weaker(lower.row.robust, upper.row.robust),
  });

  const alpha = alphaOf(context);
  const { low, high } = row.interval ?? row.classical ?? {};
  const matching = Number((1 - 2 * alpha).toPrecision(12));
  context.note(
    `Equivalence is tested against each margin from the inside, and p is the larger of the two. It is ${formatNumber(alpha)} or less about when the ${formatPercent(matching)} interval lies between them${questionOf(context).level === matching || matching <= 0 ? "" : `; --level ${formatNumber(100 * matching)} shows that`}.`,
  );
  if (row.estimate !== undefined)
    context.draw({
      kind: "margins",
      title: "The interval and the margins",
      axis: found.estimand ?? (rows.length > 1 ? row.term : "estimate"),
      margins,
      estimate: row.estimate,
      low,
      high,
    });

  return {
    ...found,
    rows,

    details: { ...found.details, equivalence: { margins, p: answers.map((answer) => answer?.p) } },
  };
}
