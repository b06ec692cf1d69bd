const TWO_32 = 2 ** 32;

/** MurmurHash3's finaliser: a bijection of 32-bit words in which every bit affects every other. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Blackman and Vigna's xoshiro128++, with a stream for each seed, purpose and block. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number, stream = 0, block = 0) {
    this.restart(seed, stream, block);
  }

  /** Every step of the mixing can be undone, so different arguments never share a starting state. */
  restart(seed: number, stream: number, block: number): void {
    const { state } = this;
    state[0] = seed;
    state[1] = Math.floor(seed / TWO_32);
    state[2] = stream;
    state[3] = block;
    for (let step = 0; step < 12; step++) {
      state[step & 3] = scramble((state[step & 3] + Math.imul(step + 1, 0x9e3779b9)) ^ state[(step + 3) & 3]);
    }
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    const { state } = this;
    const a = state[0];
    const b = state[1];
    const c = state[2] ^ a;
    const d = state[3] ^ b;
    const total = (a + state[3]) | 0;
    state[0] = a ^ d;
    state[1] = b ^ c;
    state[2] = c ^ (b << 9);
    state[3] = (d << 11) | (d >>> 21);
    return (((total << 7) | (total >>> 25)) + a) | 0;
  }

  /** An integer from 0 to `bound` - 1, each exactly as likely, by Lemire's multiply and reject. */
  below(bound: number): number {
    for (;;) {
      const word = this.word();
      const low = Math.imul(word, bound) >>> 0;
      if (low >= bound || low >= TWO_32 % bound) return (((word >>> 0) * bound - low) / TWO_32 + 0.5) | 0;
    }
  }

  /** Strictly between 0 and 1, to 52 bits. */
  uniform(): number {
    return ((this.word() >>> 6) * 2 ** 26 + (this.word() >>> 6) + 0.5) / 2 ** 52;
  }

  /** Strictly between 0 and 1, to 32 bits: half the work, and enough for all but far tails. */
  coarse(): number {
    return (this.word() + 2 ** 31 + 0.5) / TWO_32;
  }

  /** Fisher–Yates. Only the first `count` places are drawn, which is enough where the rest form one group. */
  shuffle(items: Int32Array, count = items.length - 1): void {
    for (let i = 0; i < count; i++) {
      const j = i + this.below(items.length - i);
      const held = items[i];
      items[i] = items[j];
      items[j] = held;
    }
  }
}

/** What a stream is for. Streams with different purposes, or for different parts of one run, are independent. */
const PURPOSES = { test: 0, interval: 1, pilot: 2, other: 3 } as const;

export function streamFor(purpose: keyof typeof PURPOSES, part: number): number {
  return part * 4 + PURPOSES[purpose];
}

/** 0, 1, 2, and so on. */
export function sequence(length: number): Int32Array {
  const items = new Int32Array(length);
  for (let i = 0; i < length; i++) items[i] = i;
  return items;
}
