// Cells that draw advice: the words after %%resample, the data, and a value for each flag that the advice names without one.
import { join } from "node:path";
import { normals } from "../support/samples";

const list = (values) => values.map((value) => value.toFixed(2)).join(" ");
const lists = (...groups) => groups.map((values, g) => `${"abc"[g]}: ${list(values)}`).join("\n");
const table = (header, length, row) => [header, ...Array.from({ length }, (_, i) => row(i).join(","))].join("\n");
const noise = normals(60, 3).map((value) => +value.toFixed(2));
const lopsided = (n, seed) => normals(n, seed).map((value) => Math.exp(1.2 * value) + 0.1);

const TWO = lists(normals(9, 1, 10), normals(9, 2, 11));
const THREE = lists(normals(9, 1, 10), normals(9, 2, 11), normals(9, 3, 12));
const UNEQUAL = lists(normals(40, 1, 10), [15.4, 13.9, 6.3, 11.4, 17.7, 10.1, 8.6, 12.6]);
const STRAY = lists([...normals(8, 1, 10), 90], normals(9, 2, 11));
const TRIAL = table("g,h,site,cage,y,z", 48, (i) => [
  `g${i % 2}`,
  `h${(i >> 1) % 2}`,
  `s${Math.floor(i / 16)}`,
  `c${i >> 2}`,
  noise[i],
  noise[59 - i],
]);
const USERS = table("user,g,site,y,n", 24, (i) => [`u${i}`, `g${i % 2}`, `s${(i >> 1) % 2}`, i % 3 ? 1 : 9, 10]);
const TRACES = table("who,g,y,z", 20, (i) => [`s${i >> 1}`, `g${i % 2}`, noise[i], noise[20 + i]]);
const SERIES = list(noise.map((_, i) => noise.slice(Math.max(0, i - 3), i + 1).reduce((a, b) => a + b)));
const VISITS = table("subject,arm,time,task,y", 48, (i) => [
  `s${Math.floor(i / 6)}`,
  `a${Number(i < 24)}`,
  `t${i % 3}`,
  `k${Math.floor(i / 3) % 2}`,
  noise[i],
]);
const GAPPY = table("g,u,v", 12, (i) => [`g${i % 2}`, noise[i], i % 5 ? noise[20 + i] : ""]);
const LIVES = table("t,d,g,h,pair,age", 40, (i) => [
  Math.round(9 * Math.exp(noise[i] + (i % 2))) + 1,
  Number(i % 5 > 0),
  `g${i % 2}`,
  `h${(i >> 2) % 2}`,
  `p${i >> 1}`,
  30 + i,
]);
const SUMMARY = "group,n,mean,sd\na,20,10,2\nb,22,11,2.5";

const WORKBOOK = JSON.stringify(join(__dirname, "../read/fixtures/two-sheets.xlsx"));

const WEIGHTED = JSON.stringify(join(__dirname, "../read/fixtures/typed/weighted.sav"));

export const VARIABLES = {
  product: ({ y, z }) => y.reduce((total, value, i) => total + value * z[i], 0),
  distance: (a, b) => Math.abs(a[0] + a[1] - b[0] - b[1]),
  range: (values) => Math.max(...values) - Math.min(...values),
};

/** Censored times, which no other analysis can take. */
export const CENSORED = ["t ~ g + h", "t ~ age", "t ~ log(age)", "t ~ g --strata pair", "t ~ pair", "t + age"].map(
  (line) => [`survival ${line} --status d --resamples 200`, LIVES],
);

