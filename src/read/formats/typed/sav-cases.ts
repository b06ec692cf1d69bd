/** Undoes the compression of an SPSS file's cases, which may be by bytecodes alone or by zlib over those. */
import { loadLibrary } from "../../../common/platform";
import { adler32, checkUnpacked } from "../packing";
import { Cursor } from "./cursor";

/** What SPSS calls system-missing. */
export const NO_VALUE = -Number.MAX_VALUE;

/** Any other code is a small whole number, plus the file's bias. */
const CODE = { padding: 0, end: 252, verbatim: 253, spaces: 254, missing: 255 };

/** Codes come in eights, each followed by the slots that its codes leave verbatim. `visit` must read those. */
function eachCode(file: Cursor, visit: (code: number) => void): void {
  while (file.left > 0)
    for (const code of file.take(Math.min(8, file.left))) {
      if (code === CODE.end) return;
      if (code !== CODE.padding) visit(code);
    }
}

export function fromBytecodes({ bytes, isLittleEndian }: Cursor, bias: number, path: string): Cursor {
  const counting = new Cursor(bytes);
  let size = 0;
  eachCode(counting, (code) => {
    size += 8;
    if (code === CODE.verbatim) counting.take(8);
  });
  checkUnpacked(size, path);

  const file = new Cursor(bytes);
  const cases = new Cursor(new Uint8Array(size), isLittleEndian);
  let at = 0;
  eachCode(file, (code) => {
    if (code === CODE.verbatim) cases.bytes.set(file.take(8), at);
    else if (code === CODE.spaces) cases.bytes.fill(0x20, at, at + 8);
    else cases.view.setFloat64(at, code === CODE.missing ? NO_VALUE : code - bias, isLittleEndian);
    at += 8;
  });
  return cases;
}

/** The bytecodes in a zsav file, whose blocks are listed at its end. */
export function fromZlib(file: Cursor, path: string): Cursor {
  file.take(8);
  const listStart = file.unsigned(8);
  const listSize = file.unsigned(8);
  const packed = file.part(listStart - file.at);
  const list = file.part(listSize);
  // The bias, a zero, and the size of a full block.
  list.take(20);
  const blocks = list.list(list.int32(), () => {
    // Where it starts, unpacked and packed.
    list.take(16);
    return { size: list.unsigned(4), bytes: packed.take(list.unsigned(4)) };
  });
  const size = blocks.reduce((total, block) => total + block.size, 0);
  checkUnpacked(size, path);
  const whole = new Cursor(new Uint8Array(size), file.isLittleEndian);
  for (const block of blocks) {
    const out = whole.take(block.size);
    loadLibrary("fflate").unzlibSync(block.bytes, { out });
    if (adler32(out) !== new Cursor(block.bytes.subarray(-4), false).unsigned(4))
      throw new Error("The checksum differs.");
  }
  return whole;
}
