/** What `pairwise` and `contrast` have in common: the means of groups, or of conditions within subjects. */
import { UsageError } from "../../common/errors";
import { designOf } from "../../design/design";
import { gather } from "../../engine/layout";
import { sequence } from "../../engine/random/generator";
import { responseOf } from "../../frame/meaning";
import { predictorsOf, rolesOf } from "../../frame/roles";
import { changesOf, type Groups, readGroups, samplesOf } from "../../frame/values/groups";
import { asRows, readSubjects, type Subjects } from "../../frame/values/subjects";
import { labelOf } from "../../frame/variables";
import type { Context } from "../../inference/context";
import { groupsScene } from "../../inference/show/scenes";
import { centre } from "../../math/decimals";
import { deviations } from "../../math/moments";
import { cellOnly } from "../../options/option";
import { id, MEASUREMENT_OPTIONS, testChoice } from "../../options/shared";
import { groupSizes } from "../../table/columns";
import { checkGroupMeans, orByRanks } from "../groups/group-checks";
import { drawStrip } from "../groups/group-pictures";
import { warnOfOutliers } from "../samples/sample-checks";
import { ofAdjustedMeans } from "./adjusted-answer";
import { CONTRAST_TESTS, type ContrastTest } from "./contrasts/contrast-tests";
import type { ReadMeans } from "./contrasts/means";
import { subjectMeans } from "./contrasts/subject-means";
import { drawSubjects } from "./subject-picture";

export const MEANS_OPTIONS = {
  test: testChoice(CONTRAST_TESTS, "t, with the variance pooled over all groups"),
  id: cellOnly<typeof id>({
    ...id,
    summary:
      "The column of subjects, for repeated measures. Each comparison within them has its own error, as a paired t does.",
  }),
  ...MEASUREMENT_OPTIONS,
};

function ofGroups(context: Context, cases: Groups, test: ContrastTest): ReadMeans {
  const {
    variables: [response],
    factor,
  } = cases;
  const design = designOf(context, cases, { groups: factor });
  const name = labelOf(response);
  const data = centre(gather(response.values, design.order));
  const means = test.means(data, design.layout, factor.levels);
  if (!test.byOrder && design.layout.strata === 1) means.origin = data.origin;
  return {
    design,
    means,
    meaning: {
      measure: means.measure,
      ...responseOf(response, !test.byOrder),
      adjustedFor: cases.strata && [cases.strata.name],
    },
    groups: groupSizes(factor),
    change: cases.change,
    scene: () => groupsScene(name, response, factor, design),
    show() {
      const samples = samplesOf(response, factor);
      checkGroupMeans(context, samples, test.byOrder);
      drawStrip(context, name, samples);
    },
  };
}

function ofConditions(context: Context, subjects: Subjects): ReadMeans {
  const {
    responses: [response],
    conditions,
    size,
  } = subjects;
  const design = designOf(context, subjects);
  const name = labelOf(response);
  const own = deviations(
    response.values,
    sequence(response.values.length).map((i) => Math.floor(i / conditions.length)),
  );
  return {
    design,
    meaning: { measure: "mean", ...responseOf(response) },
    means: subjectMeans(response, conditions.length, design),
    groups: conditions.map((label) => ({ label, n: size })),
    change: changesOf(subjects.within[0]),
    show() {
      const samples = conditions.map((label, k) => ({
        label: `${label}, less each subject's mean`,
        values: own.filter((_, i) => i % conditions.length === k),
      }));
      warnOfOutliers(context, samples, orByRanks(context));
      drawSubjects(context, { ...response, name }, subjects);
    },
  };
}

export function readMeans(context: Context, test: ContrastTest): ReadMeans {
  if (context.options.id === undefined) {
    if (predictorsOf(rolesOf(context) ?? {}).length < 2)
      return ofGroups(context, readGroups(context, { least: 2 }), test);
    if (test !== CONTRAST_TESTS.t)
      context.forbid(
        ["test"],
        "adjusted means come from one model, with one error. For unequal spreads, use --robust in its place",
      );
    return ofAdjustedMeans(context);
  }
  const subjects = readSubjects(context);
  const { responses, terms, within, covariates } = subjects;
  if (responses.length > 1 || terms.length > 1 || terms[0].length > 1 || covariates.length > 0)
    throw new UsageError(
      `${context.analysis} takes one response and one factor. Name just those, as in y ~ time, and use --by or --where for any other.`,
    );
  if (within.length === 0 || test.byOrder) {
    const rows = asRows(context, subjects);
    return ofGroups(context, { ...rows, factor: rows.factors[0], change: changesOf(rows.factors[0]) }, test);
  }
  if (test !== CONTRAST_TESTS.t)
    context.forbid(["test"], "within subjects each comparison already has an error of its own. Leave it out");
  return ofConditions(context, subjects);
}
