import type { Progress, ProgressListener } from "../engine/progress";

const SHOW_AFTER_MS = 500;
const UPDATE_MS = 200;

function timeLeft(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds < 90) return `${seconds} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function bundle(stage: string, share: number, left: number): Record<string, string> {
  const percent = Math.floor(share * 100);
  const words = `${stage}: ${percent}%${Number.isFinite(left) && share < 1 ? `, about ${timeLeft(left)} left` : ""}`;
  const escaped = words.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return {
    "text/html": `<progress max="100" value="${percent}" style="width: 16em; vertical-align: middle"></progress> ${escaped}`,
    "text/plain": `[${"#".repeat(percent / 5).padEnd(20, ".")}] ${words}`,
  };
}

/** Follows the engine's progress through one cell, and draws it once the work has gone on for half a second. */
export function progressBar(show: (bar: Record<string, string>) => void, now: () => number): ProgressListener {
  let due: number | undefined;
  let last: Progress | undefined;
  let start = { at: 0, done: 0 };
  return (progress) => {
    const { stage, done, total } = progress;
    const at = now();
    if (stage !== last?.stage || done < last.done) start = { at, done };
    last = progress;
    due ??= at + SHOW_AFTER_MS;
    if (at < due || !(total > 0)) return;
    due = at + UPDATE_MS;
    const left = ((at - start.at) * (total - done)) / (done - start.done);
    show(bundle(stage, Math.min(1, done / total), left));
  };
}
