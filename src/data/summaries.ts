/** Rows of means, totals and the like, which would pass for cases. A label or a gap raises the question, and the numbers settle it. */
import { listed } from "../common/format";
import type { Cells } from "./columns";
import type { Reading } from "./reading";
import { type Cases, casesAt, decimals, Evidence, type Match } from "./summary-evidence";
import { ALL_SUMMARIES, SUMMARIES } from "./summary-labels";

/** The most rows in one run of summaries. */
const MOST_ROWS = 16;
/** In a longer table only the foot is searched. */
const SEARCHED = 5000;
/** With more runs of them than this, names such as Total are a column's ordinary labels. */
const MOST_RUNS = 100;
const NAMES_COUNTS = /^(?:n|counts?|freq\w*|number|observed)$/i;

type FollowsGap = (row: number) => boolean;

const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, k) => from + k);

interface Verdict {
  summaries: number[];
  /** Rows that stay as cases, though they may not be. */
  doubts: number[];
  /** Set where the rows were left out on little evidence. */
  isThin?: boolean;
}

/** Runs of rows that have numbers and a summary's name. */
function labelledRuns(table: Evidence): number[][] {
  const runs: number[][] = [];
  for (let row = table.length > SEARCHED ? table.length - MOST_ROWS : 0; row < table.length; row++) {
    if (!table.label(row)) continue;
    if (runs.at(-1)?.at(-1) === row - 1) runs.at(-1)?.push(row);
    else runs.push([row]);
  }
  return runs.slice(runs.length > MOST_RUNS ? -1 : 0).map((rows) => rows.slice(-MOST_ROWS));
}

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
  const [{ summary, cells, finer, isThin }, label] = [matches[0], table.label(rows[0])];
  const isSure = matches.length > 1 || finer > 0 || isApart || (summary === SUMMARIES.total && cells > 1);
  // A first row that does not hold may be a case called Max, or a total for an analysis of counts to refuse.
  if (!all[0] && !(isSure && (label?.isPlain || isApart) && label?.summary !== SUMMARIES.total)) return undefined;
  if (isSure) return { rows, isSure, isThin: false };
  if (rows.length === 1 && !label?.isPlain && cells < (summary.isCommon ? 3 : 2)) return undefined;
  const isCounted = summary === SUMMARIES.total && NAMES_COUNTS.test(table.filled(rows[0])[0].name);
  if (isThin && above.length < 3 && !isCounted) return undefined;
  return { rows, isSure, isThin: isThin && rows.length === 1 && summary !== SUMMARIES.total };
}

/** Summaries above the cases, of which each must hold. */
function leading(table: Evidence, rows: number[]): Block | undefined {
  if (rows[0] !== 0 || table.length - rows.length < 3 || !table.label(0)?.isPlain) return undefined;
  const cases = casesAt(range(rows.length, table.length));
  const matches = rows.map((row) => table.match(row, table.label(row)?.summary ?? SUMMARIES.unchecked, cases));
  const isChance = rows.length === 1 && matches[0]?.isThin && matches[0].summary !== SUMMARIES.total;
  return matches.every(Boolean) && !isChance ? { rows, isSure: true, isThin: false } : undefined;
}

