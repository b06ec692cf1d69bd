import { UsageError } from "../../common/errors";
import { counted, formatPercent, listed, quoted } from "../../common/format";
import { designOf } from "../../design/design";
import { gather } from "../../engine/layout";
import { sayRead } from "../../frame/account";
import { type Meaning, responseOf } from "../../frame/meaning";
import { readModel, type ReadModel, xThenY } from "../../frame/models/predictors";
import { predictorsOf } from "../../frame/roles";
import type { Variable } from "../../frame/variables";
import { defineAnalysis } from "../../inference/analysis";
import { answer } from "../../inference/answer";
import { type Context, questionOf } from "../../inference/context";
import { strataAsTerms } from "../../inference/model-answer";
import { drawForest, someOf } from "../../inference/pictures/picture-parts";
import type { Table } from "../../inference/result";
import { changeOf } from "../../models/coefficients";
import { modelFrame } from "../../models/model-frame";
import { termName } from "../../models/model-matrix";
import { cellOnly, names } from "../../options/option";
import {
  adjustOnRequest,
  alternative,
  by,
  DEPENDENCE_OPTIONS,
  INTERVAL_OPTIONS,
  levelReference,
  seed,
  testChoice,
  UPPER_TEST_OPTIONS,
} from "../../options/shared";
import { findColumn, servesAsNumbers } from "../../table/columns";
import { inFormula } from "../../table/expression/syntax";
import { checkResiduals } from "../regression/line-checks";
import { formulaOfPath, type Path, PathModel } from "./path-model";

/** The diagram has room for this many. */
const MOST_DRAWN = 6;

function readMediated(context: Context, through: readonly string[]): ReadModel {
  const roles = xThenY(context);
  const mediators = through.map((name) => findColumn(context.data, name));
  const twice = mediators.find((column) => [...roles.responses, ...predictorsOf(roles)].includes(column));
  if (twice)
    throw new UsageError(`"${twice.name}" is both in the formula and named by --through. Take it out of the formula.`);
  const labels = mediators.find((column) => !servesAsNumbers(column));
  if (labels)
    throw new UsageError(
      `The mediator "${labels.name}" is labels, and paths are slopes of numbers. If its labels have an order, --order scores them.`,
    );
  const read = readModel(context, roles, { numbers: mediators });
  const { cases, response, terms, inWords } = read;
  const [[cause, ...partners], ...others] = terms;
  if (partners.length > 0 || others.some((term) => term.includes(cause)))
    throw new UsageError(
      `The first term, "${cause.name}", is the cause, and in an interaction it has no one effect to divide. Take the interaction out, and use --by for the other column.`,
    );
  if ("levels" in cause && cause.levels.length > 2)
    throw new UsageError(
      `The first term, "${cause.name}", is the cause, and must be a number or two labels, but it has ${cause.levels.length}: ${quoted(cause.levels)}. Take two at a time, as with --where "${inFormula(cause.name)} in (${cause.levels.slice(0, 2).join(", ")})".`,
    );
  const between = `${quoted(through)} as ${through.length > 1 ? "mediators" : "the mediator"}`;
  sayRead(
    context,
    cases,
    `${counted(cases.size, "row")}, with "${response.name}" as the response, ${between}, and ${inWords}`,
    {
      size: cases.size,
      unit: "case",
    },
  );
  return read;
}

function tableOf(context: Context, paths: readonly [name: string, path: Path][], ignores: string): Table {
  const question = questionOf(context);
  return {
    title: `Paths, by formula${ignores}`,
    columns: ["path", "slope", ...["from", "to"].map((end) => `${formatPercent(question.level)} interval ${end}`), "p"],
    rows: paths.map(([name, path]) => {
      const { low = null, high = null, p = null } = formulaOfPath(path, question) ?? {};
      return [name, path.value, low, high, p];
    }),
  };
}

