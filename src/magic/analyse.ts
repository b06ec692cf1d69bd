import { analysisFor, runAnalysis } from "../analyses/request";
import { UsageError } from "../common/errors";
import { platform } from "../common/platform";
import type { Result } from "../inference/result";
import { flagOf, takingDefaults } from "../options/option";
import { READ_OPTIONS } from "../read";
import type { Dataset } from "../table/dataset";
import { type Arguments, byName } from "./arguments";
import type { Call } from "./cell";
import { asTyped } from "./config";
import { lookUp, pick, readData, readsText, type Texts, type Variables } from "./data-source";
import { MAGIC_OPTIONS, optionsFor, valueOf } from "./magic-options";
import { looksMisspelt, parseSubject, settleDoubt } from "./request-words";

export interface Analysed {
  result: Result;
  /** The variable that `--out` asks for, with its type in TypeScript. */
  out?: { name: string; value: unknown; type: string };
  /** The paths of `--save`. */
  save: string[];
}

function without(values: Texts, ...declared: object[]): Texts {
  return Object.fromEntries(Object.entries(values).filter(([name]) => !declared.some((by) => Object.hasOwn(by, name))));
}

function binding(name: string, result: Result): Analysed["out"] {
  if (result.analysis !== "read") {
    const by = result.by === undefined ? "" : ", string";
    return { name, value: result, type: `import("resample-kernel").ResultOf<"${result.analysis}"${by}>` };
  }
  const { data } = result.details as { data: Record<string, unknown[]> };
  const fields = Object.entries(data).map(([column, cells]) => {
    const kinds = new Set<string>();
    for (const cell of cells) kinds.add(cell === null ? "null" : typeof cell);
    return `${JSON.stringify(column)}: (${[...kinds].join(" | ") || "number"})[]`;
  });
  return { name, value: data, type: `{ ${fields.join("; ")} } & { [added: string]: any[] }` };
}

/** Does `work`, and says of an error that is about a default where the default came from. */
function blaming<T>(defaults: Texts, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const flags: string[] = error.message.match(/--[a-z-]+/g) ?? [];
    const named = Object.entries(defaults).filter(([name]) => flags.includes(flagOf(name)));
    if (named.length === 0) throw error;
    throw new UsageError(`${error.message} (%resample config has set ${asTyped(Object.fromEntries(named))}.)`);
  }
}

/** Runs the analysis that a call asks for. */
export function analyse(call: Call, parsed: Arguments, variables: Variables, defaults: Texts): Analysed {
  const subject = parseSubject(call.text, parsed);
  const { formula } = subject;
  const declared = optionsFor(subject.analysis);
  const owner = subject.analysis?.name ?? "%resample";
  const entries = parsed.options.map((option) => [option.name, valueOf(option, declared, owner)] as const);
  const given: Texts = byName(entries);
  const out = "out" in given ? MAGIC_OPTIONS.out.parse(given.out, "--out") : undefined;
  const save = entries.filter(([name]) => name === "save").map(([, path]) => MAGIC_OPTIONS.save.parse(path, "--save"));

  const unset = without(defaults, given);
  const reading = readsText(call, given) ? pick(unset, READ_OPTIONS) : {};
  let data: Dataset | undefined;
  try {
    data = blaming(reading, () => readData(call, { ...reading, ...given }, variables));
  } catch (error) {
    if (looksMisspelt(subject)) settleDoubt(subject, undefined);
    throw error;
  }
  settleDoubt(subject, data);
  if (!data && (subject.analysis?.data.need ?? "required") === "required") {
    throw new UsageError(`${owner} needs data: paste them below %%resample, or give --file PATH or --data NAME.`);
  }
  if ("file" in given && save.some((path) => platform().files.isSame(path, given.file))) {
    throw new UsageError(`--save would overwrite the data in ${given.file}. Give it another name.`);
  }

  const own = without(given, MAGIC_OPTIONS, READ_OPTIONS);
  const analysis = subject.analysis ?? analysisFor({ data, formula, options: own }).analysis;
  const applied = pick(unset, takingDefaults(analysis.options));
  const request = { analysis: subject.analysis?.name, data, formula, options: own, defaults: { seed: 1, ...applied } };
  const lookup = (name: string): unknown => lookUp(variables, name);
  const result = blaming(applied, () => runAnalysis({ ...request, lookup }));
  const used = asTyped({ ...reading, ...applied });
  if (used) result.notes.push(`Defaults from %resample config: ${used}.`);
  return { result, out: out === undefined ? undefined : binding(out, result), save };
}
