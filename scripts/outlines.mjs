// Writes the outlines of the commonest signs in a chart's font, for src/hosts/node/text-outlines.ts.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openSync } from "fontkit";
import { dejaVu } from "../dist/hosts/node/fonts.js";
import { ROOT } from "./setup.mjs";

const LATIN = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
const SIGNS = [...LATIN.filter((sign) => /[^\p{C}\u00a0]/u.test(sign)), ..."−–—‘’“”…≤≥"];
/** @type {Record<string, string>} */
const LETTERS = { moveTo: "m", lineTo: "l", quadraticCurveTo: "q", bezierCurveTo: "c" };

/** Each step is from the last, and the pen starts and ends on the baseline, so that outlines can be joined as they are.
 * @param {import("fontkit").Glyph} glyph */
function outlineOf({ path, advanceWidth }) {
  let pen = [0, 0];
  const steps = [...path.commands, { command: "moveTo", args: [advanceWidth, 0] }].map(({ command, args }) => {
    // A contour is filled as if it were closed.
    if (command === "closePath") return "";
    const moves = args.map((value, k) => (k % 2 ? pen[1] - value : value - pen[0]));
    pen = args.slice(-2);
    return LETTERS[command] + moves.join(" ");
  });
  return [advanceWidth, steps.join("")];
}

const { regular, bold } = dejaVu();
const faces = Object.entries({ regular, bold }).map(([weight, path]) => {
  const font = /** @type {import("fontkit").Font} */ (openSync(path));
  const signs = SIGNS.map((sign) => [sign, outlineOf(font.glyphForCodePoint(sign.charCodeAt(0)))]);
  return [weight, { unitsPerEm: font.unitsPerEm, signs: Object.fromEntries(signs) }];
});
const licence = readFileSync(join(regular, "..", "..", "LICENSE"), "utf8");
writeFileSync(
  join(ROOT, "dist", "hosts", "node", "outlines.json"),
  JSON.stringify({ licence, ...Object.fromEntries(faces) }),
);
