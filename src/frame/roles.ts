/** Which columns a formula picks, and which are left for an analysis to pick by itself. */
import { UsageError } from "../common/errors";
import { quoted } from "../common/format";
import { once } from "../common/records";
import { settle } from "../guess/guess";
import { namesRows } from "../guess/profile";
import { findColumn, numberColumn } from "../table/columns";
import type { Column } from "../table/dataset";
import { derivedColumn, mentionGaps, TableScope } from "../table/derive";
import { type Call, type Expression, type Operator, parseExpressions, spelling } from "../table/expression/syntax";
import { FORMULA_CUTS } from "../table/expression/tokens";
import { loosely } from "../table/names";
import { weightsIn } from "./counts/count-column";
import { guessOtherOutcome } from "./counts/events-and-trials";
import type { Roles, Source } from "./source";
import { expandTerms } from "./terms";

/** The columns that no option has taken. */
export function freeColumns({ data, options }: Source): Column[] {
  const { strata = [], latin = [], through = [], cluster, id, status, entry, exposure } = options;
  const taken = [...strata, ...latin, ...through, cluster, id, status, entry, exposure].flatMap((name) =>
    name === undefined ? [] : [findColumn(data, name)],
  );
  const free = data.columns.filter(
    (column) => !column.isIndex && !data.aside?.includes(column.name) && !taken.includes(column),
  );
  if (free.length === 0) throw new UsageError("The data have no column left to analyse. Add a column of values.");
  return free;
}

/** What a formula may ask for only of some analyses. */
export interface Allowed {
  throughOrigin?: boolean;
  trials?: boolean;
  /** Set where `cbind(yes, no)` is events and trials. Elsewhere it is as `yes + no`. */
  boundTrials?: boolean;
  status?: boolean;
  offset?: boolean;
  /** Set where a dot before the ~ takes columns of labels too. */
  labels?: boolean;
}

export const ANY_FORMULA: Allowed = { throughOrigin: true, trials: true, status: true, offset: true };

function unreadable(text: string, cause: string): UsageError {
  return new UsageError(
    `Cannot read the formula "${text}": ${cause}. Write it as y ~ a + b, with backticks around any name that has signs in it.`,
  );
}

/** A dot stands for every column that the formula does not otherwise use. */
function isDot(expression: Expression): boolean {
  return expression.kind === "word" && expression.name === ".";
}

/** What a sum or a product is made of, with the sign before each, and without its brackets. */
function operandsOf(side: Expression, operator: Operator = "+"): { operator: Operator; operand: Expression }[] {
  if (side.kind === "brackets") return operandsOf(side.inner, operator);
  if (side.kind !== "chain") return [{ operator, operand: side }];
  return [...operandsOf(side.first, operator), ...side.rest.flatMap((step) => operandsOf(step.operand, step.operator))];
}

function hasDot(side: Expression): boolean {
  return operandsOf(side).some(({ operand }) => isDot(operand));
}

/** On the left, a minus is arithmetic, as in after - before, unless there is a column for it to take away. */
function isDifference(side: Expression): boolean {
  const operands = operandsOf(side);
  const added = new Set(operands.flatMap(({ operator, operand }) => (operator === "-" ? [] : spelling(operand))));
  return !hasDot(side) && operands.some(({ operator, operand }) => operator === "-" && !added.has(spelling(operand)));
}

function isCall(expression: Expression, name: string): expression is Call {
  return expression.kind === "call" && expression.name.replace(/^\w+::/, "") === name;
}

const SURV_INPUTS = ["time", "time2", "event"];

/** Without the name that R lets it be given by, as in Surv(time = t, event = died). */
function withoutName(input: Expression): Expression {
  return input.kind === "comparison" && /^(?:time2?|event) *=(?!=)/.test(input.typed) ? input.right : input;
}

/** Reads the two sides of a formula, and records the role of each column as it meets it. */
class RoleReader {
  readonly roles: Roles = { responses: [], factors: [], covariates: [], used: [] };
  private readonly derived = new Map<string, Column>();
  private readonly names: Set<string>;

  constructor(
    private readonly source: Source,
    private readonly text: string,
  ) {
    this.names = new Set(source.data.columns.map(({ name }) => loosely(name)));
  }

  readonly isName = (name: string): boolean => name !== "" && this.names.has(loosely(name));

  readonly fail = (cause: string): never => {
    throw unreadable(this.text, cause);
  };

