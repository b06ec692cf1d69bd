/** The words by which people know methods, and the lines that do them. */
import { analysisNamed } from "./magic-options";

/** When it suits, an analysis with any options, and data where those of the analysis's own example would not do. */
export type Lead = [when: string, line: string, data?: string];

const TWO_METHODS = "old,new\n101,104\n94,93\n120,126\n87,90\n110,109\n132,137\n99,102\n115,121";

/** By their spellings, with spaces between them. Case, hyphens, accents and a final "test" do not count. */
const TERMS: Record<string, Lead[]> = {
  "2x2 two-by-two contingency contingency-table crosstab": [
    ["To compare the risks in two groups", "risk"],
    ["To test whether rows and columns are related, exactly", "fisher"],
    ["For the same subjects, labelled twice", "mcnemar"],
    ["To judge a test against the truth", "screening"],
  ],
  "t student students-t": [
    ["For two separate groups", "two-sample --test t"],
    ["For two measurements on each subject", "paired"],
    ["For one group against a given value", "one-sample --null 60 --test t"],
  ],
  "welch welchs-t": [
    ["For two groups whose spreads may differ", "two-sample --test welch"],
    ["For three or more", "anova --test welch"],
  ],
  "wilcoxon wilcox": [
    ["For two separate groups, the rank-sum test", "two-sample --test rank-sum"],
    ["For two measurements on each subject, the signed-rank test", "paired --test signed-rank"],
  ],
  "mann-whitney mann-whitney-u rank-sum u": [["For two separate groups", "two-sample --test rank-sum"]],
  "signed-rank": [["For two measurements on each subject", "paired --test signed-rank"]],
  "kruskal kruskal-wallis": [["For three or more groups, by ranks", "anova --test kruskal"]],
  "tukey tukeys tukey-hsd hsd post-hoc": [["To compare every pair of groups", "pairwise --adjust tukey"]],
  "dunn dunns": [["To compare every pair of groups, by ranks", "pairwise --test dunn"]],
  "bonferroni holm": [["To allow for many p-values", "adjust --adjust holm"]],
  "fdr bh benjamini-hochberg false-discovery-rate": [["To limit the share of false discoveries", "adjust --adjust bh"]],
  "sensitivity specificity ppv confusion-matrix f1 mcc precision recall": [
    ["To judge a test against the truth", "screening"],
  ],
  "odds-ratio relative-risk risk-ratio nnt": [["For a table of two groups and two outcomes", "risk"]],
  "chi-square chisq chi2": [
    ["For a table of counts", "chi-squared"],
    ["For counts against those expected", "goodness-of-fit"],
  ],
  "fishers fisher-exact fishers-exact": [["For a table of counts", "fisher"]],
  binomial: [["For a count of yes and no", "proportion"]],
  "ks kolmogorov-smirnov": [["To compare two whole distributions", "two-sample --test ks"]],
  pearson: [["For two numbers on each case", "correlation"]],
  "spearman spearmans": [["For two numbers on each case, by ranks", "correlation --stat spearman"]],
  "kendall kendalls tau": [["For two numbers on each case, by their order", "correlation --stat kendall"]],
  "lm ols linear-regression slope": [["For a number and its predictors", "regression"]],
  "logit logistic-regression": [["For a yes or no and its predictors", "logistic"]],
  "kaplan-meier log-rank cox hazard-ratio": [["For times to an event", "survival"]],
  "effect-size cohens-d hedges-g": [["For a difference with no units", "two-sample --stat hedges-g"]],
  "tost equivalence": [["To show that two groups are close", "two-sample --equivalence 20"]],
  "bootstrap confidence-interval ci": [["For the mean of one group", "one-sample"]],
  "permutation randomization shuffle": [["For two separate groups", "two-sample"]],
  "auc area-under-the-curve c-statistic delong youden": [["For how well a score tells two classes apart", "roc"]],
  "kappa cohens-kappa fleiss inter-rater": [["For raters who give labels", "agreement"]],
  "icc intraclass": [["For raters or methods that give numbers", "agreement --stat icc", TWO_METHODS]],
  "bland-altman limits-of-agreement": [["For two methods that measure one thing", "agreement", TWO_METHODS]],
  "cronbach cronbachs-alpha internal-consistency": [["For the items of a scale", "reliability"]],
  "adonis bray-curtis betadisper": [["For communities, or any rows of many responses", "permanova"]],
  "ab a-b conversion": [
    ["For the shares in two arms", "risk"],
    ["To plan such a test", "power --rates 2%,2.5%", ""],
  ],
  "standard-error sampling-distribution clt": [["To see how a statistic varies from sample to sample", "simulate"]],
  "dunnett dunnetts": [["To compare each group with a control", "pairwise --adjust dunnett"]],
  "rate-ratio incidence-rate poisson-regression": [["For counts of events, and their predictors", "poisson"]],
  "ec50 ic50 dose-response nls": [["For a curve that is not straight", "curve"]],
  "sobel indirect-effect": [["For an effect that runs through something else", "mediation"]],
  "sample-size": [["To plan a study", "power"]],
};

function plainly(term: string): string {
  const letters = term.normalize("NFKD").toLowerCase().replace("×", "x");
  return letters.replace(/[^a-z\d]/g, "").replace(/(?<=.)tests?$/, "");
}

export function allTerms(): string[] {
  return Object.keys(TERMS).flatMap((spellings) => spellings.split(" "));
}

export function leadsFor(term: string): Lead[] | undefined {
  const spells = (spellings: string): boolean => spellings.split(" ").map(plainly).includes(plainly(term));
  return Object.entries(TERMS).find(([spellings]) => spells(spellings))?.[1];
}

/** The line's options, added to its analysis's own example in place of any of the same name. */
export function cellFor([, line, own]: Lead): string {
  if (own !== undefined) return `%%resample ${line}\n${own}`;
  const [name, ...options] = line.split(/ (?=--)/);
  const [head, ...data] = analysisNamed(name)!.example.split("\n");
  const isReplaced = (part: string): boolean => options.some((option) => part.startsWith(option.split(" ")[0]));
  const kept = head.split(/ (?=--)/).filter((part) => !isReplaced(part));
  return [[...kept, ...options].join(" "), ...data].join("\n");
}
