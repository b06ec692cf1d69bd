import type { Progress, ProgressListener } from "../engine/progress";

const SHOW_AFTER_MS = 500;
const UPDATE_MS = 200;
const LONG_MS = 60_000;

/** What would shorten a stage, by how its name begins. */
const REMEDIES: [stage: string, remedy: string][] = [
  ["Bootstrapping each resample", "Leave --interval out to make it up to 50 times shorter"],
  ["Bootstrapping", "Lower --resamples to shorten it, or add --interval none"],
  ["Testing", "Lower --resamples to shorten it"],
  ["Jackknifing", "Add --interval percentile --robust no to skip it"],
  ["Counting", "Add --exact no to simulate it instead"],
  ["Simulating", "Lower --trials to shorten it"],
  ["Cross-validating", "Raise --min-leaf, or name fewer predictors, to shorten it"],
  ["Fitting", "Name fewer predictors, or pool their levels, to shorten it"],
];

function timeLeft(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds < 90) return `${seconds} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function bundle(stage: string, share: number, left: number): Record<string, string> {
  const isKnown = left > 0 && left < Infinity;
  const remedy = isKnown && left > LONG_MS ? REMEDIES.find(([start]) => stage.startsWith(start))?.[1] : undefined;
  const percent = Math.floor(share * 100);
  const words = `${stage}: ${percent}%${isKnown ? `, about ${timeLeft(left)} left` : ""}${remedy ? `. ${remedy}.` : ""}`;
  const escaped = words.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return {
    "text/html": `<progress max="100" value="${percent}" style="width: 16em; vertical-align: middle"></progress> ${escaped}`,
    "text/plain": `[${"#".repeat(percent / 5).padEnd(20, ".")}] ${words}`,
  };
}

/** Follows the engine's progress through one cell, and draws it once the work has gone on for half a second. */
export function progressBar(show: (bar: Record<string, string>) => void, now: () => number): ProgressListener {
  const begun = now();
  let due: number | undefined;
  let last: Progress | undefined;
  /** Two moments in the stage. Its pace is taken from the older, which moves on, since a stage starts slowly while threads load. */
  let older = { at: 0, done: 0 };
  let newer = older;
  let stageBegun = 0;
  /** When the parts of the request began. The reading and fitting before them foretell nothing. */
  let partsBegun: number | undefined;
  return (progress) => {
    const { stage, done, total } = progress;
    const at = now();
    if (stage !== last?.stage || done < last.done) older = newer = { at: (stageBegun = at), done };
    else if (at - newer.at > Math.max(UPDATE_MS, (at - stageBegun) / 3)) [older, newer] = [newer, { at, done }];
    last = progress;
    due ??= Math.max(begun + SHOW_AFTER_MS, at + UPDATE_MS);
    if (at < due || !(total > 0)) return;
    due = at + UPDATE_MS;
    const pace = (at - older.at) / (done - older.done);
    const [from, to] = progress.span();
    if (to < 1) partsBegun ??= stageBegun;
    // The rest of the request goes at this stage's pace or, if it is a short one, at the pace so far.
    const soFar = from > 0 ? (at - partsBegun!) / to : 0;
    const later = to < 1 ? (1 - to) * Math.max((pace * total) / (to - from), soFar) : 0;
    show(bundle(stage, Math.min(1, done / total), pace * (total - done) + later));
  };
}
