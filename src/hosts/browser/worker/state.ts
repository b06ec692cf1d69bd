/** Rebuilds the defaults and variables that earlier cells leave. A variable is computed only if a cell reads it. */
import { UsageError } from "../../../common/errors";
import type { Analysed } from "../../../magic/analyse";
import { type Call, isMagicCell } from "../../../magic/cell";
import type { Texts, Variables } from "../../../magic/data-source";
import { Magic } from "../../../magic/magic";
import { callsIn, mentions, unlessRefused, usesOf, variableOf } from "../../../magic/uses";
import { parseOptions } from "../../../options/option";
import { READ_OPTIONS, readFile } from "../../../read";
import { unpack } from "../../notebook/export/live/pack";
import type { Step, Values } from "../../notebook/export/live/page-data";

type Bindings = Map<string, () => unknown>;

function refuseTypeScript(name: string): never {
  throw new UsageError(
    `"${name}" belongs to a TypeScript cell, which this page cannot run. Save the notebook, and open it in JupyterLab.`,
  );
}

/** A variable, or as much of it as travels in the page: `trial.drug` makes a `trial` with that one field. */
function assemble(name: string, values: Values): unknown {
  const paths = Object.keys(values).filter((path) => path === name || path.startsWith(`${name}.`));
  if (paths.includes(name))
    return unpack(values[name], (path, options) => readFile(path, parseOptions(READ_OPTIONS, options, "load")));
  const fields = paths.map((path) => path.slice(name.length + 1).split(".")[0]);
  return Object.fromEntries(fields.map((field) => [field, assemble(`${name}.${field}`, values)]));
}

export class State {
  private readonly bindings: Bindings = new Map();
  private readonly typescript: string[] = [];
  private defaults: Texts = {};

  constructor(earlier: readonly Step[]) {
    for (const { source, values = {} } of earlier) {
      if (!isMagicCell(source)) this.typescript.push(source);
      for (const name of Object.keys(values).map(variableOf)) this.bindings.set(name, () => assemble(name, values));
      for (const call of callsIn(source)) this.replay(call);
    }
  }

  bind(name: string, value: unknown): void {
    this.bindings.set(name, () => value);
  }

  magic(bindings = this.bindings, ofTypeScript: (name: string) => unknown = refuseTypeScript): Magic {
    const get = (_: Variables, name: string): unknown => {
      if (bindings.has(name)) return bindings.get(name)!();
      return this.typescript.some((source) => mentions(source, name)) ? ofTypeScript(name) : undefined;
    };
    const names = Object.setPrototypeOf(Object.fromEntries(bindings), null) as Variables;
    return new Magic(new Proxy(names, { get }), this.defaults);
  }

  private replay(call: Call): void {
    const { subject, given } = usesOf(call);
    if (subject === "config") {
      // A default that names a function must not take the line's other defaults down with it.
      const magic = this.magic(this.bindings, () => () => NaN);
      unlessRefused(() => magic.run(call));
      this.defaults = magic.defaults;
    } else if ("out" in given) {
      const magic = this.magic(new Map(this.bindings));
      this.bindings.set(given.out, () => {
        try {
          return (magic.run(call) as Analysed).out?.value;
        } catch (error) {
          if (!(error instanceof UsageError)) throw error;
          throw new UsageError(`The cell that binds "${given.out}" fails: ${error.message}`);
        }
      });
    }
  }
}
