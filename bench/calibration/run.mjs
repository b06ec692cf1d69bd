// Simulates each test's false alarms and each interval's coverage, and writes the tables of results.md.
// With a pattern as its argument it runs only the rows whose table and name match, and writes only the tables that it ran whole.
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parentPort, Worker } from "node:worker_threads";
import { TABLES } from "./tables.mjs";

const line = (cells) => `| ${cells.join(" | ")} |`;

async function calibrate(only) {
  const rows = Object.entries(TABLES)
    .flatMap(([table, { entries }]) => Object.keys(entries).map((name) => ({ table, name, text: "" })))
    .filter(({ table, name }) => !only || new RegExp(only).test(`${table}: ${name}`));
  const waiting = rows.values();
  const work = async () => {
    const worker = new Worker(new URL(import.meta.url));
    for (const row of waiting) {
      worker.postMessage(row);
      const [cells] = await once(worker, "message");
      row.text = line([row.name, ...cells.map(({ text }) => text)]);
      const failed = cells.some((cell) => cell.failed);
      if (failed) process.exitCode = 1;
      console.log(`${failed ? "FAILED " : ""}${row.table} ${row.text}`);
    }
    await worker.terminate();
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));

  const page = new URL("results.md", import.meta.url);
  const filled = (old, start, table, end) => {
    const { header, entries } = TABLES[table];
    if (process.env.TRIALS || rows.filter((row) => row.table === table).length < Object.keys(entries).length)
      return old;
    const lines = [
      line(header),
      line(header.map(() => "---")),
      ...rows.filter((row) => row.table === table).map(({ text }) => text),
    ];
    return `${start}\n<!-- prettier-ignore -->\n${lines.join("\n")}\n\n${end}`;
  };
  writeFileSync(
    page,
    readFileSync(page, "utf8").replace(/(<!-- (\w+ (?:tests|intervals)) -->\n)[^]*?(<!-- end -->)/g, filled),
  );
}

const port = parentPort;
if (port)
  port.on("message", ({ table, name }) => port.postMessage(TABLES[table].cells(name, TABLES[table].entries[name])));
else await calibrate(process.argv[2]);
