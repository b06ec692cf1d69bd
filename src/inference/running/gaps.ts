/** `--gaps pairwise`: each of several responses is analysed on the rows that it has. */
import { quoted } from "../../common/format";
import type { Figure } from "../../figures/figures";
import { differInGaps, type Member } from "../../frame/prepare/incomplete";
import type { Analysis } from "../analysis";
import { alphaOf, type Context, questionOf } from "../context";
import { adjustRows } from "../families";
import { drawForest } from "../pictures/picture-parts";
import type { Findings } from "../result";
import { joinRows, type Part, runApart } from "./apart";

function runEach(run: (context: Context) => Findings, context: Context, members: readonly Member[]): Findings {
  const { adjust } = context.options;
  if (adjust === "max-t") context.forbid(["adjust"], "max-t needs the same rows for every response. Use --adjust holm");
  const figures = new Map<string, Figure[]>(members.map(({ name }) => [name, []]));
  const parts = members.map(({ name, roles }): Part => ({
    name,
    size: 1,
    changes: () => ({
      roles,
      draw: (figure) => void figures.get(name)!.push({ ...figure, title: `${name}: ${figure.title}` }),
    }),
  }));
  const found = runApart(context, parts, (names) => `For ${quoted(names)}`, run);
  const isOneRowEach = found.every(({ findings }) => findings.rows.length === 1);
  const { rows, leads } = joinRows(
    found.map(({ name, findings }) => ({
      ...findings,
      rows: findings.rows.map((row) => ({ ...row, term: isOneRowEach ? name : `${name} ~ ${row.term}` })),
    })),
  );
  // Holm's method stands in for max-T, which a family gets unasked.
  if (isOneRowEach && (adjust ?? "max-t") === "max-t" && rows.some(({ test }) => test))
    adjustRows(context, rows, "holm", { alpha: alphaOf(context), level: questionOf(context).level });

  const focus = rows.reduce((best, { test }, k) => ((test?.p ?? 1) < (rows[best].test?.p ?? 1) ? k : best), 0);
  const shown = found.find(({ findings }) => findings.rows.some(({ meaning }) => meaning === rows[focus].meaning))!;
  for (const figure of figures.get(shown.name)!) context.draw(figure);
  drawForest(context, rows, shown.findings.estimand ?? "estimate");
  return { ...shown.findings, rows, leads, focus };
}

export function runWithGaps(analysis: Analysis, run: (context: Context) => Findings, context: Context): Findings {
  const members = analysis.members?.(context) ?? [];
  if (!differInGaps(members)) return run(context);
  if (context.options.gaps === "pairwise") return runEach(run, context, members);
  if (context.options.gaps === undefined)
    context.note(
      "A row that lacks one of the columns was left out for all of them. For each to keep the rows that it has, add --gaps pairwise.",
    );
  return run(context);
}
