/** Subjects who were each measured under every one of some conditions. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, formatCount, listed, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { gather } from "../../engine/layout";
import { sequence } from "../../engine/random/generator";
import { settle } from "../../guess/guess";
import { says } from "../../guess/vocabulary";
import { quote } from "../../options/option";
import { combineLabels, findColumn, heightOf, labelsAt, levelNames, levelSizes, rowsOf } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { labelColumn } from "../../table/derive";
import { inFormula } from "../../table/expression/syntax";
import { sayRead, withSizes } from "../account";
import { transformed } from "../cases";
import { cellsOf, type Factored, readTerms } from "../models/factors";
import { guessRepeated } from "../replicated";
import { freeColumns, rolesOf } from "../roles";
import { inGroups, type Sampled } from "../sampled";
import type { Source } from "../source";
import type { Factor, Predictor, Variable } from "../variables";
import { measuresOf } from "./conditions";
import { checkErrorStrata, guessNumberedAfresh } from "./subject-design";

/** The cases are the subjects. Their factors and covariates are those that differ between subjects. */
export interface Subjects extends Factored {
  id: Factor;
  /** The factors within subjects, whose codes are no longer of use. A term may hold them too. */
  within: Factor[];
  /** The combinations of their levels, with the last factor changing fastest. */
  conditions: string[];
  /** A value for each subject and then each condition. */
  responses: Variable[];
}

/** Whether most of the subjects with several rows have just one value. If so, all must. */
function isBetween(predictor: Predictor, id: Factor, firsts: Int32Array): boolean {
  const values = "codes" in predictor ? predictor.codes : predictor.values;
  const varying = new Set(id.codes.filter((subject, row) => values[row] !== values[firsts[subject]]));
  if (varying.size === 0) return true;
  if (2 * varying.size >= levelSizes(id).filter((size) => size > 1).length) return false;
  const named = quoted(Array.from(varying, (subject) => id.levels[subject]));
  throw new UsageError(
    `"${predictor.name}" is the same in all of a subject's rows, except for ${named}. Correct those rows, or give different subjects different labels in "${id.name}".`,
  );
}

/** Warns of the subjects that lack a condition, or have one twice, and returns those that are complete. */
function completeSubjects(remarks: Remarks, id: Factor, conditions: readonly string[], counts: Int32Array): Int32Array {
  const width = conditions.length;
  const countsOf = (subject: number): Int32Array => counts.subarray(subject * width, (subject + 1) * width);
  const named = (subjects: Int32Array, isOdd: (count: number) => boolean, word: string): string =>
    listed(
      Array.from(
        subjects,
        (subject) =>
          `"${id.levels[subject]}"${
            width > 1
              ? ` (${word} ${listed(
                  conditions.filter((_, k) => isOdd(countsOf(subject)[k])).map((label) => `"${label}"`),
                  "and",
                  3,
                )})`
              : ""
          }`,
      ),
      "and",
      8,
    );
  const all = sequence(id.levels.length);
  const [kept, lacking] = [false, true].map((lacks) =>
    all.filter((subject) => countsOf(subject).includes(0) === lacks),
  );
  if (kept.length < 2) {
    throw new TooFewCases(
      `--id needs at least 2 subjects with a value under every condition, and there ${kept.length === 1 ? "is 1" : "are none"}${lacking.length > 0 ? `: see ${named(lacking.subarray(0, 2), (count) => count === 0, "without")}` : ""}.`,
      `If the design is incomplete, use --cluster ${quote(id.name)} in place of --id.`,
    );
  }
  if (lacking.length > 0)
    remarks.warn(
      "missing",
      `Left out ${counted(lacking.length, "subject")} of ${formatCount(all.length)}, for lack of a value under every condition: ${named(lacking, (count) => count === 0, "without")}. If values go missing for a reason, the result may be biased.`,
      "warning",
    );
  const doubled = kept.filter((subject) => countsOf(subject).some((count) => count > 1));
  const singles = counts.filter((count) => count === 1).length;
  if (doubled.length > 0 && 2 * singles < kept.length * width)
    remarks.note(`Subjects have several values${width > 1 ? " under a condition" : ""}, and those were averaged.`);
  else if (doubled.length > 0)
    remarks.warn(
      "repeated",
      `Took the mean where a subject has more than one value: ${named(doubled, (count) => count > 1, "under")}. If a row was entered twice or mislabelled, correct it.`,
    );
  return kept;
}