function labelled(table: Evidence, followsGap: FollowsGap): Verdict {
  const runs = labelledRuns(table);
  const blocks: Block[] = [];
  for (const run of runs) {
    for (let k = 0, block: Block | undefined; k < Math.min(run.length, 3) && !block; k++) {
      block =
        leading(table, run) ?? blockOf(table, run.slice(k), blocks, followsGap(run[k]) && !followsGap(run[k] - 1));
      if (block) blocks.push(block);
    }
  }
  // Summaries under each group bear one another out. Among many rows of one name, a few agree by chance.
  const recur = blocks.length > 1 && 2 * blocks.length > runs.length;
  const isRare = (row: number): boolean => table.isRare(table.label(row)?.text ?? "");
  const atFoot = (rows: number[]): boolean => rows.at(-1) === table.length - 1;
  const accepted = blocks.filter(
    ({ rows, isSure }) => recur || ((isSure || atFoot(rows)) && (runs.length < 3 || isRare(rows[0]))),
  );
  const summaries = new Set(accepted.flatMap(({ rows }) => rows));

  const doubts = runs
    .filter((rows) => rows[0] > 1 && (recur || atFoot(rows) || blocks.some((block) => block.rows[0] === rows[0])))
    .flat()
    .filter((row) => {
      const label = table.label(row);
      if (!label || summaries.has(row) || table.filled(row).length === 0 || !(recur || isRare(row))) return false;
      return label.isPlain || (!recur && table.match(row, label.summary, casesAt(range(0, row))) !== undefined);
    });
  // A few rows after the last summary may be more of them, under names that are not known here.
  const last = accepted.findLast(({ rows }) => rows[0] > 0)?.rows.at(-1) ?? -Infinity;
  const after = table.length - last <= 6 ? range(last + 1, table.length) : [];
  return {
    summaries: [...summaries],
    doubts: [...new Set([...doubts, ...after])],
    isThin: !recur && accepted.some(({ isThin }) => isThin),
  };
}

/** Rows at the foot with no known label, set off by a gap, by having no name or by their longer decimals. */
function unlabelled(table: Evidence, followsGap: FollowsGap): Verdict {
  const end = table.length;
  const tail = range(Math.max(3, end - MOST_ROWS / 2), Math.max(3, end));
  const isSpacedOut = followsGap(1) && followsGap(2);
  for (const first of tail) {
    const isApart = (followsGap(first) && !isSpacedOut) || table.lacksName(first);
    if (!isApart && !table.hasFiner(first)) continue;
    const cases = casesAt(range(0, first));
    const rows = range(first, end);
    const matches = rows.map((row) =>
      ALL_SUMMARIES.map((summary) => table.match(row, summary, cases, true)).find(Boolean),
    );
    const telling = matches.flatMap((match) => (match && !match.summary.isCommon ? [match] : []));
    const [cells, finer] = [
      telling.reduce((so, match) => so + match.cells, 0),
      telling.reduce((so, match) => so + match.finer, 0),
    ];
    if (!matches[0] || telling.length === 0) continue;
    const allHold = matches.every(Boolean);
    const varied = new Set(telling.map(({ summary }) => summary)).size;
    if (isApart ? finer > 0 || (allHold && (varied > 1 || cells > 2)) : allHold && finer > 1)
      return { summaries: rows.filter((_, k) => matches[k]), doubts: rows.filter((_, k) => !matches[k]) };
    if (allHold && (isApart || decimals(table.filled(first)[0].at(first)) > 1)) return { summaries: [], doubts: rows };
  }
  return { summaries: [], doubts: [] };
}

/** The rows that are cases, or undefined if all are. `followsGap` is given where the rows were laid out by a person. */
export function caseRows(columns: readonly Cells[], reading: Reading, followsGap?: FollowsGap): number[] | undefined {
  if (columns.length === 0 || columns[0].length < 3) return undefined;
  const table = new Evidence(columns);
  let verdict = labelled(table, followsGap ?? (() => false));
  if (followsGap && verdict.summaries.length === 0) {
    const bare = unlabelled(table, followsGap);
    if (bare.summaries.length > 0 || verdict.doubts.length === 0) verdict = bare;
  }
  const { summaries, doubts, isThin } = verdict;
  const places = (rows: number[]): string => listed(rows.map((row) => table.place(row)));
  if (doubts.length > 0)
    reading.warn(
      "totals",
      `What may be a summary was taken as data, since the numbers above do not show that it is one: ${places(doubts)}. If it is one, take it out.`,
    );
  if (summaries.length === 0) return undefined;
  const said = `Rows that sum up the others are not cases, and were left out: ${places(summaries)}.`;
  if (isThin)
    reading.warn("totals", `${said} One whole number may agree by chance: if that is a case, give it another name.`);
  else reading.note(said);
  const left = new Set(summaries);
  return range(0, table.length).filter((row) => !left.has(row));
}
