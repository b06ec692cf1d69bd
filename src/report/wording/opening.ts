/** The paragraph that opens a result.  */
import { formatCount, formatNumber } from "../../common/format";
import type { Result, Row } from "../../inference/result";
import { isNumber } from "../digits";
import { inMidSentence } from "./naming";
import { sidednessOf, statementOf } from "./statement";

/** About as many estimates as a reader takes in before turning to the table. */
const MOST_QUOTED = 4;

/** The rows that lead. A result that was stored without them has its focus. */
export function leadsOf({ rows, leads, headline, focus = 0 }: Result): Row[] {
  if (leads) return leads.flatMap((k) => rows.at(k) ?? []);
  return rows.slice(focus, focus + 1).filter(({ test }) => test ?? !headline);
}

/** Of too many terms of a model, the first are quoted. Of too many like comparisons, only the clearest is. */
function arePeers(leads: readonly Row[]): boolean {
  const isPeer = ({ meaning, adjusted }: Row): boolean =>
    meaning?.kind === leads[0].meaning?.kind &&
    !meaning?.given?.length &&
    (adjusted !== undefined || !meaning?.adjustedFor?.length);
  // An effect and its parts are no like comparisons.
  return leads[0].meaning?.kind !== "path" && leads.every((row) => pOf(row) !== undefined && isPeer(row));
}

function pOf({ adjusted, test, classical }: Row): number | undefined {
  return adjusted?.p ?? test?.p ?? classical?.p;
}

function quotedOf(leads: readonly Row[], room: number, focus: Row | undefined): Row[] {
  if (leads.length <= room || !arePeers(leads)) return leads.slice(0, room);
  return [
    leads.reduce((best, row) => (pOf(row)! < pOf(best)! || (row === focus && pOf(row) === pOf(best)) ? row : best)),
  ];
}

/** How many of a family of tests reject. */
function familyCount(family: readonly Row[], alpha: number): string {
  const rejected = family.filter(({ adjusted }) => adjusted?.reject).length;
  const tests = `${formatCount(family.length)} tests`;
  const subject =
    rejected === family.length ? `All ${tests}` : `${rejected === 0 ? "None" : formatCount(rejected)} of the ${tests}`;
  return `${subject} ${rejected > 1 ? "have" : "has"} a p-value of ${formatNumber(alpha)} or less, after allowing for there being several.`;
}

/** What the opening has left to the table. */
function restOf(leads: readonly Row[], quoted: readonly Row[]): string | undefined {
  if (quoted.length === leads.length) return undefined;
  const others = `${formatCount(leads.length - quoted.length)} more`;
  if (!arePeers(leads)) return `The table has ${others}.`;
  return `${quoted.length > 1 ? "Those are the clearest of their levels" : "That is the clearest"}, and the table has ${others}.`;
}

/** For more levels than can each be quoted: those with the lowest and the highest of their first estimate. */
function extremesOf(leads: readonly Row[]): Row[] {
  const like = leads.filter(({ term, estimate }) => term === leads[0].term && isNumber(estimate));
  const sorted = like.sort((a, b) => a.estimate! - b.estimate!);
  return sorted.length > 1 ? [sorted[0], sorted.at(-1)!] : [];
}

function atLevel(result: Result, level: string | undefined, sentence: string, mark = ","): string {
  return level === undefined || !sentence
    ? sentence
    : `Where ${result.by ?? "the level"} is ${level}${mark} ${inMidSentence(sentence)}`;
}

export function openingOf(result: Result): string {
  const { rows, headlines = [], focus = 0, alpha } = result;
  const leads = leadsOf(result);
  const levels = [...new Set([...headlines.map(({ level }) => level), ...leads.map(({ by }) => by)])];
  const family = rows.filter(({ adjusted, meaning, test }) => adjusted && (meaning ?? test));
  const isCrowded = levels.length > MOST_QUOTED;
  const room = Math.floor(MOST_QUOTED / levels.length);
  const quoted = isCrowded
    ? extremesOf(leads)
    : levels.flatMap((level) =>
        quotedOf(
          leads.filter(({ by }) => by === level),
          room,
          rows[focus],
        ),
      );
  const isAlone = quoted.length === 1 && leads.length === 1;
  const statement = (row: Row): string =>
    statementOf(row, result, { isAlone, isInFamily: family.length > 1 && family.includes(row) });
  const placed = (row: Row): string => atLevel(result, row.by, statement(row));

  const partOf = (level: string | undefined): string[] => {
    const rowsHere = quoted.filter(({ by }) => by === level);
    const own = headlines.find((each) => each.level === level);
    return own ? [atLevel(result, level, own.headline, ":"), ...rowsHere.map(statement)] : rowsHere.map(placed);
  };
  const hasOthers = leads.some(({ term }) => term !== leads[0].term);
  const body = isCrowded
    ? [
        `The ${rows.length > 0 ? "table" : "result"} has each of the ${formatCount(levels.length)} levels of ${result.by}${quoted.length > 0 ? `, and these are the lowest and the highest${hasOthers ? ` for ${leads[0].term}, the first of its estimates` : ""}` : ""}.`,
        ...quoted.map(placed),
      ]
    : [...levels.flatMap(partOf), restOf(leads, quoted)];
  const hypothesis =
    isAlone && quoted[0].test
      ? undefined
      : quoted.map((row) => pOf(row) !== undefined && sidednessOf(row, result)).find(Boolean);
  return [
    isHeadlineOwn(result) && result.headline,
    family.length > 1 && quoted.length < leads.length && familyCount(family, alpha),
    ...body,
    hypothesis &&
      (quoted.length > 1
        ? `The tests are one-sided: the first is of ${hypothesis}.`
        : `The test is one-sided, of ${hypothesis}.`),
  ]
    .filter(Boolean)
    .join(" ");
}

/** Whether the analysis wrote the headline. Otherwise it is only a copy of the opening, for programs to read. */
export function isHeadlineOwn(result: Result): boolean {
  return !result.headlines && !leadsOf(result).some(({ meaning }) => meaning);
}
