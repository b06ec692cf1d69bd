/** A column for each rater or item, from a wide table, a long one, or a square table of counts. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, formatCount, quoted } from "../../common/format";
import { sequence } from "../../engine/random/generator";
import { sayRead } from "../../frame/account";
import { type Cases, readCases } from "../../frame/cases";
import { squared } from "../../frame/counts/paired-labels";
import { countTable } from "../../frame/counts/read-counts";
import { freeColumns, predictorsOf, rolesOf } from "../../frame/roles";
import type { Source } from "../../frame/source";
import { withoutRowNames } from "../../frame/values/like-columns";
import { settle } from "../../guess/guess";
import { profileOf } from "../../guess/profile";
import { sum } from "../../math/moments";
import { findColumn, labelled, levelNames, rowsOf } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { labelColumn } from "../../table/derive";
import { inFormula } from "../../table/expression/syntax";
import { loosely } from "../../table/names";

export interface Raters {
  columns: Column[];
  /** For a long table: a row of each case. */
  sourceRows?: () => Int32Array;
  /** Set where the formula asks for labels. */
  areLabels?: boolean;
  /** Set where the raters are only the two sides of a table of counts. */
  areUnnamed?: boolean;
}

/** A table of counts is resampled case by case. */
const MOST_COUNTED = 1_000_000;

/** Whether the data are a square of counts, with the same labels down and across. Two rows of values are too few to be anything else. */
function isSquareOfCounts(source: Source): boolean {
  const { data } = source;
  const numbers = freeColumns(source).filter(({ kind }) => kind === "numbers");
  const side = data.lineLength ?? numbers.length;
  const isSquare = side > 1 && sum(numbers.map(({ length }) => length)) === side * side;
  if (!isSquare || !numbers.every((column) => profileOf(column).isCounts)) return false;
  const others = data.headings ?? data.columns.find(({ kind }) => kind === "labels")?.labels().levels ?? [];
  const areAlike = numbers.every(({ name }) => others.map(loosely).includes(loosely(name)));
  if (areAlike || side === 2 || data.lineLength !== undefined || data.holdsCounts) return true;
  settle(source, {
    topic: "counts",
    sureness: "doubtful",
    finding: "The numbers were taken as ratings, but may be a table of counts",
    evidence: "they make a square",
    override: "If they are counts, give the rows and the columns the same labels.",
  });
  return false;
}

function fromCounts(source: Source): Raters {
  const { rowLabels: levels, counts } = squared(source, countTable(source));
  const cells = counts.flat();
  if (sum(cells) > MOST_COUNTED)
    throw new UsageError(
      `The counts add up to more than the limit of ${formatCount(MOST_COUNTED)}. Check their units.`,
    );
  const cellOf = cells.flatMap((count, cell) => Array<number>(count).fill(cell));
  const side = (name: string, level: (cell: number) => number): Column => ({
    ...labelColumn(
      name,
      labelled(cellOf.length, (row) => levels[level(cellOf[row])]),
      () => "the table",
    ),
    declared: { levels, isOrder: true },
  });
  const { length: width } = levels;
  return {
    columns: [side("rows", (cell) => Math.floor(cell / width)), side("columns", (cell) => cell % width)],
    areLabels: true,
    areUnnamed: true,
  };
}

/** A case that lacks a rater is left out. */
function fromLongTable(source: Source, rating: Column, rater: Column, id: Column): Raters {
  const raters = rater.labels();
  const cases = id.labels();
  const rows = raters.levels.map(() => new Int32Array(cases.levels.length).fill(-1));
  cases.codes.forEach((code, row) => {
    const own = rows[raters.codes[row]];
    if (code < 0 || !own) return;
    if (own[code] >= 0)
      throw new UsageError(
        `"${cases.levels[code]}" has two values for "${raters.levels[raters.codes[row]]}", at ${id.place(own[code])} and ${id.place(row)}. Keep one.`,
      );
    own[code] = row;
  });
  const whole = rows.map((own) => own.filter((_, code) => rows.every((each) => each[code] >= 0)));
  const lost = id.length - sum(whole.map(({ length }) => length));
  if (lost === id.length)
    throw new TooFewCases(`No label in "${id.name}" has a row for every level of "${rater.name}".`, "Check --id.");
  if (lost > 0)
    source.warn(
      "missing",
      `Left out ${counted(lost, "row")}, whose "${id.name}" lacks some level of "${rater.name}". Check the labels.`,
      "warning",
    );
  return {
    columns: levelNames({ name: rater.name, levels: raters.levels }).map((name, k) => ({
      ...rowsOf(rating, whole[k]),
      name,
    })),
    sourceRows: () => whole[0],
  };
}

function findRaters(source: Source, noun: "rater" | "item"): Raters {
  const roles = rolesOf(source, { labels: noun === "rater" });
  const { id } = source.options;
  if (roles?.terms) {
    const [rater, ...more] = predictorsOf(roles);
    const [rating, ...others] = roles.responses;
    if (id === undefined || more.length + others.length > 0)
      throw new UsageError(
        `${source.analysis} takes a column for each ${noun}, joined by +, as in ${inFormula(rater.name)} + ${inFormula(rating.name)}. For a long table, write value ~ ${noun} and name the column of cases with --id.`,
      );
    const raters = fromLongTable(source, rating, rater, findColumn(source.data, id));
    return { ...raters, areLabels: roles.factors.includes(rating) };
  }
  if (!roles && noun === "rater" && isSquareOfCounts(source)) return fromCounts(source);
  const columns = withoutRowNames(source, roles?.responses ?? freeColumns(source));
  return {
    columns: columns.map((column, k) =>
      column.name ? column : { ...rowsOf(column, sequence(column.length)), name: `list ${k + 1}` },
    ),
    areLabels: columns.some((column) => roles?.factors.includes(column)),
  };
}

export function ratersOf(source: Source, noun: "rater" | "item"): Raters {
  const raters = findRaters(source, noun);
  if (raters.columns.length < 2)
    throw new UsageError(
      `${source.analysis} needs at least 2 ${noun}s, but the data have ${raters.columns.length}. Give a column for each, as in a + b.`,
    );
  return raters;
}

/** The cases that every rater rated. */
export function readRated(source: Source, raters: Raters, noun: "rater" | "item", as: "labels" | "numbers"): Cases {
  const { columns, sourceRows, areUnnamed } = raters;
  const cases = readCases(source, as === "numbers" ? columns : [], as === "labels" ? columns : [], sourceRows);
  if (cases.size < 3)
    throw new TooFewCases(
      `With ${counted(cases.size, "case")}, nothing shows how far the ${noun}s agree.`,
      "Give at least 3.",
    );
  const from = areUnnamed
    ? "from a table of counts, with one rater in its rows and the other in its columns"
    : `with ${counted(columns.length, noun)}, as ${as}: ${quoted(columns.map(({ name }) => name))}`;
  sayRead(source, cases, `${counted(cases.size, "case")} ${from}`, { size: cases.size, unit: "case" });
  return cases;
}
