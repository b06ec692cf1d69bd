import { UsageError } from "../../common/errors";
import { counted } from "../../common/format";
import { readPredictors } from "../../frame/models/predictors";
import { labelOf } from "../../frame/variables";
import { defineAnalysis } from "../../inference/analysis";
import { randomOf } from "../../inference/context";
import { integer } from "../../options/option";
import { by, seed, transform } from "../../options/shared";
import { treeHeadline } from "../../report/wording/headlines";
import { fitTree, FOLDS, questionAt } from "./fitted-tree";
import { drawTree } from "./tree-picture";

export const tree = defineAnalysis({
  name: "tree",
  summary: "Which yes-or-no questions about the predictors best predict the response?",
  data: {
    need: "required",
    forms: "It takes a formula such as y ~ a + b or y ~ . The response may be numbers or labels.",
  },
  example: "%%resample tree --min-leaf 3\ndose: 1 2 3 4 5 6 7 8 9 10 11 12\nyield: 4 5 4 6 5 4 11 12 10 12 11 13",
  options: {
    minLeaf: integer(1, 1e9, { summary: "The fewest rows that a leaf may have.", default: "5" }),
    transform: { ...transform, summary: `${transform.summary} It applies to the response.` },
    by,
    seed,
  },
  run(context) {
    const { minLeaf = 5 } = context.options;
    const { cases, response, terms } = readPredictors(context, { responseAs: "either" });
    if (terms.some((term) => term.length > 1))
      throw new UsageError("A tree finds interactions by itself. Join the predictors with +.");
    const ofLabels = "levels" in response;
    if (ofLabels) context.forbid(["transform"], "the response is labels");
    const { root, importance, path, chosen } = fitTree(response, terms.flat(), minLeaf, randomOf(context));
    const rows = terms.flat().map(({ name }, k) => ({ term: name, estimate: importance[k] }));

    context.note(
      `The tree was grown to leaves of at least ${counted(minLeaf, "row")}, then pruned to the smallest one within a standard error of the best in ${Math.min(FOLDS, cases.size)}-fold cross-validation.`,
    );
    context.note(
      "A predictor's importance is its share of what the splits gain. One that is much like another may get none, and a few rows more or less can change the tree.",
    );
    drawTree(context, response.name, root, rows);
    const { leaves, error } = path[chosen];
    const headline = treeHeadline(
      labelOf(response),
      ofLabels,
      root.left && { leaves, error, question: questionAt(root) },
    );
    return {
      rows,
      headline,
      estimand: "importance",
      details: { tree: root, leaves, crossValidation: path.slice(0, Math.max(20, chosen + 1)) },
    };
  },
});
