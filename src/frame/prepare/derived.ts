/** Adds the columns that `--derive` defines. */
import { UsageError } from "../../common/errors";
import { type Option, refuse } from "../../options/option";
import type { Column } from "../../table/dataset";
import { derivedColumn, mentionGaps, parseOver, TableScope } from "../../table/derive";
import { Evaluator } from "../../table/expression/evaluate";
import { loosely } from "../../table/names";
import type { Prepared, Source } from "../source";
import { checkNotCounted } from "./counted";
import { numbersAmong, warnOfMissingCodes } from "./missing";

const EXAMPLE =
  'Write it as --derive "bmi = weight / (height / 100)^2", with backticks around a name that has signs in it.';

export const derive: Option<string[], string | readonly string[] | Readonly<Record<string, string>>> = {
  summary: 'Adds a column, as in "bmi = weight / (height / 100)^2". It may be repeated, and use earlier ones.',
  placeholder: "NAME=EXPR",
  completes: "expression",

  parse(input: unknown, flag) {
    const isRecord = typeof input === "object" && input !== null && !Array.isArray(input);
    const given: unknown[] = isRecord
      ? Object.entries(input).map(([name, text]) => `\`${name}\` = ${String(text)}`)
      : [input].flat();
    if (!given.every((text) => typeof text === "string"))
      return refuse(flag, input, "a name, an equals sign and an expression");
    return given.flatMap((text) => text.split("\n")).filter((text) => text.trim() !== "");
  },
};

/** Undefined if it does not start with a name and an equals sign. */
export function splitDefinition(definition: string): { name: string; text: string } | undefined {
  const [, quotedName, bare, text] =
    /^\s*(?:`([^`]+)`|([^=<>!`]*[^=<>!`\s]))\s*(?:=(?!=)|<-)(.*)$/s.exec(definition) ?? [];
  return text === undefined ? undefined : { name: quotedName ?? bare, text: text.trim() };
}

function columnOf(source: Source, definition: string): Column {
  const { data } = source;
  const unreadable = (cause: string): never => {
    throw new UsageError(`Cannot read --derive "${definition}": ${cause}. ${EXAMPLE}`);
  };
  const { name, text } = splitDefinition(definition) ?? unreadable("it does not start with a name and an equals sign");
  const expression = parseOver(data, text, unreadable);
  const scope = new TableScope(data, {
    fail(cause) {
      throw new UsageError(`${cause[0].toUpperCase()}${cause.slice(1)}.`);
    },
    fix: "Correct that row, or leave it out with if(test, value, NA).",
  });
  try {
    const column = derivedColumn(name, expression, scope, data.columns[0]);
    mentionGaps(source, scope);
    warnOfMissingCodes(source, numbersAmong(column.sources));
    checkNotCounted(source, scope, "--derive");
    return { ...column, isCondition: new Evaluator(scope).kind(expression) === "condition" };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const mayBeLabel = error.message.startsWith("No column") && /\bif(?:else)?\(/.test(text);
    throw new UsageError(`In --derive "${definition}": ${error.message}${mayBeLabel ? " Put a label in quotes." : ""}`);
  }
}

/** A column of the same name is replaced. With no formula, those that the new ones come from have served their purpose, unless the new one only serves `--where`. */
export function applyDerive(source: Source, definitions: readonly string[], keepsSources: boolean): Prepared {
  let { data } = source;
  for (const definition of definitions) {
    const column = columnOf({ ...source, data }, definition);
    const isHelper = source.options.where?.split(/[^\p{L}\d_.]+/u).includes(column.name);
    const old = data.columns.findIndex(({ name }) => loosely(name) === loosely(column.name));
    const columns = old < 0 ? [...data.columns, column] : data.columns.with(old, column);
    const spent = source.formula || keepsSources || isHelper ? [] : column.sources!.map(({ name }) => name);
    const kept = [...(data.aside ?? []), ...spent].filter((name) => loosely(name) !== loosely(column.name));
    const aside = isHelper && !source.formula && !keepsSources && old < 0 ? [...kept, column.name] : kept;
    data = { ...data, columns, aside, lineLength: undefined };
    source.account(`Derived ${definition.trim()}${old < 0 ? "" : ", in place of the old column"}.`);
  }
  return data;
}
