import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { callAt } from "../../src/magic/cell";
import { completeMagic } from "../../src/magic/complete";
import { helpAt } from "../../src/magic/help-text";

const TABLE = "\ngroup,score,body mass\nplacebo,1,2\nnew drug,2,3";
const variables = { trial: { before: [1], after: [2] }, tries: 3, midrange: () => 0 };
const folder = mkdtempSync(join(tmpdir(), "resample-")).replaceAll("\\", "/");
mkdirSync(join(folder, "more"));
writeFileSync(join(folder, "my data.csv"), TABLE);
afterAll(() => rmSync(folder, { recursive: true }));

/** The magic's line after each completion at the "‸". */
function completed(marked) {
  const code = marked.replace("‸", "");
  const { start, end, matches } = completeMagic(code, marked.indexOf("‸"), variables);
  return matches.map((match) => (code.slice(0, start) + match + code.slice(end)).split("\n")[0]);
}

test.each([
  ["%%re‸", ["%%resample"]],
  ["%‸", ["%%resample", "%resample"]],
  ["%resample two‸ --level 90", ["%resample two-sample --level 90"]],
  ["%resample help one‸", ["%resample help one-sample"]],
  ["%resample config --lev‸", ["%resample config --level"]],
  ["%resample config --file‸", []],
  ["%resample two-sample --alt‸", ["%resample two-sample --alternative"]],
  ["%resample two-sample --level 90 --lev‸", []],
  ["%resample two-sample --alternative g‸", ["%resample two-sample --alternative greater"]],
  ["%resample two-sample --exact=‸", ["auto", "yes", "no"].map((word) => `%resample two-sample --exact=${word}`)],
  ["%resample one-sample --stat qu‸", ["%resample one-sample --stat quantile:"]],
  ["%resample one-sample --stat mi‸", ["%resample one-sample --stat midrange"]],
  [`%%resample read --where "score > 1 and gr‸${TABLE}`, ['%%resample read --where "score > 1 and group']],
  [
    `%%resample read --where "group in (placebo, n‸)"${TABLE}`,
    ['%%resample read --where "group in (placebo, new drug)"'],
  ],
  [`%%resample read --count sc‸${TABLE}`, ["%%resample read --count score"]],
  [`%%resample regression score ~ group/bo‸${TABLE}`, ["%%resample regression score ~ group/`body mass`"]],
  ["%resample --data tri‸", ["%resample --data trial"]],
  ["%resample one-sample be‸ --data trial", ["%resample one-sample before --data trial"]],
  [`%%resample two-sample score~g‸${TABLE}`, ["%%resample two-sample score~group"]],
  [`%%resample two-sample bo‸${TABLE}`, ["%%resample two-sample `body mass`"]],
  [`%%resample two-sample \`body m‸\` ~ group${TABLE}`, ["%%resample two-sample `body mass` ~ group"]],
  [`%%resample score ~ ‸${TABLE}`, ["group", "score", "`body mass`"].map((name) => `%%resample score ~ ${name}`)],
  [`%%resample two-sample --strata group,b‸${TABLE}`, ["%%resample two-sample --strata group,`body mass`"]],
  [`%%resample two-sample --reference n‸${TABLE}`, ['%%resample two-sample --reference "new drug"']],
  [`%resample --file ${folder}/m‸`, [`%resample --file ${folder}/more/`, `%resample --file "${folder}/my data.csv"`]],
  [`%resample y ~ gr‸ --file "${folder}/my data.csv"`, [`%resample y ~ group --file "${folder}/my data.csv"`]],
  ["%%resample\ntwo‸", []],
])("%j", (marked, expected) => expect(completed(marked)).toEqual(expected));

test("completion and help answer anywhere in any line", () => {
  const pieces = [
    ..." \n`\"'~,=-#%",
    "--",
    "two-sample",
    "--strata",
    "--stat",
    "--file",
    "--data",
    "--constructor",
    "help",
    "g",
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces)), fc.nat(), (parts, place) => {
      const code = `%%resample ${parts.join("")}${TABLE}`;
      const cursor = place % (code.length - TABLE.length + 1);
      const { start, end } = completeMagic(code, cursor, variables);
      expect(0 <= start && start <= cursor && cursor <= end).toBe(true);
      const call = callAt(code, cursor);
      if (call) expect(helpAt(call, cursor - call.offset)["text/plain"]).not.toBe("");
    }),
    { seed: 1, numRuns: 2000 },
  );
});
