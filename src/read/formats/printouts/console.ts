/** What comes along when a printout is copied from a console, a reprex or a knitted page. Lines keep their numbers. */
import { settle } from "../../../guess/guess";
import { excerpt, type Reading } from "../../reading";
import { allLines, type Line, type Passage } from "../lines";
import { isMostlyNumbers } from "../lists";

const OUTPUT = /^(?:#>|##)(?: |$)/;
const COMMAND = /^[A-Za-z][\w.$]*(?:[([].*[)\]])?$|<-|\|>|%>%/;

/** The printout alone, where it is behind ## or #> and any other line is the code above it. */
function withoutMarks(passage: Passage, reading: Reading): Passage {
  if (!/^(?:#>|##) /m.test(passage.text)) return passage;
  const lines = [...allLines(passage)];
  const first = lines.findIndex(({ text }) => OUTPUT.test(text));
  const code = lines.slice(0, first).filter(({ text }) => !text.startsWith("# "));
  const printed = lines.slice(first).filter(({ text }) => !/Created on .* with \[?reprex/.test(text.slice(0, 100)));
  const isPrintout =
    printed.length > 0 &&
    printed.every(({ text }) => OUTPUT.test(text)) &&
    (printed.length > 1 || printed[0].text.includes("[1]")) &&
    printed.some(({ text }) => /\d/.test(text)) &&
    (printed[0].text.startsWith("#>")
      ? COMMAND.test(code.at(-1)?.text.trim() ?? "x")
      : code.every(({ text }) => COMMAND.test(text.trim())) &&
        (code.length < 2 || code.some(({ text }) => text.includes("("))));
  if (!isPrintout) return passage;
  settle(reading, {
    topic: "extent",
    sureness: "sure",
    finding: `The data are the printout from ${reading.place(printed[0].number)} on`,
    evidence: `it stands behind ${printed[0].text.slice(0, 2)}`,
  });
  const text = passage.text.split("\n").map((line) => (OUTPUT.test(line) ? line.slice(3) : ""));
  return { ...passage, text: text.join("\n") };
}

/** R's, Python's or Stata's prompt with the command after it. ">drug" above values names a list. */
function isPrompt({ text, number }: Line, next: Line): boolean {
  if (/^(?:>>> |In \[\d+\]: |\. [a-z]{1,9}\b)|^> [\w.$]+[([]/.test(text)) return true;
  return /^> [\w.$]+$/.test(text) && (next.number > number + 1 || !isMostlyNumbers(next.text.replace(/^\s*\[1\]/, "")));
}

function withoutPrompt(passage: Passage, reading: Reading): Passage {
  const [first, next] = allLines(passage);
  if (!first || !next || !isPrompt(first, next)) return passage;
  const end = passage.text.indexOf(first.text) + first.text.length;
  const rest = passage.text.slice(end).replace(/\n(?:>|>>>) ?\n?$/, "");
  if (rest.includes("\n>")) return passage;
  settle(reading, {
    topic: "extent",
    sureness: "sure",
    finding: `The command ${excerpt(first.text)} was skipped`,
    evidence: "it follows a prompt",
  });
  return { text: rest.slice(1), firstLine: first.number + 1 };
}

export function printoutIn(passage: Passage, reading: Reading): Passage {
  return withoutPrompt(withoutMarks(passage, reading), reading);
}
