// The opening of each kind of result. Its figures are R's, from the calls in the comments.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { toText } from "../../src";
import { ANALYSES } from "../../src/analyses/registry";
import { parseCell } from "../../src/magic/cell";
import { Magic } from "../../src/magic/magic";
import { openingOf } from "../../src/report/wording/opening";
import { DRUG, GRADES, run, SLEEP, THREE } from "./cells";

const file = (name) => `--file ${JSON.stringify(join(__dirname, "../../notebooks/data", `${name}.csv`))}`;
const [TEETH, CARS, PLANTS] = ["tooth-growth", "cars", "plant-growth"].map(file);
const TRIAL = "arm,cured,n\ncontrol,no,90\ncontrol,yes,10\ntreated,no,75\ntreated,yes,25";
const DOSES = "ill,x\nno,1\nno,2\nyes,3\nno,4\nno,5\nyes,6\nno,7\nyes,8\nyes,9\nyes,10";
const APART = "a: 100 120 90 110 95\nb: 200 230 190 210 205";
const opening = (line, data = "") => openingOf(run(line, data));
const loud = ({ warnings }) => warnings.filter(({ severity }) => severity === "warning").map(({ code }) => code);

describe("the opening", () => {
  it.each([
    ["two-sample", DRUG, "The mean is 12.97 higher for drug than for placebo (95% interval 6."],
    ["two-sample --reference drug", DRUG, "The mean is 12.97 lower for placebo than for drug ("],
    [
      "two-sample y ~ dose --stat median",
      "dose,y\n1,1\n1,2\n1,9\n2,5\n2,6\n2,7",
      "The median of y is 4.00 higher for dose = 2 than for dose = 1 (",
    ],
    ["paired", SLEEP, "Taking the mean over pairs, after is 1.580 higher than before ("],
    ["anova --interval none", THREE, "group accounts for 54.3% of the variation. "],
    ["regression", GRADES, "The mean of gpa is 0.00141 higher for each unit more of sat ("],
    ["proportion", "a: 99999\nb: 1", 'The share of "a" is 99.9990'],
    ["one-sample", "x: 1e-7 2e-7 6e-7", "The mean of x is 0.0000003 ("],
    // exp(coef(lm(log(len) ~ supp, ToothGrowth)))
    [
      `two-sample len ~ supp --transform log ${TEETH}`,
      "",
      "The geometric mean of len is 1.313 times as high for OJ as for VC (",
    ],
    [
      `two-sample log10(len) ~ supp ${TEETH}`,
      "",
      "The geometric mean of len is 1.313 times as high for OJ as for VC (",
    ],
    [`regression log2(len) ~ supp ${TEETH}`, "", "The geometric mean of len is 1.313 times as high for OJ as for VC ("],
    [`two-sample log(len) ~ supp --stat sd ${TEETH}`, "", "The standard deviation of log(len) is "],
    // 2^coef(lm(log(mpg) ~ log(wt), mtcars))[2]
    [
      `regression log(mpg) ~ log10(wt) ${CARS}`,
      "",
      /^The geometric mean of mpg is 0\.5579 times as high for each doubling of wt \(/,
    ],
    // coef(lm(mpg ~ wt + hp, mtcars))
    [
      `regression mpg ~ wt + hp ${CARS}`,
      "",
      /^The mean of mpg is 3\.88 lower for each unit more of wt, adjusted for hp \(.* of hp, adjusted for wt \(/,
    ],
    // coef(lm(mpg ~ wt * hp, mtcars)): no car weighs 0, so neither main effect is quoted.
    [
      `regression mpg ~ wt * hp ${CARS}`,
      "",
      /^In the interaction of wt and hp, the slope of mpg on wt is 0\.0278\d* higher for each unit more of hp \([^)]*\)\. \S+ of/,
    ],
    [
      `regression mpg ~ wt + I(wt^2) ${CARS}`,
      "",
      /^wt and I\(wt\^2\) together account for 81\.9% of the variation in mpg (?!.*for each unit)/,
    ],
    [
      `regression len ~ supp * factor(dose) ${TEETH}`,
      "",
      /^In the interaction of supp and dose, .* for OJ than for VC, where dose is 0\.5 \(/,
    ],
    [
      `anova len ~ supp * dose ${TEETH}`,
      "",
      /^The interaction of supp and dose accounts for 13\.2% .* supp accounts .* over all values of dose/,
    ],
    ["regression y ~ `dose [mg]`", "dose [mg],y\n1,2\n2,4\n3,7\n4,8", "The mean of y is 2.1"],
    // exp(coef(glm(ill ~ x, binomial))[2]) is 1.722 in any unit.
    ["logistic ill ~ I(x * 10000)", DOSES, "The odds of ill = yes are 1.72 times as high for each 10,000 more of"],
    ["logistic ill ~ I(x / 1e6)", DOSES, "The odds of ill = yes are 1.72 times as high for each 0.000001 more of"],
    ["survival t --status s", "t: 2 4 5 7 9 12\ns: 1 1 0 0 0 0", "The Kaplan–Meier median of t is not reached ("],
    [
      "chi-squared --test trend",
      "ill: 1 4 8\nwell: 9 6 2",
      /^The share of "ill" is 0\.35\d* higher on average for each class/,
    ],
    // TukeyHSD(aov(weight ~ group, PlantGrowth))
    [
      `pairwise --adjust tukey ${PLANTS}`,
      "",
      /for trt2 than for trt1 \(Tukey–Kramer 95% interval 0\.174 to 1\.556, adjusted p = 0\.012\)\.$/,
    ],
    [`pairwise --adjust holm ${PLANTS}`, "", /^(?!.*interval).* for trt2 than for trt1 \(adjusted p = /],
    [
      `two-sample len ~ supp --by dose ${TEETH}`,
      "",
      /^Where dose is 0\.5, .*5\.25.* Where dose is 1, .*5\.93.* Where dose is 2, .*0\.08 lower/,
    ],
    [
      "two-sample --alternative greater",
      DRUG,
      /\. The test is one-sided, of whether the mean is higher for drug than for placebo\. /,
    ],
    ["two-sample --stat sd --test mean --alternative less", DRUG, /one-sided, of whether the mean is lower for drug/],
    [
      "one-sample --transform log --null log(100) --alternative less",
      "y: 100 120 90 110 95",
      /of whether the true geometric mean is below 100\./,
    ],
    [
      "two-sample --transform log --equivalence log(1.25)",
      APART,
      /do not show equivalence: the true ratio may not lie between 0\.8 and 1\.25 /,
    ],
    ["fisher", "a: 0 5\nb: 0 1", "No other outcome is possible for these data, so p = 1."],
  ])("of %s is true by itself", (line, data, expected) => {
    const text = opening(line, data);
    if (typeof expected === "string") expect(text.slice(0, expected.length)).toBe(expected);
    else expect(text).toMatch(expected);
  });

  it.each(Object.values(ANALYSES).filter(({ setup }) => !setup))(
    "of $name is whole sentences, and its headline",
    ({ example }) => {
      const { result } = new Magic({}).run(parseCell(example)[0]);
      expect(openingOf(result)).toMatch(/^(?!.*(undefined|NaN|\de-?\d| {2}|\(\)))\S.*\.$/);
      expect(openingOf(result)).toContain(result.headline);
    },
  );

  it("gives a bound where no resample was as extreme, and so does the rest", () => {
    const values = (from) => Array.from({ length: 30 }, (_, k) => from + k).join(" ");
    const text = toText(run("two-sample --exact no", `a: ${values(1)}\nb: ${values(41)}`));
    expect(text).toMatch(/^.* None of 10,000 .*: p < 0\.001\.\n/);
    expect(text).not.toMatch(/p = 0\.000|1e-4/);
  });
});

describe("one table", () => {
  it("has one event and direction in logistic, risk and fisher, once they are named", () => {
    const odds = ["logistic", "risk", "fisher"].map((name) =>
      run(`${name} cured ~ arm --count n --event yes --reference control --resamples 200`, TRIAL).rows.find(
        ({ meaning }) => meaning.kind === "effect" && meaning.measure === "odds",
      ),
    );
    for (const { estimate, meaning } of odds) {
      expect(estimate).toBeCloseTo(3, 8);
      expect(meaning).toMatchObject({
        scale: "ratio",
        null: 1,
        response: "cured",
        event: "yes",
        term: "arm",
        level: "treated",
        reference: "control",
      });
    }
  });

  it.each([
    ["risk cured ~ arm", TRIAL, "relative risk"],
    [
      "fisher cured ~ arm --strata site",
      `site,${TRIAL.replaceAll("\n", "\np,")}\nq,control,no,9\nq,control,yes,4\nq,treated,no,5\nq,treated,yes,8`,
      "odds ratio",
    ],
  ])("is turned round by the --reference that %s names", (line, data, term) => {
    const usual = run(line, data);
    const [, flag] = /(--reference \S+) turns/.exec(usual.notes.join(" "));
    const [one, other] = [usual, run(`${line} ${flag}`, data)].map(({ rows }) => rows.find((row) => row.term === term));
    expect(one.estimate * other.estimate).toBeCloseTo(1, 12);
    expect(other.meaning).toMatchObject({ level: one.meaning.reference, reference: one.meaning.level });
  });
});

describe("screening", () => {
  const table = (truth, test, [yes, no] = ["yes", "no"]) =>
    `${truth},${test},Freq\nyes,${yes},67\nyes,${no},42\nno,${yes},27\nno,${no},196`;
  it.each([
    ["disease ~ test", table("disease", "test")],
    ["test ~ disease", table("disease", "test")],
    ["biopsy ~ mri", table("biopsy", "mri")],
    ["cancer ~ psa", table("cancer", "psa", ["positive", "negative"])],
    ["first ~ second --truth first", table("first", "second")],
    ["first ~ second --truth second", table("second", "first")],
    ["", "     disease healthy\npositive: 67 27\nnegative: 42 196"],
    ["--truth columns", "     p q\nr: 67 27\ns: 42 196"],
  ])("finds the truth in %s", (line, data) => {
    const result = run(`screening ${line}`, data);
    expect(result.rows[0].estimate).toBeCloseTo(67 / 109, 12);
    expect(loud(result)).toEqual([]);
  });

  it("names the truth and the test, and warns where it had to go by their places", () => {
    expect(opening("screening disease ~ rapid", table("disease", "rapid"))).toMatch(
      /^The test "rapid" finds 61\.\d+% of those with disease = yes /,
    );
    expect(loud(run("screening first ~ second", table("first", "second")))).toEqual(["order"]);
  });
});

describe("on logs", () => {
  it.each([
    ["two-sample --transform log --equivalence 1.25", /use --equivalence log\(1\.25\)/],
    ["paired log2(a) + log2(b) --equivalence 1.5", /use --equivalence log2\(1\.5\)/],
    ["two-sample log(a) + log(b) --equivalence 0.8,1.25", /log\(0\.8\),log\(1\.25\)/],
    ["contrast --weights -1,1 --transform log --null 2", /use --null log\(2\)/],
    ["one-sample a --transform log --null 100", /use --null log\(100\)/],
    ["one-sample log10(a) --null log(100)", /Write it with log10/],
  ])("%s is refused", (line, message) => expect(() => run(line, APART)).toThrow(message));

  it.each([
    [`two-sample --transform log --equivalence ${Math.log(4)}`, []],
    ["two-sample --transform log --equivalence 0.22", []],
    ["two-sample log2(a) + log2(b) --equivalence 1", []],
    ["two-sample log2(a) + log2(b) --equivalence log2(4)", []],
    ["two-sample log2(a) + log2(b) --equivalence 2", ["log-scale"]],
    ["two-sample --transform log --equivalence 0.8", ["log-scale"]],
    ["one-sample a --transform log --null 4.5", []],
  ])("%s is taken as a log", (line, codes) => {
    expect(
      run(line, APART)
        .warnings.map(({ code }) => code)
        .filter((code) => code === "log-scale"),
    ).toEqual(codes);
  });
});

describe("a remark", () => {
  it("warns of a one-sided test that the data go against, and of no other", () => {
    expect(loud(run("two-sample --alternative less", DRUG))).toContain("direction");
    expect(loud(run("two-sample --alternative greater", DRUG))).not.toContain("direction");
    expect(loud(run("two-sample --equivalence 2", DRUG))).not.toContain("direction");
    expect(loud(run("fisher --alternative greater", "a: 1 2\nb: 2 1"))).not.toContain("direction");
  });

  it("says why the formula is far off", () => {
    const rows = Array.from({ length: 40 }, (_, i) => `${(i >> 3) + (i % 3) / 10},${i < 16 ? "a" : "b"},c${i >> 3}`);
    const { warnings } = run("two-sample y ~ g --cluster cage", ["y,g,cage", ...rows].join("\n"));
    expect(warnings.find(({ code }) => code === "formula-differs").message).toMatch(/: it ignores the clusters\.$/);
  });

  it("blames sphericity where that is lacking", () => {
    const { warnings } = run(`anova uptake ~ origin * co2 --id plant --resamples 4000 ${file("grass-uptake")}`, "");
    expect(warnings.find(({ code }) => code === "formula-differs").message).toContain("it supposes sphericity");
  });

  it("shows no formula for the means beside a quantile, but keeps its field", () => {
    const result = run("two-sample --stat quantile:0.75", DRUG);
    expect(result.rows[0].classical.p).toBeLessThan(0.01);
    expect(toText(result)).not.toContain("Welch's t =");
    expect(toText(run("two-sample --stat median --test welch", DRUG))).toContain("Welch's t for the means =");
  });

  it("leaves out a level of --by that has too few cases, and stops at a fault in one", () => {
    const result = run("one-sample y --by g", "y,g\n,x\n,x\n1,y\n2,y\n6,y");
    expect(result.rows).toMatchObject([{ by: "y", estimate: 3 }]);
    expect(result.warnings[0].message).toMatch(/^Where g is "x": .* So there is no result\.$/);
    expect(() => run("one-sample y --by g", "y,g\n3,x\nlost,x\n1,y\n2,y\n6,y")).toThrow(/"lost"/);
  });
});

describe("the opening says what its test and interval are of", () => {
  const GRASS = file("grass-uptake");
  it.each([
    [`one-sample len --null 19 --test sign --equivalence 6 ${TEETH}`, "the true median lies between 13 and 25"],
    [`two-sample len ~ supp --test rank-sum --equivalence 12 ${TEETH}`, "true difference in the typical value lies"],
    [`two-sample len ~ supp --by dose --stat sd-ratio --test t ${TEETH}`, " in a test of the mean)."],
    [`two-sample len ~ supp --stat cohens-d --test t --alternative less ${TEETH}`, "whether the mean of len is lower"],
    [`correlation mpg ~ wt --stat kendall --test pearson ${CARS}`, "In a test of the Pearson correlation, "],
    [`regression mpg ~ wt --strata cyl ${CARS}`, /with the levels of cyl pooled \(.*Within the levels of cyl, /],
    [`two-sample len ~ supp --strata dose --interval none ${TEETH}`, "interval by formula, ignoring strata, "],
    [`regression uptake ~ origin --cluster plant --interval none ${GRASS}`, "by formula, ignoring clusters, "],
    // car::Anova(lm(mpg ~ am + factor(cyl), mtcars)), and anova of the same
    [`anova mpg ~ am --strata cyl ${CARS}`, "am accounts for 12.2% of the variation in mpg that cyl leaves"],
    [`anova mpg ~ am + cyl --ss 1 ${CARS}`, "am has a partial eta-squared of 0.605 for mpg, before allowing for cyl"],
    [`anova uptake ~ origin * co2 --id plant ${GRASS}`, "origin has a partial eta-squared of 0.69"],
    [`regression mpg ~ wt - 1 ${CARS}`, "higher for each unit more of wt, in a model with no intercept"],
    [`two-sample log2(len) ~ supp --null 1 ${TEETH}`, "On the log scale, against a null ratio of 2, "],
    [`two-sample len ~ supp --by dose --equivalence 5 --adjust holm ${TEETH}`, /adjusted p = [\d.]+ by two one-sided/],
  ])("%s", (line, words) => expect(opening(line)).toMatch(words));

  it("and refuses a ratio given as a regression's null on logs", () =>
    expect(() => run(`regression log(len) ~ supp --null 1.25 ${TEETH}`, "")).toThrow("use --null log(1.25)"));
});
