/** Rows of means, totals and the like, which would pass for cases. A label or a gap raises the question, and the numbers settle it. */
import { listed } from "../../common/format";
import { type Guess, settle } from "../../guess/guess";
import { says } from "../../guess/vocabulary";
import { type Cells, rowsOf } from "../cells/cells";
import type { Reading } from "../reading";
import { guessSubtotals } from "./subtotals";
import { type Cases, casesAt, decimals, Evidence, type Match } from "./summary-evidence";
import { ALL_SUMMARIES, SUMMARIES } from "./summary-labels";

/** The most rows in one run of summaries. */
const MOST_ROWS = 16;
/** In a longer table only the top and the foot are searched. */
const SEARCHED = 5000;
/** With more runs of them than this, names such as Total are a column's ordinary labels. */
const MOST_RUNS = 100;

type FollowsGap = (row: number) => boolean;

const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, k) => from + k);

interface Verdict {
  summaries: number[];
  /** Rows that stay as cases, though they may not be. */
  doubts: number[];
  /** Set where the rows were left out on little evidence. */
  isThin?: boolean;
}

/** The rows that have each of the summaries' names. */
function namedRows(table: Evidence): Map<string | undefined, number[]> {
  const named = new Map<string | undefined, number[]>();
  const rows =
    table.length > SEARCHED
      ? [...range(0, SEARCHED / 5), ...range(table.length - MOST_ROWS, table.length)]
      : range(0, table.length);
  for (const row of rows) {
    const text = table.label(row)?.text;
    if (text !== undefined && !named.get(text)?.push(row)) named.set(text, [row]);
  }
  return named;
}

function runsOf(rows: readonly number[]): number[][] {
  const runs: number[][] = [];
  for (const row of rows) {
    if (runs.at(-1)?.at(-1) === row - 1) runs.at(-1)?.push(row);
    else runs.push([row]);
  }
  return runs.slice(runs.length > MOST_RUNS ? -1 : 0).map((run) => run.slice(-MOST_ROWS));
}

/** Whether a match rests on one whole number. */
const isThin = ({ cells, isWhole }: Match): boolean => cells === 1 && isWhole;

interface Block {
  rows: number[];
  /** Whether more than one label and one number speak for it. */
  isSure: boolean;
  isThin: boolean;
}

/** These rows as summaries of the cases above them: of all, of those since the last summary, or of a group that they name. */
function blockOf(table: Evidence, rows: number[], earlier: readonly Block[], isApart: boolean): Block | undefined {
  const left = new Set(earlier.flatMap((block) => block.rows));
  const above = range(0, rows[0]).filter((row) => !left.has(row));
  if (above.length < 2) return undefined;
  const since = above.filter((row) => row > (earlier.at(-1)?.rows[0] ?? Infinity));
  const sets = [casesAt(since), casesAt(above)];
  const all = rows.map((row): Match | undefined => {
    const { summary } = table.label(row) ?? { summary: SUMMARIES.unchecked };
    const among = (cases: Cases[]): Match | undefined =>
      cases.map((set) => table.match(row, summary, set)).find(Boolean);
    return among(sets) ?? (table.length > SEARCHED ? undefined : among(table.groupsOf(row, above).map(casesAt)));
  });
  const matches = all.filter((match) => match !== undefined);
  if (matches.length === 0) return undefined;
  const [first] = matches;
  const labels = rows.map((row) => table.label(row));
  const isTotal = labels[0]?.summary === SUMMARIES.total;
  const isPlain = labels.some((label) => label?.isPlain);
  const isSure =
    matches.some(({ finer }) => finer > 0) ||
    (isPlain && (matches.length > 1 || isApart || (isTotal && first.cells > 1)));
  // No row is summed up twice. A first row that does not hold may be a case, or a total for an analysis of counts to refuse.
  if (new Set(rows.map((row) => table.words(row).join())).size < rows.length) return undefined;
  if (!all[0] && !(isSure && (labels[0]?.isPlain || isApart) && !isTotal)) return undefined;
  if (isSure) return { rows, isSure, isThin: false };
  return doubtfulBlock(table, rows, matches, above.length, isApart);
}

