/** Keeps the reader's work in IndexedDB, under the page's address. */
import type { Work } from "./work";

const TABLE = "work";
const REVISION = "revision";

/** Each cell and file is a record, so that a keystroke rewrites only its own. */
type Records = Map<string, unknown>;

function recordsOf({ cells, files, ...rest }: Work): Records {
  const named = (kind: string, map: ReadonlyMap<string, unknown>): [string, unknown][] =>
    [...map].map(([key, value]) => [`${kind} ${key}`, value]);
  return new Map([["page", rest], ...named("cell", cells), ...named("file", files)]);
}

function workOf(records: Records): Work | undefined {
  const named = (kind: string): Records =>
    new Map(
      [...records].flatMap(([key, value]) => (key.startsWith(`${kind} `) ? [[key.slice(kind.length + 1), value]] : [])),
    );
  const page = records.get("page") as Work | undefined;
  return page && ({ ...page, cells: named("cell"), files: named("file") } as Work);
}

function answerTo<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error!);
  });
}

export class Store {
  /** Why the work is not being kept. */
  fault?: string;
  onFault: () => void = () => {};
  private database?: IDBDatabase;
  private written: Records = new Map();
  private revision: unknown;
  private waiting?: () => Work;
  private isWriting = false;

  /** Whether closing the page now would lose something. */
  get isBehind(): boolean {
    return this.isWriting || this.waiting !== undefined;
  }

  /** Gives what was kept at the last visit. */
  async open(): Promise<Work | undefined> {
    try {
      const opening = indexedDB.open(`resample-kernel ${location.pathname}`);
      opening.onupgradeneeded = () => opening.result.createObjectStore(TABLE);
      this.database = await answerTo(opening);
      const table = this.database.transaction(TABLE).objectStore(TABLE);
      const [keys, values] = await Promise.all([answerTo(table.getAllKeys()), answerTo<unknown[]>(table.getAll())]);
      this.written = new Map(keys.map((key, index) => [key as string, values[index]]));
      this.revision = this.written.get(REVISION);
      this.written.delete(REVISION);
      return workOf(this.written);
    } catch {
      this.database = undefined;
      this.fault = "This browser does not let the page keep your work";
      return undefined;
    }
  }

  keep(work: () => Work): void {
    this.waiting = work;
    if (this.database && !this.isWriting) void this.catchUp(this.database);
  }

  private async catchUp(database: IDBDatabase): Promise<void> {
    this.isWriting = true;
    try {
      for (let work = this.waiting; work; work = this.waiting) {
        this.waiting = undefined;
        await this.write(database, recordsOf(work())).catch((error: unknown) => {
          this.waiting ??= work;
          throw error;
        });
      }
      this.fault = undefined;
    } catch (error) {
      this.fault = error instanceof Overtaken ? error.message : "This browser has no room to keep your work";
    }
    this.isWriting = false;
    this.onFault();
  }

  private async write(database: IDBDatabase, records: Records): Promise<void> {
    const transaction = database.transaction(TABLE, "readwrite");
    const table = transaction.objectStore(TABLE);
    if ((await answerTo(table.get(REVISION))) !== this.revision) throw new Overtaken();
    const revision = Math.random();
    table.put(revision, REVISION);
    for (const [key, value] of records) if (this.written.get(key) !== value) table.put(value, key);
    for (const key of this.written.keys()) if (!records.has(key)) table.delete(key);
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error!);
    });
    this.written = records;
    this.revision = revision;
  }
}

/** Two tabs of one page would overwrite each other's work. */
class Overtaken extends Error {
  override message = "Another tab has changed this page, so your work in this one is not kept";
}