/** Where no column names the subjects, each row of a wide table is one. */
function rowsAsSubjects(source: Source): Column {
  const [first] = source.data.columns;
  const size = heightOf(source.data, "--within");
  const rows = sequence(size);
  const roles = rolesOf(source);
  if (roles?.responses.length === 1)
    throw new UsageError(
      "--within with no --id takes each row as a subject, so it needs a column for each condition, as in pre + post ~ group. A long table needs --id and no --within.",
    );
  const covariate = roles
    ? undefined
    : freeColumns(source).find(({ name, sources }) => sources ?? says(name, "measurement"));
  if (covariate)
    throw new UsageError(
      `"${covariate.name}" may be no condition. Say which columns are, with a formula such as pre + post.`,
    );
  const variables = (roles?.used ?? []).map(({ name }) => ({ name, values: new Float64Array(), place: () => "" }));
  settle(
    source,
    guessRepeated({ ...source, offers: (name) => name === "alpha" }, { variables, factors: [] }, () => rows),
  );
  source.account("Each row was taken as a subject.");
  return labelColumn("subject", { codes: rows, levels: Array.from(rows, (row) => String(row + 1)) }, (row) =>
    first.place(row),
  );
}

export function readSubjects(source: Source): Subjects {
  source.forbid(
    ["cluster", "blockLength", "latin"],
    `${source.options.id ? "--id" : "--within"} already says which rows belong together`,
  );
  const column = source.options.id === undefined ? rowsAsSubjects(source) : findColumn(source.data, source.options.id);
  const { sourceRows, ...measures } = measuresOf(source, column);
  const unclustered = { ...source, options: { ...source.options, id: column.name, cluster: undefined } };
  const {
    read,
    responses,
    covariates,
    factors,
    others: [id],
    terms,
  } = readTerms(unclustered, measures, [sourceRows ? rowsOf(column, sourceRows()) : column], sourceRows);
  const firsts = new Int32Array(id.levels.length);
  for (let row = read.size - 1; row >= 0; row--) firsts[id.codes[row]] = row;
  const moving = [...covariates, ...(read.strata ? [read.strata] : [])].find((each) => !isBetween(each, id, firsts));
  if (moving) {
    throw new UsageError(
      moving === read.strata
        ? `A subject of "${id.name}" has rows in several levels of ${moving.name}, but each must lie in one stratum. Give different subjects different labels, or leave --strata out.`
        : `The measurement "${moving.name}" changes within subjects, and --id takes only labels there. Write it as factor(${inFormula(moving.name)}), or use regression, taking the subjects as clusters.`,
    );
  }
  const within = factors.filter((factor) => !isBetween(factor, id, firsts));
  checkErrorStrata(source, within);
  settle(source, guessNumberedAfresh(id, within));
  const width = within.reduce((product, { levels }) => product * levels.length, 1);
  if (width * id.levels.length > 100 * read.size)
    throw new UsageError(
      `${quoted(within.map(({ name }) => name))} would give each subject ${counted(width, "condition")}, far more than any has. Check that --id names the subjects, and the formula only labels.`,
    );
  const conditions = within.reduce(
    (so, { levels }, f) => so.flatMap((label) => levels.map((level) => (f === 0 ? level : `${label}, ${level}`))),
    [""],
  );
  const cells = id.codes.map((subject, row) =>
    within.reduce((cell, { codes, levels }) => cell * levels.length + codes[row], subject),
  );
  const counts = new Int32Array(id.levels.length * width);
  for (const cell of cells) counts[cell]++;
  const kept = completeSubjects(source, id, conditions, counts);

  const rows = kept.map((subject) => firsts[subject]);
  const averaged = (response: Variable): Variable => {
    const totals = new Float64Array(counts.length);
    cells.forEach((cell, row) => (totals[cell] += response.values[row]));
    const values = new Float64Array(kept.length * width)
      .map((_, i) => kept[Math.floor(i / width)] * width + (i % width))
      .map((cell) => totals[cell] / counts[cell]);
    return { ...response, values, place: (i) => `subject "${id.levels[kept[Math.floor(i / width)]]}"` };
  };
  const ofSubjects = (factor: Factor): Factor => ({ name: factor.name, ...labelsAt(factor, rows) });
  const outer = factors.filter((factor) => !within.includes(factor));
  const between = new Map<Predictor, Predictor>([
    ...outer.map((factor) => [factor, ofSubjects(factor)] as const),
    ...covariates.map((each) => [each, { ...each, values: gather(each.values, rows) }] as const),
  ]);
  const groups = outer.map((factor) => between.get(factor) as Factor);
  const measured = covariates.map((each) => between.get(each) as Variable);
  const lone = groups.find(({ levels }) => levels.length < 2);
  if (lone)
    throw new UsageError(
      `Only subjects with "${lone.levels[0]}" for "${lone.name}" have a value under every condition, so there are no groups to compare. Fill in the others' values.`,
    );
  const strata = read.strata && ofSubjects(read.strata);
  const parts = [
    `${quoted(responses.map(({ name }) => name))} for ${counted(kept.length, "subject")}${source.options.id === undefined ? "" : ` of "${id.name}"`}`,
    ...within.map(
      ({ name, levels }) => `"${name}" within subjects, as ${counted(levels.length, "level")}: ${quoted(levels)}`,
    ),
    ...groups.map((factor) => `"${factor.name}" between subjects, as ${withSizes(factor, "level")}`),
    ...measured.map(({ name }) => `"${name}" as a measurement of each subject`),
  ];
  const inCells: Sampled["groups"] = (name) => {
    const places = sequence(kept.length * width);
    const ofCases = groups.map((factor) => ({
      levels: levelNames(factor),
      codes: places.map((place) => factor.codes[Math.floor(place / width)]),
    }));
    const levels = within.length === 1 ? levelNames(within[0]) : conditions;
    const labels = [...ofCases, ...(width > 1 ? [{ levels, codes: places.map((place) => place % width) }] : [])];
    return labels.length > 0 ? inGroups(responses.map(averaged), combineLabels(labels))!(name) : undefined;
  };
  sayRead(source, { ...read, strata }, parts.join("; "), { size: kept.length, unit: "subject", groups: inCells });
  const all = responses.map((response) => transformed(source, averaged(response)));
  return {
    size: kept.length,
    id: ofSubjects(id),
    responses: all,
    variables: measured,
    covariates: measured,
    factors: groups,
    strata,
    within,
    conditions,
    subjects: { name: id.name, levels: within.map(({ levels }) => levels.length) },
    terms: terms.map((term) => term.map((predictor) => between.get(predictor) ?? predictor)),
    cells: cellsOf(kept.length, groups, measured),
  };
}

/** As ordinary rows: a row for each subject if nothing varies within them, or else the one factor with the subjects as strata. */
export function asRows(
  source: Source,
  { size, id, within, conditions: { length: width }, responses, ...rest }: Subjects,
): Factored {
  if (within.length === 0)
    return { ...rest, size, responses, variables: [...responses, ...rest.covariates], subjects: undefined };
  source.forbid(["strata"], "ranks within subjects already allow for any strata of them. Leave it out");
  const places = sequence(size * width);
  const factor = { ...within[0], codes: places.map((place) => place % width) };
  const strata = { ...id, codes: places.map((place) => Math.floor(place / width)) };
  return {
    size: places.length,
    responses,
    variables: responses,
    covariates: [],
    factors: [factor],
    terms: [[factor]],
    cells: factor,
    strata,
  };
}
