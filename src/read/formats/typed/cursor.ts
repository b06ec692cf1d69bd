/** Reads a binary file from start to end. It throws at the end of the bytes, so no length in a file can make it allocate. */
export class Cursor {
  readonly view: DataView;
  at = 0;

  constructor(
    readonly bytes: Uint8Array,
    public isLittleEndian = true,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  take(length: number): Uint8Array {
    if (!(length >= 0 && length <= this.left)) throw new RangeError("A length runs past the end of the file.");
    return this.bytes.subarray(this.at, (this.at += length));
  }

  /** The next bytes, to be read by themselves. */
  part(length: number): Cursor {
    return new Cursor(this.take(length), this.isLittleEndian);
  }

  /** A whole number of this many bytes. */
  unsigned(size: number): number {
    const bytes = this.take(size);
    const append = (value: number, byte: number): number => 256 * value + byte;
    return this.isLittleEndian ? bytes.reduceRight(append, 0) : bytes.reduce(append, 0);
  }

  int32(): number {
    return this.unsigned(4) | 0;
  }

  float64(): number {
    return this.part(8).view.getFloat64(0, this.isLittleEndian);
  }

  /** Passes over this ASCII text, if it comes next. */
  accept(text: string): boolean {
    const isNext = [...text].every((letter, k) => this.bytes[this.at + k] === letter.charCodeAt(0));
    if (isNext) this.at += text.length;
    return isNext;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw new Error(`${text} is not where it should be.`);
  }

  /** `count` items that each take at least a byte. */
  list<Item>(count: number, read: () => Item): Item[] {
    if (!(count >= 0 && count <= this.left)) throw new RangeError("A count runs past the end of the file.");
    return Array.from({ length: count }, read);
  }
}
