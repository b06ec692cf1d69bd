/** The figures in the notebooks' prose that no code cell near them bears out, by the start of the notebook's name. */

/** Words that quote a cell further off, with that cell as "notebook/id". They are checked against it. */
export const QUOTED = {
  "01": {
    "the 19 scores": "01/drug-test",
    "Another 19 patients": "01/drug-test",
    "falls from 0.0019": "01/drug-test",
  },
  "02": {
    "a p of about 0.02": "02/pooled",
    "gives p = 0.081": "07/exact",
    "taken p from 0.0019": "01/drug-test",
    "in place of 46": "01/trial",
  },
  "03": { "ahead by 5 or 6": "07/by-dose" },
  "04": {
    "= 9.4$$": "04/die",
    "Is 9.4 large": "04/die",
    "account for 54%": "04/one-way",
    "Its square, 0.33": "04/regression",
    "the earlier 0.018": "04/several",
    "and 26 are below": "08/genes",
  },
  "05": { "| 733 |": "05/solution-high" },
  "06": { "164 students": "01/solution-scores" },
  "07": {
    "dropped from −0.85": "07/largest",
    "it was −0.17": "07/largest",
    "−0.87 with weight and −0.78": "07/largest",
  },
  "08": { "$F$ is 11.27": "04/one-way", "prints 11.27": "04/one-way" },
  "09": {
    "= 9.4.$$": "09/die",
    "The book's 0.2619": "04/tea",
    "1.2, 2.4, 1.3, 1.3, 0, 1.0, 1.8, 0.8, 4.6, 1.4": "09/three-tests",
    "behind by 0.20": "09/simpson-all",
  },
  "10": {
    "254 venus shells, 115 from the left of New Brighton pier and 139": "10/all",
    "about 36% of the shells measure 55": "10/ex-share",
    "from 0.43 to 0.14": "10/dkw",
    "leads by 5": "10/three-by-hand",
    "means gave 0.033": "09/ex-scores",
  },
  "11": { "The p of 0.02": "11/series" },
  index: { "254 shells": "10/band" },
};

/** Words whose figures no output gives, by where they come from. Whoever changes one checks it. */
export const ELSEWHERE = {
  "00": { supposed: ["73 to 43"], charts: ["jump to 50, 100, 1,000"] },
  "01": {
    sources: ["gives 90% percentile", "prints 200,130"],
    data: ["a score of about 50", "average 57"],
    charts: ["Step on to 20", "Most runs have 6 to 11", "reach about 120"],
    arithmetic: ["about 50 million", "150 million", "only 1.6%", "about 12 points wide to about 9"],
  },
  "02": {
    supposed: ["with chance 0.4", "power of 80%", "passes 80%"],
    arithmetic: ["0.015 and 0.14", "Its mean is 58", "143 without a degree and 53", "576 squares"],
  },
  "03": {
    supposed: ["to 12, and then to 14", "customary 80%", "region for 17 tosses", "a 99% interval"],
    charts: ["Up to 1,000", "about 64 in each"],
    arithmetic: [
      "From 5 to 12",
      "= 0.83$",
      "100 are infected and the rats find 86",
      "990 false alarms among the other 9,900",
      "{0.0086}{0.0086 + 0.099}",
      "True alarms are 86%",
      "0.96, or 10.4%",
      "about 31% longer",
      "17% to 47%",
    ],
  },
  "04": {
    sources: ["one tail and 90%", "figure, 0.3997", "F as 11.31", "F = 0.93", "0.50 to 0.65"],
    charts: ["up to 99", "under 2,260 pounds average 30"],
    arithmetic: [
      "36 + 16 + 1 + 25",
      "45% of the poor and 33%",
      "= 0.2381",
      "100 more points go with a grade about 0.14",
      "about 0.23 for each",
      "limit of 0.0192",
    ],
  },
  "05": {
    supposed: ["400 | 388 | 12", "300 | 309 | 0 | 9", "700 | 697", "At least 21"],
    data: ["123 precincts", "97 of them", "25% to 50%", "75% to 100%", "| 25 to 50 |"],
    charts: ["follows 80", "seldom more than 5"],
    arithmetic: ["about 0.66 points", "about 0.43 to 0.94", "about 30% minority", "about 56%"],
  },
  "06": { data: ["335 horsepower"], arithmetic: ["more than 45 wide"] },
  "07": {
    supposed: ["With 30 in each", "only that p < 0.001", "0.049 and 0.051"],
    sources: ["72 correlations", "largest is 0.67", "largest of 72"],
    arithmetic: ["120 orders", "agree to about 0.001"],
  },
  "08": {
    sources: ["text has 11.31"],
    arithmetic: ["make 45. Among 45", "reaches 5.18", "reaches 3.66", "even though 2 ×"],
    "other options": ["falls to 4.74"],
  },
  "09": {
    supposed: ["expected 1,000"],
    data: ["only from 13.5", "medians, 28 and 29"],
    charts: ["takes about 11"],
    arithmetic: [
      "36 + 16 + 1 + 25",
      "study in 90",
      "expect 18.4",
      "59% less risk",
      "add up to 90",
      "less 45",
      "the 90 ways",
      "64% and 81%",
    ],
  },
  "10": {
    supposed: ["30% of them are below 0.3, 70%"],
    sources: ["above 0.1 |", "to 0.1 |", "| 0.01 to", "| 0.01 or less"],
    data: ["average 57"],
    charts: ["20% at 52, to 60%", "passes 50% at 59", "about 28 minutes", "from 10 values to 100"],
    arithmetic: ["about $4.67"],
  },
  "11": { sources: ["under 2.5 kg"], data: ["84 numbers", "45% of the men who applied and 30%"] },
};
