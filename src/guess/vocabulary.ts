/** What the names of columns, rows and labels suggest. Every list of words that a guess rests on is here. */

const SUBJECTS =
  "subject subj participant patient person individual volunteer respondent student pupil child donor judge rater " +
  "animal mouse rat fish bird dog plant user";
const NUMBER = "(id|no|nr|num|number|code|name)";

/** Each is a list of patterns, which are matched without case, spaces or punctuation. */
const VOCABULARY = {
  // What a column is for.
  /** These number rows, and are surely no group and no measurement. */
  rowNumber: "index idx row rowname nr #",
  /** Likewise, of subjects. */
  identifier: `id ids uid pid subject subj participant (${oneOf(SUBJECTS)}|sample|case|record|serial|s)${NUMBER}`,
  /** One who is measured. The word may also name a group, as patient does beside control. */
  subject: `${SUBJECTS} name`,
  /** Subjects that are housed or treated together. */
  cluster: `(cage|litter|tank|dam|nest|household|family|school|classroom|cluster)${NUMBER}?`,
  /** One of several values of a group. */
  replicate:
    "reps? replicates? replications? repeats? obs observations? samples? plot well run trial tube plate batch experiment expt",
  /** These number a group's replicates, or as often the conditions of one subject. */
  retest: "run trial plate batch experiment expt",
  block: "block",
  /** With a number after them, these are headings that say nothing. */
  unnamed: "r obs values? column",
  /** What else may number a table's rows. */
  numbering: "no case item unit label code number n block pair site place city country",
  occasion: "year month week day time hour minute min session visit",
  /** Numbers under these names are codes. */
  coded: "groups? grp conditions? arms? sex gender block class year",
  /** These name a column of groups, or one group beside its control. */
  treatment: "treatments? treat trt genotypes? strains? diets? doses? variety species methods? drugs?",
  /** No subject is in two levels of these. */
  lasting: "groups? grp arms? sex gender genotypes? strains? species cohort",
  place: "regions? country continent market territory",
  region: "eu emea apac latam",
  measurement:
    "age height weight mass length width depth diameter girth volume area bmi temperature temp pressure speed distance " +
    "income price salary cost size duration score",
  control: "controls? ctrl ctl placebo vehicle sham untreated",
  /** With one of these, pre and post name two occasions. */
  tested: "test treatment training intervention value",
  before: "before pre pretest baseline initial start",
  after: "after post posttest followup final end",

  // Counts.
  /** Nothing but counts has these names. */
  frequency: "counts? freqs? frequency frequencies",
  count: "counts? freqs? frequency frequencies obs observed.* n number",
  observed: "obs observed.*",
  expected: "exp expected.*",
  /** What Excel heads the labels of a pivot table with. */
  pivot: "rowlabels",
  percentage: "% pct percent percentage",
  share: "proportion prop share rate",
  /** These say trials, whatever stands beside them. */
  trials: "n size samplesize trials? attempts? outof atrisk denominator total.+ .+total",
  /** These are often trials, but could be one outcome among two. */
  population:
    "visitors? visits? users? sessions? impressions? views? pageviews emails? sent recipients patients subjects " +
    "participants people persons population enrolled randomi[sz]ed tested screened examined inspected surveyed " +
    "respondents applicants seeds sown planted shots tosses flips samples? all overall",
  /** These are usually counted out of something. */
  events:
    "events? success(es)? conver(sions?|ted) clicks? clicked opens? opened signups? purchases? orders? sales deaths " +
    "responders? germinated defect(s|ives?) hits goals",
  /** These are events beside trials, but as often one outcome beside another. */
  outcome:
    "cases died dead killed infected ill sick cured recovered improved positives? wins heads admitted passed correct yes",
  /** These are the other outcome, whatever stands beside them. */
  otherOutcome:
    "no others? rest fail.* controls? alive surviv.* lived well healthy clear negatives? miss(es)? loss(es)? lost tails " +
    "rejected incorrect wrong good ok bounce[ds]? absent false 0 censored",
  negation: "(no|not|non|un).+",

  // Labels.
  yes: String.raw`1 y yes true t \+ pos positive present`,
  no: "0 n no false f - neg negative absent",
  death: "2 dead died death event failed",
  /** As the name of a status, these say that yes is no event. */
  survival: "(is)?(censored|alive|living) survived survivor cnsr eventfree",
  /** Some code the event as 1 under these names, and some as 0. */
  censoring: "cens censor censoring",
  /** Beside these, Average is a rating. */
  quality: "(very)?(good|poor|bad) fair excellent (above|below)average",
  rating:
    "(strongly|somewhat|slightly)?(dis)?agree neutral neither.+ (very|somewhat)?(dis|un)?(satisfied|likely) " +
    "never rarely seldom sometimes often usually always mild moderate severe",
  /** What an instrument writes for a value that it could not reach. */
  beyondLimit:
    "undetermined undet undetect(ed|able) (not|non)detect(ed|able)? nd bdl blq bql (below|above).+ [ul]?lo[dq] " +
    "no(ct|cq|amp) over ovrflw overflow (outof|over|under)range oor tntc trace saturated",

  // The two sides of a screening test. The first two are looked for anywhere in a name.
  truth:
    ".*(disease|truth|actual|gold|reference|condition|diagnos|infect|confirmed|biopsy|observed).* (true|real|outcome|status|ill|sick)\\d*",
  test: ".*(test(?!i|o)|screen|predict|assay|rapid|marker|flag|classif|detect).* results?",
  truthLabel: ".*(disease|infected).* ill sick healthy well present absent cases?",
  testLabel: String.raw`(test)?(\+|-|pos|neg|positive|negative)`,

  // Summaries. A plain name is one that a case would hardly have; a short one may be a person's, a place's or an answer's.
  total: "(grand|sub|row|col|column)?(totals?|sums?) totale?s? gesamt summe insgesamt итого всего 合计 合計 σ ∑",
  margin: "all overall",
  /** These are a table's totals only if they add up. */
  perhapsTotal: "all overall both margin n size trials visitors users patients subjects participants",
  mean: "(grand|overall)?(means?|averages?) avg xbar mittelwert moyenne promedio среднее 平均",
  meanInShort: "m av ave media média mw",
  sd: "(st|std|standard)(dev[sp]?|deviation) standardabweichung écarttype",
  sdInShort: "sd std s",
  sem: "(st|std|standard)err(or)?((of)?(the)?mean)? semean",
  semInShort: "sem?",
  variance: "variance",
  varianceInShort: "var",
  median: "median",
  medianInShort: "mdn med",
  size: "n count samplesize anzahl",
  sizeOfGroup: "size obs",
  cv: "cv rsd",
  least: "min(imum)?",
  most: "max(imum)?",
  range: "range",
  otherSummary: String.raw`(lower|upper)?\d*ci\w* p pvalue t ttest df iqr q[13] mode skewness kurtosis`,
};

