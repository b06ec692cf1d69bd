/** Tells pasted data from TypeScript. Only an error's wording hangs on it. */

/** Enough lines to judge by. */
const SAMPLE_CHARACTERS = 5000;
const STATEMENT =
  /^(?:(?:const|let|var|function|class|type|interface|enum|import|export|await) +[\p{L}_$[{*]+.*[=({"']|(?:for|if|while) *\(|[\w$.]+ [-+*/]?= )|=>/u;
/** Brackets, calls and operators, which a row of data seldom has outside quotes. */
const SIGN_OF_CODE = /[=[\]{}]|\w\(|\s[-+*/<>?&]+\s/;
const NUMBER = /(?<![\p{L}_$])\d+(?:\.\d+)?/gu;

function sampleOf(code: string): string[] {
  return code
    .slice(0, SAMPLE_CHARACTERS)
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .filter((line) => line !== "" && !/^(\/\/|#)/.test(line));
}

export function isColumnOfNumbers(code: string): boolean {
  return sampleOf(code).length > 2 && !/[^\d\s.-]|\d[ \t]*-|-\s/.test(code);
}

export function looksLikeData(code: string): boolean {
  const lines = sampleOf(code);
  if (lines.some((line) => STATEMENT.test(line))) return false;
  const rows = lines.map((line) => line.replace(/"[^"]*"/g, "x")).filter((line) => !SIGN_OF_CODE.test(line));
  // A heading such as weight(kg) may look like code, but most lines must not.
  if (rows.length <= lines.length / 2) return false;
  const numbers = rows.join("\n").match(NUMBER)?.length ?? 0;
  return (
    numbers >= Math.max(2, rows.length / 2) || rows.filter((row) => /\S\s*[,;\t|]\s*\S|^\p{L}+$/u.test(row)).length > 2
  );
}
