// Does what each warning, note and error says, on the data that drew it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { UsageError } from "../../src";
import { ANALYSES } from "../../src/analyses/registry";
import { parseCell } from "../../src/magic/cell";
import { Magic } from "../../src/magic/magic";
import { CELLS, CENSORED, VARIABLES } from "./cells";

function run(line, data) {
  try {
    const { result } = new Magic(VARIABLES).run(parseCell(`%%resample ${line}\n${data}`)[0]);
    return { result, said: [...result.warnings.map(({ message }) => message), ...result.notes] };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { said: [error.message] };
  }
}

const ADVICE =
  /\b(?:add|try|use|raise|with|set|or|if not,) --([a-z-]+)(?: to)?(?: ("[^"]+"|[\w:-]+(?:[.,]\w+)*(?:\([\d.]+\))?))?/gi;
const REMOVAL =
  /leave (?:out (?:either it, or )?--([a-z-]+)|--([a-z-]+) out)|^--([a-z-]+) .*leave it out|in place of --([a-z-]+)/gi;
const NO_VALUE = /^(or|and|if|in|for|alone|once)$/;

const without = (line, flag) => line.replace(new RegExp(` --${flag}(?: (?!--)\\S+)?(?= |$)`), "");

const NAMES = Object.keys(ANALYSES).join("|");
const ANALYSIS = new RegExp(`\\b(?:[Uu]se|[Tt]ry|analysis:) ((?:${NAMES})(?![\\w-])(?:,? or (?:${NAMES}))*)`, "g");

/**
 * The same line under each analysis that the message names. Where the advice is to change more than the name, the cell
 * says how. Either way every option that describes the data must carry over, so no advice may lose `--status`.
 */
function followElsewhere(line, message, values) {
  const names = [...message.matchAll(ANALYSIS)].flatMap(([, list]) => list.split(/,? or /));
  return names.map(
    (name) =>
      `${name} ${values[name] ?? line.replace(/^\S+ ?/, "")}${/ --status \S+/.exec(values[name] ? line : "") ?? ""}`,
  );
}

/** The lines that the message could lead to. Advice to raise a count, with no figure, means ten times as many. */
function follow(line, message, values) {
  const elsewhere = followElsewhere(line, message, values);
  // A flag that comes after another analysis's name is that one's.
  const own = message.replace(new RegExp(`${ANALYSIS.source} with [^.]*`, "g"), "");
  return [...elsewhere, ...followFlags(line, own, values)];
}

function followFlags(line, message, values) {
  const removed = [...message.matchAll(REMOVAL)].map((match) => match.slice(1).find(Boolean));
  const refused = /^--([a-z-]+) cannot be honoured/.exec(message)?.[1];
  const base = [...removed, ...(refused ? [refused] : [])].reduce(without, line);
  const added = [...message.matchAll(ADVICE)].map(([, flag, word = ""]) => {
    const more = flag === "resamples" ? "100000" : "";
    const value =
      word && !NO_VALUE.test(word) && flag !== "robust"
        ? word.replace(/(?<=\d),(?=\d{3})/g, "")
        : (values[flag] ?? more);
    if (value === "" && flag !== "robust" && line.includes(`--${flag}`)) return without(line, flag);
    return `${without(base, flag)} --${flag} ${value}`.trim();
  });
  return added.length > 0 ? added : removed.map((flag) => without(line, flag));
}

const drawn = CELLS.map(([line, data, values = {}]) => ({
  line,
  data,
  steps: run(line, data).said.flatMap((message) => follow(line, message, values).map((next) => ({ message, next }))),
}));

function expectToWork(next, data, message) {
  const { result, said } = run(next, data);
  expect(result, `${message} → ${next} → ${said[0]}`).toBeDefined();
  return result;
}

describe("advice", () => {
  it.each(drawn)("works for $line", ({ data, steps }) => {
    expect(steps).not.toEqual([]);
    for (const { message, next } of steps) {
      const { warnings, rows } = expectToWork(next, data, message);
      expect(
        warnings.map((warning) => warning.message),
        next,
      ).not.toContain(message);
      for (const { interval } of rows.filter((row) => row.interval))
        expect(interval.low, next).toBeLessThanOrEqual(interval.high);
    }
  });

  it.each(CENSORED)("for %s names no analysis that ignores censoring", (line, data) => {
    const { said } = run(line, data);
    expect(said).not.toEqual([]);
    expect(said.join(" ")).not.toMatch(/\b(anova|paired|regression|two-sample)\b/);
  });

  it("is all drawn by some cell", () => {
    const heard = drawn.flatMap(({ steps }) => steps.map(({ message }) => message)).join("\n");
    const root = join(__dirname, "../../src");
    // These flags bring other data, or are not advice.
    const isElsewhere =
      /--(file|data|effect|seed)\b|use (anova|one-sample|paired) with|--strata or --by|blocks with --strata|or with --strata|use --by|named by --|with or without|with --null, or|tests only with|condition with|"With --strata/i;
    const isAdvice = (text) => text.search(ANALYSIS) >= 0 || (text.search(ADVICE) >= 0 && !isElsewhere.test(text));
    const unheard = readdirSync(root, { recursive: true })
      .filter((file) => /^(read|table|frame|design|engine|statistics|models|inference|analyses)\b.*\.ts$/.test(file))
      .flatMap((file) => readFileSync(join(root, file), "utf8").split("\n"))
      .filter((code) => isAdvice(code) && !/^\s*(\/?\*|\/\/)|summary:/.test(code))
      .filter((code) => {
        const fixed = code
          .split(/\$\{|[}"`]/)
          .filter(isAdvice)
          .map((part) => part.trim());
        return !fixed.every((part) => heard.includes(part));
      });
    expect(unheard).toEqual([]);
  });

  const OPTIONS = [
    "",
    "--transform log",
    "--stat median",
    "--test welch",
    "--scheme bootstrap",
    "--interval studentized",
    "--adjust holm",
    "--null 1",
    "--level 90",
    "--robust no",
  ];
  const pairs = OPTIONS.flatMap((first, k) => OPTIONS.slice(k + 1).map((second) => `${first} ${second}`.trim()));
  const [, unequal] = CELLS[0];
  const [, stray] = CELLS[3];
  const [, lopsided] = CELLS[6];
  it.each(["two-sample", "anova", "pairwise", "paired", "correlation", "one-sample a"])(
    "in a warning works with any two options of %s",
    (name) => {
      const { options } = ANALYSES[name.split(" ")[0]];
      const fitting = pairs.filter((pair) => pair.match(/(?<=--)\w+/g).every((option) => option in options));
      let followed = 0;
      for (const data of [unequal, stray, lopsided]) {
        for (const line of fitting.map((pair) => `${name} ${pair} --resamples 1000`)) {
          for (const { message } of run(line, data).result?.warnings.filter(({ severity }) => severity === "warning") ??
            []) {
            for (const next of follow(line, message, {}))
              followed += Number(Boolean(expectToWork(next, data, message)));
          }
        }
      }
      expect(followed).toBeGreaterThan(0);
    },
  );
});
