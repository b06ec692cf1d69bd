import { expect, it } from "vitest";
import { compareNotebooks } from "../../src/hosts/notebook/compare";
import { CHART, code, notebook, RESULT, shown } from "../cli/support";

const differences = (was, now) => compareNotebooks(notebook(was), notebook(now)).flatMap((cell) => cell.differences);
const result = (row, version = "0.1.0") =>
  shown({ [RESULT]: { version, rows: [row] }, "text/plain": `Seed 1, resample-kernel ${version}.` });
const printed = (...texts) =>
  code("", { outputs: texts.map((text) => ({ output_type: "stream", name: "stdout", text })) });
const failed = (evalue, traceback) =>
  code("", { outputs: [{ output_type: "error", ename: "Error", evalue, traceback }] });

it.each([
  ["the version", result({ p: 0.5 }), result({ p: 0.5 }, "0.12.0")],
  ["a result's last digit", result({ p: 0.1 + 0.2 }), result({ p: 0.3 })],
  ["a printed last digit", printed("sum 0.30000000000000004\n"), printed("sum 0.3\n")],
  ["an emptied progress bar", shown({}), code("")],
  ["a picture's bytes", shown({ "image/png": "AAAA" }), shown({ "image/png": "BBBB" })],
  ["where a stream was cut", printed("a\n", "b\n"), printed("a\nb\n")],
  ["the paths in a traceback", failed("no", ["at /one"]), failed("no", ["at /other"])],
])("overlooks %s", (_, was, now) => expect(differences(was, now)).toEqual([]));

it.each([
  [result({ p: 0.012 }), result({ p: 0.0120001 }), "result.rows[0].p was 0.012, is now 0.0120001"],
  [result({ p: 1e-300 }), result({ p: 2e-300 }), "result.rows[0].p was 1e-300, is now 2e-300"],
  [result({ n: 1e14 }), result({ n: 1e14 + 1 }), "result.rows[0].n was 100000000000000, is now 100000000000001"],
  [
    result({ mean: 1e12 + 0.25 }),
    result({ mean: 1e12 + 12.25 }),
    "result.rows[0].mean was 1000000000000.25, is now 1000000000012.25",
  ],
  [result({ p: 1 }), result({}), "result.rows[0].p was 1, is now absent"],
  [printed("a\np = 0.031\n"), printed("a\np = 0.032\n"), 'stdout, line 2, was "p = 0.031", is now "p = 0.032"'],
  [printed("a\nb"), printed("a"), 'stdout, line 2, was "b", is now absent'],
  [shown({ [CHART]: { values: [1] } }), shown({ [CHART]: { values: [1, 2] } }), "chart.values had 1 item, now has 2"],
  [
    shown({ "image/png": "AAAA", "text/plain": "" }),
    shown({ "text/plain": "" }),
    'image/png was "an image", is now absent',
  ],
  [printed("a"), failed("no", []), "it showed stdout, and now shows error (Error: no)"],
  [code(""), printed("a"), "it showed nothing, and now shows stdout"],
  [failed("one", []), failed("two", []), 'error was "Error: one", is now "Error: two"'],
])("reports difference %#", (was, now, message) => expect(differences(was, now)).toEqual([message]));