/** Rows that add up, but might be cases. Names such as Max, N and SD need every row to hold, and more than one number. */
function doubtfulBlock(
  table: Evidence,
  rows: number[],
  matches: Match[],
  cases: number,
  isApart: boolean,
): Block | undefined {
  const [first] = matches;
  const labels = rows.map((row) => table.label(row));
  const isTotal = labels[0]?.summary === SUMMARIES.total;
  const cells = matches.reduce((so, match) => so + match.cells, 0);
  const isEnough =
    matches.length === rows.length && cells >= (matches.length === 1 && first.summary.isCommon && !isApart ? 3 : 2);
  if (!labels[0]?.isPlain && !(isEnough && labels.some((label) => !/^\w$/.test(label?.text ?? "")))) return undefined;
  const isCounted = isTotal && says(table.filled(rows[0])[0].name, "count");
  if (cells === 1 && isThin(first) && cases < 3 && !isCounted) return undefined;
  // Small whole numbers agree by chance, and a short name such as SD may be a case's.
  const isChance = matches.length === 1 && first.isWhole && (cells === 1 || (cells === 2 && !labels[0]?.isPlain));
  return { rows, isSure: false, isThin: !isTotal && isChance };
}

/** Summaries above the cases, of which each must hold. */
function leading(table: Evidence, rows: number[]): Block | undefined {
  if (rows[0] !== 0 || table.length - rows.length < 2 || !table.label(0)?.isPlain) return undefined;
  const cases = casesAt(range(rows.length, table.length));
  const matches = rows.map((row) => table.match(row, table.label(row)?.summary ?? SUMMARIES.unchecked, cases));
  const [first] = matches;
  const isChance =
    rows.length === 1 && first && isThin(first) && (first.summary !== SUMMARIES.total || table.length < 4);
  return matches.every(Boolean) && !isChance ? { rows, isSure: true, isThin: false } : undefined;
}

function labelled(table: Evidence, followsGap: FollowsGap): Verdict {
  const named = namedRows(table);
  const all = runsOf([...named.values()].flat().sort((a, b) => a - b));
  const runs = table.length > SEARCHED ? all.slice(-1) : all;
  const blocks: Block[] = [];
  for (const run of runs) {
    for (let k = 0, block: Block | undefined; k < Math.min(run.length, 3) && !block; k++) {
      block =
        leading(table, run) ?? blockOf(table, run.slice(k), blocks, followsGap(run[k]) && !followsGap(run[k] - 1));
      if (block) blocks.push(block);
    }
  }
  // Summaries under each group bear one another out. A name that other rows have too is an ordinary label.
  const textOf = (row: number): string | undefined => table.label(row)?.text;
  const found = new Set(blocks.flatMap(({ rows }) => rows));
  const uses = (text: string | undefined): number[] => named.get(text) ?? [];
  const recur = blocks.length > 2 ? 4 * blocks.length >= 3 * runs.length : blocks.length === 2 && runs.length === 2;
  const atFoot = (rows: number[]): boolean => rows.at(-1) === table.length - 1;
  const isOwn = (row: number): boolean => uses(textOf(row)).every((other) => found.has(other));
  const accepted = blocks.filter(({ rows, isSure }) => recur || ((isSure || atFoot(rows)) && rows.every(isOwn)));
  const summaries = new Set(accepted.flatMap(({ rows }) => rows));

  const doubts = runs
    .filter((rows) => rows[0] > 1 && (recur || atFoot(rows) || rows.some((row) => found.has(row))))
    .flat()
    .filter((row) => {
      const label = table.label(row);
      if (!label || summaries.has(row)) return false;
      if (recur || uses(label.text).length > 1)
        return label.isPlain && (recur || uses(label.text).some((other) => found.has(other)));
      return label.isPlain || (atFoot([row]) && table.match(row, label.summary, casesAt(range(0, row))) !== undefined);
    });
  // A few rows after the last summary may be more of them, under names that are not known here.
  const last = accepted.findLast(({ rows }) => rows[0] > 0)?.rows.at(-1) ?? -Infinity;
  const after = table.length - last <= 6 ? range(last + 1, table.length) : [];
  return {
    summaries: [...summaries],
    doubts: [...new Set([...doubts, ...after])],
    isThin: accepted.length > 0 && accepted.length < 3 && accepted.every((block) => block.isThin),
  };
}