  /** The column of a name or a function, the same one each time. */
  private column(expression: Expression): Column {
    const { roles, derived } = this;
    const name = spelling(expression);
    if (expression.kind === "word" || expression.kind === "column" || this.isName(name)) {
      const column = findColumn(this.source.data, name);
      roles.used.push(column);
      return column;
    }
    const cast = expression.kind === "call" ? /^(?:as\.)?(factor|numeric)$/.exec(expression.name)?.[1] : undefined;
    if (expression.kind === "call" && cast) {
      if (expression.inputs.length > 1) this.fail(`${cast} takes one column`);
      const column = this.column(expression.inputs[0]);
      roles[cast === "factor" ? "factors" : "covariates"].push(column);
      return column;
    }
    if (!derived.has(name)) {
      const scope = new TableScope(this.source.data, {
        fail(cause) {
          throw new UsageError(`Cannot work out "${name}" in the formula: ${cause}.`);
        },
        fix: "Leave such rows out with --where, or use another function.",
      });
      const column = derivedColumn(name, expression, scope);
      mentionGaps(this.source, scope);
      derived.set(name, column);
      if (column.kind === "numbers") roles.covariates.push(column);
      roles.used.push(...column.sources);
    }
    return derived.get(name)!;
  }

  /** The columns that a dot stands for: those that are `usable`, and not yet `taken`. */
  private rest(taken: Set<Column>, usable: (column: Column) => boolean): Column[] {
    const rest = freeColumns(this.source).filter((column) => !taken.has(column));
    const skipped = rest.filter((column) => !usable(column)).map(({ name }) => name);
    if (skipped.length > 0) this.source.note(`The dot in the formula leaves out the labels in ${quoted(skipped)}.`);
    if (skipped.length === rest.length)
      throw new UsageError(`The dot in "${this.text}" finds no other column to use. Name the columns.`);
    return rest.filter(usable);
  }

  /** A dot in `side` leaves out the columns that were met before it. */
  terms(side: Expression, usable: (column: Column) => boolean): ReturnType<typeof expandTerms<Column>> {
    const taken = new Set(this.roles.used);
    return expandTerms(side, {
      fail: this.fail,
      atom: (atom) => {
        if (isCall(atom, "Error")) return this.error(atom);
        if (isCall(atom, "offset") && !this.isName(spelling(atom))) return this.offset(atom);
        const design = ["strata", "cluster"].find((name) => isCall(atom, name) && !this.isName(spelling(atom)));
        if (design) this.fail(`${design}() is the option --${design} here`);
        return (isDot(atom) ? this.rest(taken, usable) : [this.column(atom)]).map((column) => [column]);
      },
      absent: ({ typed }) => {
        if (hasDot(side)) return;
        this.source.warn(
          "formula",
          `A minus after the ~ takes a term out, and "${typed}" was never in, so it was not used. For a difference, write I(${side.typed}).`,
        );
      },
    });
  }

  /** R's error strata are no terms of the model. */
  private error({ inputs: [inner, ...more] }: Call): [] {
    if (more.length > 0 || this.roles.strataOfError) this.fail("it can have one Error(), as in Error(id/time)");
    const atom = (name: Expression): string[][] => [
      [findColumn(this.source.data, spelling(name).replace(/^(?:as\.)?factor\((.*)\)$/, "$1")).name],
    ];
    this.roles.strataOfError = expandTerms(inner, { fail: this.fail, atom, absent: () => undefined }).terms;
    return [];
  }

  private offset({ inputs: [inner, ...more] }: Call): [] {
    if (more.length > 0 || this.roles.offset) this.fail("it can have one offset, as in offset(log(years))");
    this.roles.offset = this.column(inner);
    return [];
  }

  private lifetimes(call: Call, allowed: Allowed): Column[] {
    if (!allowed.status) this.fail("Surv() is for the analysis survival, and no other allows for censored times");
    if (call.inputs.length < 2 || call.inputs.length > 3)
      this.fail("Surv() takes a time and a status, as in Surv(weeks, died), and before them any time of entry");
    const placeOf = ({ typed }: Expression): number => SURV_INPUTS.indexOf(/^(\w+) *=(?!=)/.exec(typed)?.[1] ?? "");
    const unnamed = call.inputs.filter((input) => placeOf(input) < 0);
    const [status, time, entry] = SURV_INPUTS.flatMap((name, place) =>
      name === "time2" && call.inputs.length === 2
        ? []
        : (call.inputs.find((input) => placeOf(input) === place) ??
          unnamed.shift() ??
          this.fail("Surv() takes a time and a status")),
    )
      .map(withoutName)
      .reverse();
    this.roles.entry = entry && this.column(entry);
    this.roles.status = this.column(status);
    return [this.column(time)];
  }

