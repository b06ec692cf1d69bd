/** A top-level variable of a running cell. Reading it throws until its declaration has run. */
export type Binding = [get: () => unknown, set: (value: unknown) => void];

/** The notebook's variables and their types. The magic uses both without the compiler. */
export class Scope {
  readonly values = Object.create(null) as Record<string, unknown>;
  /** The same, for cells. V8 inlines the accessors of a prototype, but looks up those of a dictionary at each use. */
  readonly view = Object.create(this.values) as Record<string, unknown>;
  /** TypeScript declarations, by the name that they declare. */
  readonly declarations = new Map<string, string>();

  names(): string[] {
    return Object.keys(this.values);
  }

  bind(name: string, value: unknown, type: string): void {
    this.define(name, { get: () => value, set: (next: unknown) => (value = next) });
    this.declarations.set(name, `declare const ${name}: ${type};`);
  }

  /**
   * Shares a cell's variables as it starts. They stay the cell's own, so its functions see what later cells assign.
   * The function returned is called when the cell ends, however it ends: the variables whose declarations have run
   * replace their namesakes, in value and type, and the others are forgotten.
   */
  open(bindings: [string, ...Binding][], declarations: ReadonlyMap<string, string>): (completed: boolean) => void {
    const earlier = Object.getOwnPropertyDescriptors(this.values);
    const before = Object.create(null, earlier) as Record<string, unknown>;
    for (const [name, get, set] of bindings) {
      this.define(name, {
        get: () => (isSet(get) ? get() : before[name]),
        set: (value) => (isSet(get) ? set(value) : void (before[name] = value)),
      });
    }
    return (completed) => {
      const unreached = new Set<string>();
      for (const [name, get, set] of bindings) {
        // A `var` is undefined, not unreadable, before its declaration.
        if (isSet(get) && (completed || get() !== undefined)) {
          this.define(name, { get, set });
          continue;
        }
        unreached.add(name);
        if (name in before) this.define(name, Object.getOwnPropertyDescriptor(before, name)!);
        else delete this.values[name];
      }
      for (const [name, text] of declarations) if (!unreached.has(name)) this.declarations.set(name, text);
    };
  }

  define(name: string, descriptor: PropertyDescriptor): void {
    Object.defineProperty(this.values, name, { ...descriptor, enumerable: true, configurable: true });
  }
}

function isSet(get: Binding[0]): boolean {
  try {
    get();
    return true;
  } catch {
    return false;
  }
}