/** Rows at the foot with no known label, set off by a gap, by having no name or by their longer decimals. */
function unlabelled(table: Evidence, followsGap: FollowsGap): Verdict {
  const end = table.length;
  const tail = range(Math.max(3, end - MOST_ROWS / 2), Math.max(3, end));
  const isSpacedOut = followsGap(1) && followsGap(2);
  for (const first of tail) {
    const isApart = (followsGap(first) && !isSpacedOut) || table.lacksName(first);
    // A row with a group's label needs both signs: that label may have been filled down too far.
    const signs = Number(isApart) + Number(table.hasFiner(first));
    if (signs === 0 || (signs === 1 && table.isInGroup(first))) continue;
    const cases = casesAt(range(0, first));
    const rows = range(first, end);
    const matches = rows.map((row) =>
      ALL_SUMMARIES.map((summary) => table.match(row, summary, cases, true)).find(Boolean),
    );
    const telling = matches.flatMap((match) => (match && !match.summary.isCommon ? [match] : []));
    const cells = telling.reduce((so, match) => so + match.cells, 0);
    const finer = telling.reduce((so, match) => so + match.finer, 0);
    if (!matches[0] || telling.length === 0) continue;
    const allHold = matches.every(Boolean);
    if (!allHold && table.isInGroup(first)) continue;
    const isTelling = cells > 1 && (table.lacksName(first) || telling.some(({ isWhole }) => !isWhole));
    if (isApart ? finer > 0 || (allHold && isTelling) : allHold && finer > 1)
      return { summaries: rows.filter((_, k) => matches[k]), doubts: rows.filter((_, k) => !matches[k]) };
    if (allHold && !matches[0].summary.isCommon && (isApart || decimals(table.filled(first)[0].at(first)) > 1))
      return { summaries: [], doubts: rows };
  }
  return { summaries: [], doubts: [] };
}

function guessSummaries(columns: readonly Cells[], followsGap?: FollowsGap): Guess<number[]>[] {
  const table = new Evidence(columns);
  let verdict = labelled(table, followsGap ?? (() => false));
  if (followsGap && verdict.summaries.length === 0) {
    const bare = unlabelled(table, followsGap);
    if (bare.summaries.length > 0 || verdict.doubts.length === 0) verdict = bare;
  }
  const { summaries, doubts, isThin } = verdict;
  const places = (rows: number[]): string => listed(rows.map((row) => table.place(row)));
  const guesses: Guess<number[]>[] = [];
  if (doubts.length > 0)
    guesses.push({
      topic: "totals",
      sureness: "doubtful",
      choice: [],
      finding: `What may be a summary was taken as data: ${places(doubts)}`,
      evidence: "the numbers above do not show that it is one",
      override: "If it is one, take it out.",
    });
  if (summaries.length > 0)
    guesses.push({
      topic: "totals",
      sureness: isThin ? "doubtful" : "sure",
      choice: summaries,
      finding: `Rows that sum up the others are not cases, and were left out: ${places(summaries)}`,
      evidence: "their numbers are those of a total, a mean or the like",
      override: isThin ? "Whole numbers may agree by chance: if that is a case, give it another name." : undefined,
    });
  return guesses;
}

/** The rows that are cases, or undefined if all are. `followsGap` is given where the rows were laid out by a person. */
export function caseRows(columns: readonly Cells[], reading: Reading, followsGap?: FollowsGap): number[] | undefined {
  if (columns.length === 0 || columns[0].length < 3) return undefined;
  const without = (gone: Set<number>): number[] => range(0, columns[0].length).filter((row) => !gone.has(row));
  const subtotals = settle(reading, guessSubtotals(columns));
  if (subtotals) {
    const rows = without(new Set(subtotals));
    const rest = columns.map((column) => rowsOf(column, rows));
    return caseRows(rest, reading)?.map((row) => rows[row]) ?? rows;
  }
  const summaries = guessSummaries(columns, followsGap).flatMap((guess) => settle(reading, guess));
  return summaries.length > 0 ? without(new Set(summaries)) : undefined;
}
