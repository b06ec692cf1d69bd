// Cells that between them take every scheme and every fast path: the words after %%resample, and the data.
import { parseCell } from "../../src/magic/cell";
import { Magic } from "../../src/magic/magic";
import { normals } from "../support/samples";

export const run = (line, data) => new Magic({}).run(parseCell(`%%resample ${line}\n${data}`)[0]).result;

const noise = normals(200, 3).map((value) => +(10 + value).toFixed(2));

export const DRUG = "placebo: 54 51 58 44 55 52 42 47 58 46\ndrug: 54 73 53 70 73 68 52 65 65";
export const THREE = "A: 45 44 34 33 45 46 34\nB: 34 34 50 49 48 39 45\nC: 24 34 23 25 36 28 33 29";
export const SLEEP = "before: 0.7 -1.6 -0.2 -1.2 -0.1 3.4 3.7 0.8 0 2\nafter: 1.9 0.8 1.1 0.1 -0.1 4.4 5.5 1.6 4.6 3.4";
export const GRADES =
  "sat: 1350 1510 1420 1210 1250 1300 1580 1310 1290 1320 1490 1200 1360\ngpa: 3.6 3.8 3.7 3.3 3.9 3.4 3.8 3.7 3.5 3.4 3.8 3 3.1";
export const COINS = "heads: 15\ntails: 2";
export const TEA = "poured,said milk,said tea\nmilk first,3,2\ntea first,1,4";
export const HEALTH = "   poor middle rich\nsick: 20 18 8\nhealthy: 24 24 16";

export function trial(length = 48) {
  const row = (i) => [
    `g${i % 2}`,
    `h${(i >> 1) % 2}`,
    `s${i % 3}`,
    `c${i % 12}`,
    noise[i % 199],
    noise[(7 * i + 90) % 197],
  ];
  return ["g,h,site,cage,y,z", ...Array.from({ length }, (_, i) => row(i).join(","))].join("\n");
}
export const TRIAL = trial();

export const CELLS = [
  ["two-sample", DRUG],
  ["two-sample --exact no --alternative greater", DRUG],
  ["two-sample --stat median --two-sided double", DRUG],
  ["two-sample --stat sd-ratio", DRUG],
  ["two-sample --test rank-sum --interval studentized --stat iqr --resamples 60", DRUG],
  ["two-sample --scheme bootstrap --null 5", DRUG],
  ["two-sample --robust", DRUG],
  ["two-sample y ~ g --strata site", TRIAL],
  ["two-sample y ~ g --cluster cage", TRIAL],
  ["two-sample y + z ~ g", TRIAL],
  ["two-sample y ~ g --by h", TRIAL],
  ["paired", SLEEP],
  ["paired --test sign", SLEEP],
  ["paired --robust", SLEEP],
  ["one-sample y --null 10 --block-length 4", TRIAL],
  ["one-sample y --null 10 --stat quantile:0.25", TRIAL],
  ["proportion", COINS],
  ["proportion --null 0.7 --exact no", COINS],
  ["anova", THREE],
  ["anova y ~ g * h", TRIAL],
  ["anova y ~ g + numeric(z)", TRIAL],
  ["pairwise", THREE],
  ["correlation", GRADES],
  ["correlation --stat kendall --resamples 500", GRADES],
  ["regression", GRADES],
  ["regression y ~ z + h --cluster cage", TRIAL],
  ["fisher", TEA],
  ["risk", TEA],
  ["chi-squared --exact no", HEALTH],
  ["goodness-of-fit", "observed: 14 16 6 9 5 10"],
];
