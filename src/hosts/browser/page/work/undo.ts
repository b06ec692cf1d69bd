/** A step that replaces or removes something. `swap` does it, and does the opposite when it is called again. */
export interface Swap {
  /** What was done, as a sentence. */
  words: string;
  swap(): void;
}

/** The step that gives a thing a new value. Taking it back loses nothing either, since it can be taken again. */
export function swapping<T>(words: string, get: () => T, set: (value: T) => void, next: T): Swap {
  let other = next;
  return {
    words,
    swap() {
      const current = get();
      set(other);
      other = current;
    },
  };
}

export class History {
  readonly done: Swap[] = [];
  readonly undone: Swap[] = [];
  onStep: (words: string) => void = () => {};

  take(step: Swap): void {
    this.undone.length = 0;
    this.move(step, this.done, step.words);
  }

  undo(): void {
    const step = this.done.pop();
    if (step) this.move(step, this.undone, `Undone: ${step.words}`);
  }

  redo(): void {
    const step = this.undone.pop();
    if (step) this.move(step, this.done, step.words);
  }

  private move(step: Swap, to: Swap[], words: string): void {
    step.swap();
    to.push(step);
    this.onStep(words);
  }
}