export const CELLS = [
  // The data could mislead.
  ["two-sample", UNEQUAL],
  ["two-sample --scheme bootstrap", UNEQUAL],
  ["anova", `${UNEQUAL}\nc: ${list(normals(30, 5, 10))}`],
  ["two-sample --robust no", STRAY],
  ["anova --robust no", STRAY],
  ["correlation --robust no", STRAY],
  ["two-sample --robust no", lists(lopsided(25, 1), lopsided(25, 2))],
  ["two-sample --robust no --transform log", lists(lopsided(25, 1).map(Math.exp), lopsided(25, 2).map(Math.exp))],
  ["one-sample --robust no", list(Array.from({ length: 40 }, (_, i) => -Math.log((i + 0.5) / 40)))],
  ["one-sample --stat sd", list(lopsided(60, 4))],
  ["one-sample", SERIES],
  ["one-sample --resamples 50", SERIES],
  ["one-sample --null 0 --resamples 100 --exact no --interval none", "3 1 -2 4 2 5 -1 2 0.5 1.5"],
  [
    "pairwise --adjust bonferroni --resamples 40 --interval none",
    lists(normals(9, 1), normals(9, 2, 9), normals(9, 3, 20)),
  ],
  ["two-sample --stat distance", TWO],
  // The data could be misread.
  ["one-sample", "rating\n1\n2\n3\n4\n5\n3\n2\n4\n99\n3\n99\n2"],
  ["describe", "1 2 3\n4 5 6\n7 8 9\n2 4 7"],
  ["read", "1,234\n2,345\n3,456"],
  ["one-sample", "x;g\n1,234;a\n2,345;a\n3,456;a"],
  ["one-sample", "a: 3,1"],
  ["read", "a: 3,1 4, 5"],
  ["read", "3,1\n4,5\n5,2"],
  ["read", "red apple\ngreen pear\nred pear\nred apple"],
  ["read", " 1  2  3 \n10 12 14 "],
  ["read", " 1  2  3\n10 12 14"],
  ["read", "Fruit\nApple\nPear\nPlum"],
  ["read", "Ann Lee\nBo Kim\nCy Roe\nDi Fox"],
  ["read", "x y\n1 2\n3 4 5 6\n7 8\n9 10", { delimiter: "comma" }],
  ["read", "colour\nred\nblue\nred"],
  ["read", "a;b\n1;2\n5;6;7;8\n2;1", { header: "4" }],
  ["read", "2019,2020\n3,4\n5,6\n7,9"],
  ["read", "name,y\nSmith, A,3\nJones,4\nLee,5\nKim,4", { delimiter: "tab", header: "no" }],
  [`describe mood --file ${WEIGHTED}`, ""],
  [`read --file ${WORKBOOK}`, "", { sheet: "Trial" }],
  ["one-sample", "value,count\n1,4\n2,9\n3,2\n4,1"],
  ["chi-squared g ~ h", "g,h,count\na,x,4\na,y,9\nb,x,7\nb,y,3\na,x,2"],
  ["anova", "group,x,y,z\np,1,2,4\nq,2,5,6\nr,4,4,9"],
  ["risk", "g,outcome\na,well\na,ill\na,well\nb,ill\nb,well\nb,ill"],
  ["screening", "     well ill\nill   3  20\nwell  30  4"],
  // The request cannot be met.
  ["one-sample --test t", "1 4 2 8 5", { null: "3" }],
  ["one-sample --transform rank --null 3", "1 4 2 8 5"],
  ["one-sample --stat sd --null 0", "1 4 2 8 5", { null: "2" }],
  ["one-sample --stat quantile:1 --null 3", "1 4 2 8 5"],
  ["one-sample --stat range --null 3", "1 4 2 8 5"],
  ["two-sample --transform log", "a: 0 1 4 2\nb: 3 5 9 4"],
  ["two-sample log(y) ~ g", TRIAL, { where: '"y > 0"' }],
  ["two-sample --stat cohens-d --null 0.5", TWO],
  ["two-sample --stat cv", "a: -4 1 -2 0 1\nb: 3 5 9 4 2"],
  ["two-sample --exact yes --stat median", lists(lopsided(90, 1), lopsided(90, 2))],
  ["two-sample --robust --scheme bootstrap", TWO],
  ["two-sample --robust", "a: 1 2 4\nb: 3 5 9"],
  ["two-sample --test rank-sum --scheme bootstrap", TWO],
  ["two-sample y + z ~ g --two-sided double", TRIAL],
  ["two-sample y + z ~ g --by site --adjust max-t", TRIAL],
  [
    "two-sample y ~ h --cluster pen --strata pen",
    table("h,pen,y", 24, (i) => [`h${(i >> 1) % 2}`, `p${i >> 1}`, noise[i]]),
  ],
  ["custom y + z --stat product --shuffle y --cluster cage", TRIAL, { strata: "cage" }],
  ["two-sample y ~ g --cluster cage", TRIAL],
  ["regression y ~ z + cage --cluster cage", TRIAL],
  ["anova y ~ g * h --test kruskal", TRIAL],
  ["anova y ~ a * b --ss 3", table("a,b,y", 20, (i) => [`a${(i % 5) % 3}`, `b${Math.floor((i % 5) / 3)}`, noise[i]])],
  ["pairwise --adjust tukey --alternative greater", THREE],
  ["paired y ~ g", table("g,who,y", 12, (i) => [`g${i % 2}`, i >> 1, noise[i]]), { id: "who" }],
  ["power --n 10 --trials 20", "1 4 2 8 5", { null: "3" }],
  ["power --n 10 --trials 20 --effect 1 --resamples 10", ""],
  ["power --n 10 --trials 20 --effect 1 --robust", ""],
  // Designs.
  ["anova y ~ time * task --strata subject", VISITS],
  ["anova y ~ arm * time --strata subject", VISITS, { id: "subject" }],
  ["anova y ~ time * task --id subject --adjust max-t", VISITS],
  [
    "anova y ~ g + h --id id",
    table("id,g,h,y", 24, (i) => [`s${i >> 1}`, `g${i % 2}`, `h${(i + (i >> 1)) % 2}`, noise[i]]),
  ],
  [
    "anova --id id",
    table("id,am_left,am_right,pm_left,pm_right", 8, (i) => [`s${i}`, ...noise.slice(4 * i, 4 * i + 4)]),
  ],
  ["logistic time ~ y", VISITS, { regression: "y ~ time" }],
  ["survival t --status d", "t: 3 -9 4 6 2\nd: 1 1 0 1 1", { missing: "-9" }],
  ["survival t --status d", "t: 3 9 4 6 2\nd: 2 2 1 2 2"],
  ["chi-squared --alternative greater", "ill: 1 4\nwell: 9 6"],
  ["two-sample --test brunner-munzel", "a: 1\nb: 2 3 4"],
  ["power --effect 1 --n 8 --trials 10 --stat sign", ""],
  ["power --effect 1 --n 8 --trials 10 --stat sd", ""],

  ["two-sample k ~ g --derive \"k = if(y > 0, 'up', 'down')\"", TRIAL, { order: "down,up" }],

  ["chi-squared h ~ g --average-by site", TRIAL],

  // A guess is in doubt.
  ["anova y ~ time", VISITS.replace(/^.*k1.*\n?/gm, "")],
  [
    "two-sample y ~ time",
    table("patient,time,y", 12, (i) => [`p${i >> 1}`, `t${i % 2}`, noise[i]]),
    { paired: "y ~ time --id patient" },
  ],
  ["two-sample y ~ g", table("mouse,g,y", 24, (i) => [`m${i >> 1}`, `g${Number(i < 12)}`, noise[i]])],
  [
    "anova y ~ group * time --id id",
    table("id,group,time,y", 16, (i) => [i % 4, `g${i >> 3}`, `t${(i >> 2) % 2}`, noise[i]]),
  ],
  [
    "chi-squared y ~ dose --test trend",
    table("dose,y", 18, (i) => [["mid", "low", "high"][i % 3], i % 4 ? "yes" : "no"]),
    { order: "low,mid,high" },
  ],
  ["survival t --status censored", table("t,censored", 9, (i) => [i + 1, Number(i % 3 === 0)])],
  ["two-sample y ~ g", table("g,y", 8, (i) => [i % 4 ? "" : `g${i}`, noise[i]])],
  ["anova y ~ region", table("region,y", 12, (i) => [["EU", "NA", "APAC"][i % 3], noise[i]])],
  ["anova y ~ g --missing none", table("g,y", 16, (i) => [["None", "NA", "some", "all"][i % 4], noise[i]])],
  [
    "two-sample y ~ g --order low,high",
    table("g,y", 12, (i) => [`g${i % 2}`, ["low", "high", "unsure"][i % 3]]),
    { missing: "unsure" },
  ],
  ["two-sample", `Details,Values\n${table("side,width", 8, (i) => [`s${i % 2}`, noise[i]])}`],

  // The words could mislead.
  ["two-sample --alternative greater", lists(normals(9, 1, 12), normals(9, 2, 10))],
  ["two-sample --transform log --equivalence 1.25", TWO],
  ["one-sample a --transform log --null 10", TWO],
  ["two-sample u + v ~ g", GAPPY],
  ["two-sample u + v ~ g --gaps pairwise --adjust max-t", GAPPY],
  ["screening p ~ q", "p,q,Freq\nyes,yes,9\nyes,no,4\nno,yes,2\nno,no,19"],
  [
    "logistic y ~ x --resamples 2000",
    table("x,y", 60, (i) => [i < 2 ? 900 + 99 * i : i, Number(i < 2 || i + 12 * noise[i] > 30)]),
  ],
  [
    "survival t ~ g --status d --resamples 2000",
    table("t,d,g", 60, (i) => [i === 0 ? 10 : 1 + i + 25 * (i % 2), 1, i === 0 ? "lone" : `g${i % 2}`]),
  ],

  // Models.
  ["poisson y ~ x --resamples 50", "x: 1 2 3 4 5 6\ny: 1 0 -2 4 3 7", { missing: "-2" }],
  ["poisson y ~ x --exposure t --resamples 50", "x: 1 2 3 4 5 6\ny: 1 0 2 4 3 7\nt: 1 0 2 2 1 3"],
  ["survival t --status d --entry e --resamples 50", "t: 3 9 4 6 2\nd: 1 1 0 1 1\ne: 0 1 5 2 0"],
  ["survival t --status d --event 1 --resamples 50", "t: 3 9 4 6 2 7\nd: 1 2 0 1 1 2"],
  [
    "survival t ~ g --status d --resamples 50",
    table("t,d,g", 60, (i) => [Math.exp(noise[i] * (i % 2 ? 3 : 0.5)), 1, `g${i % 2}`]),
    { at: "1" },
  ],
  [
    "curve y ~ x --model exponential --resamples 50",
    table("x,y", 19, (i) => [i, Math.exp(i / 5) * (1 + (i % 2 ? 0.1 : -0.1))]),
  ],
  ["mediation y ~ site --through z --resamples 50", TRIAL],
  ["pairwise y ~ g + h --test welch --resamples 50", TRIAL],
  ["pairwise t ~ g + h --stat ratio --resamples 50", LIVES],

  // Another analysis suits the data.
  ["risk", "a: 3 4 5\nb: 6 7 8"],
  ["risk", "ill: 3\nwell: 7"],
  ["two-sample", THREE],
  ["two-sample y ~ g + h", TRIAL],
  ["two-sample y ~ z", TRIAL],
  [
    "two-sample y ~ g --strata pair",
    table("y,g,pair", 12, (i) => [noise[i], `g${i % 2}`, i >> 1]),
    { paired: "y ~ g --id pair" },
  ],
  [
    "two-sample y ~ g --strata site",
    table("y,g,site", 24, (i) => [noise[i] + 9 * Number(i < 12), `g${Number(i < 9 || i > 20)}`, `s${Number(i < 12)}`]),
    { regression: "y ~ g + site" },
  ],
  [
    "correlation y ~ x --strata site",
    table("y,x,site", 24, (i) => [noise[i] + 9 * (i % 2), noise[30 + i] + 9 * (i % 2), `s${i % 2}`]),
    { regression: "y ~ x + site" },
  ],
  [
    "pairwise y ~ h --strata site --cluster cage",
    table("y,h,site,cage", 32, (i) => [noise[i], `h${(i >> 1) % 2}`, `s${i >> 4}`, `c${i >> 1}`]),
    { regression: "y ~ h + site --cluster cage" },
  ],
  [
    "anova y ~ time + numeric(x) --id id",
    table("id,time,x,y", 24, (i) => [`s${i >> 1}`, `t${i % 2}`, noise[30 + i], noise[i]]),
    { regression: "y ~ time + x --cluster id" },
  ],
  ["paired", "gain: 1 4 2 8 5", { "one-sample": "--null 0" }],
  ["agreement", table("a,b", 20, (i) => [1 + (i % 4), 1 + ((i + (i % 5 ? 0 : 1)) % 4)])],
  ["agreement --stat icc", "   y n\ny: 20 5\nn: 10 15"],
  ["agreement --stat limits", THREE],
  ["agreement --stat weighted-kappa", "a,b\nlow,low\nhigh,mid\nmid,high\nlow,mid", { order: "low,mid,high" }],
  ["agreement", "a,b\nlow,low\nhigh,top\nhigh,top\nlow,top", { order: "low,high,top" }],
  ["agreement", table("a,b", 30, (i) => [10 + 5 * i, (10 + 5 * i) * (1.2 + noise[i] / 50)])],
  ["agreement --stat kappa", table("a,b", 60, (i) => [i + 0.5, i + 0.25])],
  ["agreement y ~ rater", table("who,rater,y", 20, (i) => [`s${i >> 1}`, `r${i % 2}`, noise[i]]), { id: "who" }],
  [
    "reliability",
    table("a,b,c", 30, (i) => [1, 1, -1].map((sign, k) => sign * noise[i] + noise[30 + ((i + k) % 30)] / 2)),
  ],
  ["reliability", "a: 1 2 3 4 2\nb: 4 3 2 1 3", { reverse: "b" }],
  ["roc ill ~ s", table("ill,s", 20, (i) => [i % 2, i % 3 ? "lo" : "hi"]), { order: "lo,hi" }],
  [
    "screening a + b --truth t",
    table("t,a,b", 30, (i) => [i % 2, i % 3, i % 5 ? 1 : 0]),
    { event: "1", roc: "t ~ a + b" },
  ],
  ["permanova y + z ~ g", TRIAL],
  ["permanova", "g,a,b\np,1,2\np,0,0\nq,2,2\nq,4,1"],
  [
    "permanova a + b ~ g --resamples 100",
    table("g,k,a,b", 2002, (i) => [`g${i % 2}`, i % 200, 1 + (i % 7), i % 11]),
    { where: '"k < 4"', "average-by": "k" },
  ],
  ["risk y / n ~ g", USERS, { cluster: "user", strata: "site" }],
  ["risk y / n ~ g --cluster user", USERS.replace("u3,", ","), { where: '"not missing(user)"' }],
  ["two-sample y / n ~ g", `${USERS}\nu99,g0,s0,3,0`, { where: '"n > 0"' }],
  ["two-sample y / n ~ g", "g,y,n\nold,30,200\nnew,45,210"],
  ["two-sample y / n ~ g --stat median", USERS],
  ["two-sample --stat mean,median --adjust max-t", TWO],
  ["two-sample y + z ~ g --adjust cluster-mass --stat median", TRIAL],
  ["one-sample y + z ~ g --null 0 --adjust cluster-mass", TRIAL],
  ["paired y + z ~ g --id who", TRACES],
  ["paired y + z ~ g --adjust cluster-mass", TRACES, { id: "who" }],
  ["adjust --n 20 --adjust storey", "0.001 0.02 0.3"],
  ["simulate --population bernoulli:0.05 --n 2 --stat cv --trials 100", "", { n: "100" }],
  ["paired", table("who,a,b,c", 8, (i) => [`s${i}`, ...noise.slice(3 * i, 3 * i + 3)]), { anova: "--id who" }],
  ["regression g ~ y", TRIAL],
  ["regression d ~ age", LIVES],
  ["mcnemar g + h", TRIAL],
  ["ecdf", SUMMARY],
  ["y ~ factor(z)", TRIAL, { regression: "y ~ z", correlation: "y ~ z", anova: "y ~ factor(z)" }],
  ["correlation y ~ z --errorbars sd", TRIAL],
  ["one-sample y --block-length 2 --errorbars sem", TRIAL],
  ["read --title Scores", TRIAL],
  ["two-sample --theme paper --show steps", TWO],
];