export type Sense = keyof typeof VOCABULARY;

function oneOf(list: string): string {
  return list.replaceAll(" ", "|");
}

const PATTERNS = Object.fromEntries(
  Object.entries(VOCABULARY).map(([sense, list]) => [sense, new RegExp(`^(?:${oneOf(list)})$`, "u")]),
) as Record<Sense, RegExp>;

/** No name that says something is longer. */
const LONGEST = 80;

/** The words of a name, in lower case: "PatientID (%)" has patient, id and %. A sign counts only at the end. */
export function wordsIn(name: string): string[] {
  const parted = name
    .slice(0, LONGEST)
    .normalize("NFKC")
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ");
  return parted.toLowerCase().match(/[\p{L}\d∑]+|%|^#$|[+-]$/gu) ?? [];
}

/** The first of these senses that the whole name has. */
export function senseOf(name: string, senses: readonly Sense[]): Sense | undefined {
  const whole = wordsIn(name).join("");
  return senses.find((sense) => PATTERNS[sense].test(whole));
}

export function says(name: string, ...senses: Sense[]): boolean {
  return senseOf(name, senses) !== undefined;
}

/** Whether the name, or some word in it, has one of these senses. A single letter among words says nothing. */
export function mentions(name: string, ...senses: Sense[]): boolean {
  const words = wordsIn(name).filter((word) => !/^\p{L}$/u.test(word));
  return [name, ...words].some((word) => says(word, ...senses));
}

/** Whether a column's name says that it tells subjects apart: "Subject", "mouse_no", "Plate ID". */
export function namesIds(name: string): boolean {
  return says(name, "identifier") || wordsIn(name).at(-1) === "id";
}

/** Undefined for a label that says neither. */
export function saysYesOrNo(label: string): boolean | undefined {
  const word = label.replace(/^([01])\.0+$/, "$1");
  // As numbers, -1 and 0.1 are neither, whatever their digits spell.
  if (/^[-−.].|\d\.\d/.test(word)) return undefined;
  return says(word, "yes") ? true : says(word, "no") ? false : undefined;
}

/** Each unit of measurement that has others of its kind, with its size among them. */
const SECONDS: Record<string, number | undefined> = {
  s: 1,
  sec: 1,
  second: 1,
  min: 60,
  minute: 60,
  h: 3600,
  hr: 3600,
  hour: 3600,
  d: 86_400,
  day: 86_400,
  wk: 604_800,
  week: 604_800,
  mo: 2_629_800,
  month: 2_629_800,
  yr: 31_557_600,
  year: 31_557_600,
};
const PREFIXES: Record<string, number> = {
  "": 1,
  k: 1e3,
  d: 0.1,
  c: 0.01,
  m: 1e-3,
  u: 1e-6,
  µ: 1e-6,
  μ: 1e-6,
  mc: 1e-6,
  n: 1e-9,
  p: 1e-12,
};
const METRIC = /^(mc|[kdcmuµμnp]?)((?:g|m|l|L|s|M|mol|Pa|Hz|V|W|J|cal)(?:\/[\wµμ]+)?)$/;
const OTHER_UNITS = /^(?:%|°[CF]?|mmHg|bpm|ppm|ppb|lbs?|oz|ft|mph|IU|U)$/;

/** What a unit measures, and its size: "mg" is 0.001 of "g". Undefined for any other word. */
export function unitOf(word: string): { base: string; size: number } | undefined {
  const time = word.length > 2 ? word.toLowerCase().replace(/s$/, "") : word;
  if (Object.hasOwn(SECONDS, time)) return { base: "s", size: SECONDS[time]! };
  const [, prefix, base] = METRIC.exec(word) ?? [];
  if (base) return { base: base.replace(/^l|l$/g, "L"), size: PREFIXES[prefix] };
  return OTHER_UNITS.test(word) ? { base: word, size: 1 } : undefined;
}
