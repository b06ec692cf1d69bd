/** `--stat median,quantile:0.99`: the analysis for each statistic, on the same draws. */
import { counted, quoted } from "../../common/format";
import type { Figure } from "../../figures/figures";
import type { Traits } from "../../statistics/sample";
import type { Several } from "../../statistics/statistic-options";
import { type Context, withSameDraws } from "../context";
import { drawForest } from "../pictures/picture-parts";
import type { Findings } from "../result";
import { joinRows, type Part, runApart } from "./apart";

/** A summary's name leaves out its number, which its label has. */
type Named = Traits & { summary?: { label: string }; of?: { label: string }; label?: string };

function nameOf({ name, summary, of, label = name, scale }: Named): string {
  return (scale === "ratio" ? undefined : (summary ?? of)?.label) ?? label;
}

export function runEachStatistic(run: (context: Context) => Findings, given: Context): Findings {
  const { stat, test, adjust, null: expected } = given.options as Context["options"] & { stat?: Several<Named> };
  if (!stat?.all) return run(given);
  if (test !== "none") given.forbid(["test"], "each of several statistics is tested by itself. Leave it out");
  if (adjust === "max-t") given.forbid(["adjust"], "max-t cannot span several statistics. Use --adjust holm");
  if (expected !== undefined && stat.all.some(({ scale }) => scale !== stat.scale))
    given.forbid(["null", "equivalence"], "one value cannot suit a difference and a ratio. Run them one at a time");
  const context = withSameDraws(given);
  const figures: Figure[] = [];
  const silent = (): undefined => undefined;
  const parts = stat.all.map((own, k): Part => {
    const options = { ...context.options, stat: own };
    // The data are read alike each time, and only the first statistic has its histograms drawn.
    const told =
      k === 0
        ? { account: context.account.bind(context), draw: (figure: Figure) => void figures.push(figure) }
        : { account: silent, keep: undefined, draw: silent };
    return { name: nameOf(own), size: 1, changes: () => ({ options, ...told }) };
  });
  const found = runApart(context, parts, (names) => `For ${quoted(names)}`, run);
  const { rows, leads } = joinRows(
    found.map(({ name, findings }) => ({
      ...findings,
      rows: findings.rows.map((row) => ({ ...row, term: `${name}: ${row.term}` })),
    })),
  );

  const isOneScale = rows.every(
    ({ meaning }) => meaning?.kind === rows[0].meaning?.kind && meaning?.scale === rows[0].meaning?.scale,
  );
  const estimand = isOneScale && rows[0].meaning?.kind !== "value" ? (stat.scale ?? "difference") : "estimate";
  for (const figure of figures) if (figure.kind !== "forest") context.draw(figure);
  if (isOneScale) drawForest(context, rows, estimand, rows[0].meaning?.null);
  if (adjust === undefined && rows.some((row) => row.test))
    context.note(
      `The tests are not adjusted across the ${counted(parts.length, "statistic")}; --adjust holm would do that.`,
    );
  return { ...found[0].findings, rows, leads, estimand };
}