  private bound({ inputs }: Call, allowed: Allowed): Column[] {
    const columns = inputs.map((input) => this.column(input));
    if (!allowed.boundTrials) return columns;
    if (inputs.length !== 2) this.fail("cbind() takes the counts of two outcomes, as in cbind(yes, no)");
    const [events, others] = columns.map(weightsIn);
    const trials = Float64Array.from(events, (count, row) => count + others[row]);
    this.roles.trials = numberColumn("trials", trials, (row) => columns[0].place(row));
    return [columns[0]];
  }

  responses(side: Expression, allowed: Allowed): Column[] {
    if (isCall(side, "Surv")) return this.lifetimes(side, allowed);
    if (isCall(side, "cbind")) return this.bound(side, allowed);
    if (side.kind === "chain" && side.rest.length === 1 && side.rest[0].operator === "/") {
      if (!allowed.trials)
        this.fail(
          `events / trials is for two-sample and the analyses of counts. For a quotient, write I(${spelling(side)})`,
        );
      this.roles.trials = this.column(side.rest[0].operand);
      const events = this.responses(side.first, {});
      settle(this.source, guessOtherOutcome(events[0].name, this.roles.trials.name));
      return events;
    }
    if (isDifference(side)) {
      if (
        operandsOf(side)
          .slice(1)
          .some(({ operator }) => operator === "+")
      )
        this.fail(`+ joins several responses, and - makes one of two. For one response, write I(${side.typed})`);
      return [this.column(side.kind === "brackets" ? side.inner : side)];
    }
    const number = operandsOf(side).find(({ operand }) => operand.kind === "number");
    if (number) this.fail(`${number.operand.typed} is no column. For arithmetic, write I(${side.typed})`);
    const { terms } = this.terms(
      side,
      (column) => column.kind === "numbers" || (allowed.labels === true && !namesRows(column)),
    );
    if (terms.some((term) => term.length > 1)) this.fail("only + may join the responses");
    if (terms.length === 0)
      throw new UsageError(`The formula "${this.text}" leaves no response. Name one before the ~.`);
    return terms.flat();
  }
}

export function rolesOf(source: Source, allowed: Allowed = {}): Roles | undefined {
  const { formula: text } = source;
  if (source.roles) return source.roles;
  if (text === undefined || text.trim() === "") return undefined;
  if (/\(\s*1\s*\|/.test(text))
    throw new UsageError(
      `The formula "${text}" has a random effect, and no model here does. Take it out, and give its column to --cluster.`,
    );
  const reader = new RoleReader(source, text);
  const { roles, isName, fail } = reader;
  const [left, right, ...more] = parseExpressions(text, "~", { cuts: FORMULA_CUTS, isName }, fail);
  if (more.length > 0) fail('"~" is out of place');
  if (right && hasDot(left) && hasDot(right)) fail("only one side can have a dot");

  // The side with a dot is read last, so that the dot leaves out what the other side uses.
  const readRight = once(() => right && reader.terms(right, (column) => !namesRows(column)));
  if (hasDot(left)) readRight();
  const responses = reader.responses(left, allowed);
  const { terms = [], intercept = true } = readRight() ?? {};
  if (!intercept && !allowed.throughOrigin) fail("only regression can do without an intercept");
  if (roles.offset && !allowed.offset) fail("only poisson takes an offset");

  const predictors = new Set(terms.flat());
  const both = responses.find((column) => predictors.has(column));
  if (both) throw new UsageError(`"${both.name}" is on both sides of the formula. Take it off one.`);
  return {
    ...roles,
    responses,
    terms: terms.length > 0 ? terms : undefined,
    covariates: roles.covariates.filter((column) => !roles.factors.includes(column)),
    throughOrigin: !intercept,
    used: [...roles.used, ...responses, ...predictors, ...(roles.status ? [roles.status] : [])],
  };
}

/** The columns of the terms, each once. */
export function predictorsOf({ terms = [] }: Pick<Roles, "terms">): Column[] {
  return [...new Set(terms.flat())];
}

/** The formula's columns, predictors first. */
export function pickedColumns(source: Source): Column[] | undefined {
  const roles = rolesOf(source);
  return roles && [...predictorsOf(roles), ...roles.responses];
}

/** The roles, where they are only looked at on the way to the analysis, which will say what there is to say. */
export function rolesQuietly(source: Source): Roles | undefined {
  const silent = (): undefined => undefined;
  return rolesOf({ ...source, note: silent, warn: silent, decisions: undefined }, ANY_FORMULA);
}