export const mediation = defineAnalysis({
  name: "mediation",
  summary: "How much of a predictor's effect runs through some other measurement?",
  data: {
    need: "required",
    forms:
      "It takes a formula such as y ~ x, or y ~ x + age with covariates after the cause, and the mediators in --through.",
  },
  example:
    "%%resample mediation score ~ coached --through hours\ncoached: 0 0 0 0 0 0 0 0 0 0 1 1 1 1 1 1 1 1 1 1\nhours: 2 4 3 5 1 4 6 3 2 5 5 7 4 8 6 9 5 7 6 3\nscore: 52 61 55 66 50 57 70 60 49 62 68 71 60 80 66 83 63 77 73 59",
  options: {
    through: {
      ...names("COLS", {
        summary: "The mediators. Several stand side by side, each adjusted for the others.",
        completes: "columns",
      }),
      required: true as const,
    },
    reference: levelReference,
    test: testChoice({ t: "t" } as const, "t, of each path"),
    alternative: cellOnly({ ...alternative, summary: "Only two-sided can be honoured." }),
    ...UPPER_TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    interval: { ...INTERVAL_OPTIONS.interval, default: "percentile" },
    strata: strataAsTerms,
    cluster: DEPENDENCE_OPTIONS.cluster,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    if (questionOf(context).alternative !== "two-sided")
      throw new UsageError(
        "--alternative cannot be honoured here: an indirect effect is tested by its two paths, which give it one sign in two ways. Leave it out.",
      );
    const { cases, terms, besides, ...read } = readMediated(context, context.options.through);
    const response = read.response as Variable;
    const design = designOf(context, cases, { predictors: cases.factors });
    const { columns, y, outcome } = modelFrame(
      { terms, y: response.values, outcome: responseOf(response, false) },
      design,
    );
    const [cause, ...covariates] = columns;
    const mediators = besides.numbers.map((predictor) => ({
      name: predictor.name,
      values: gather(predictor.values, design.order),
      term: terms.length,
      parts: [{ predictor }],
    }));
    const model = new PathModel([...covariates, cause], mediators, y, design.layout);

    const through = mediators.map(({ name }) => name);
    const adjustedFor = terms.slice(1).map(termName);
    const effect = (
      term: string,
      measure: string,
      route?: string[],
      others: string[] = [],
    ): { term: string; meaning: Meaning } => ({
      term,
      meaning: {
        kind: "path",
        measure,
        scale: "difference",
        ...outcome,
        ...changeOf(cause.parts[0]),
        through: route,
        adjustedFor: [...adjustedFor, ...others],
        null: 0,
      },
    });
    const each = through.map((name) =>
      effect(
        `indirect[${name}]`,
        "indirect effect",
        [name],
        through.filter((other) => other !== name),
      ),
    );
    const { rows, focus, estimand, resolved } = answer(context, design, {
      rows: [
        effect("indirect", "indirect effect", through),
        effect("direct", "direct effect", through),
        effect("total", "total effect"),
        ...(each.length > 1 ? each : []),
      ],
      test: model.test(),
      estimate: model.estimate(),
      formula: (row) => model.formula(row, questionOf(context)),
      focus: 0,
    });
    const [{ predictor }] = cause.parts;
    context.note(
      `These effects are causal only if ${predictor.name} comes before ${listed(through)}, and that before ${response.name}; if nothing left out of the model affects any two of them; and if each path is a straight line, the same at every ${predictor.name}. The data cannot show that, and assigning ${predictor.name} at random does not secure it for a mediator.`,
    );
    if (resolved)
      context.note(
        "The p of an effect through one mediator is the larger of its two paths' p-values, since it needs both.",
      );
    for (const { name, values } of [...besides.numbers, response])
      if (new Set(values).size === 2)
        context.note(`"${name}" has only two values, so a path to it is a change in the chance of the higher.`);
    checkResiduals(context, model.direct.fit);

    const routes = through.map((name, k) => ({ name, into: model.into[k].value, outOf: model.outOf[k].value }));
    context.draw({
      kind: "paths",
      title: someOf("The paths, with their slopes", Math.min(MOST_DRAWN, routes.length), routes.length),
      cause: cause.name,
      response: response.name,
      direct: model.direct.value,
      routes: routes.slice(0, MOST_DRAWN),
    });
    drawForest(context, rows, `effect on ${response.name}`, 0);
    const paths = through.flatMap((name, k): [string, Path][] => [
      [`${cause.name} to ${name}`, model.into[k]],
      [`${name} to ${response.name}`, model.outOf[k]],
    ]);
    const tables = [tableOf(context, paths, design.clusters ? ", ignoring clusters" : "")];
    return { rows, focus, estimand, leads: [0, 1, 2], tables, details: { n: cases.size, paths: routes } };
  },
});
