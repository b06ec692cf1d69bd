/** What kind of file some bytes are, and what is inside a gzipped one. */
import { beginsWith } from "../../common/bytes";
import { UsageError } from "../../common/errors";
import { loadLibrary } from "../../common/platform";
import { checkUnpacked, crc32 } from "./packing";

const FROM_R = 'In R, load it and run write.csv(data, "data.csv", row.names = FALSE)';
const fromPandas = (form: string): string =>
  `Export it as CSV, as with pd.read_${form}(path).to_csv("data.csv", index=False) in pandas`;

/** Each is known by its first bytes. No mark is one that a line of text would start with. */
/* eslint-disable no-control-regex -- the marks are binary */
const FOREIGN: [mark: RegExp, what: string, fix: string][] = [
  [/^\xD0\xCF\x11\xE0/, "an old xls file, or is locked by a password", "Save it as xlsx or CSV"],
  [/SPSS PORT FILE {6}/, "an SPSS portable file", "In SPSS, save it as a sav file"],
  [/^\x1C\0{7}ENCRYPTEDSAV/, "an SPSS file that is locked by a password", "In SPSS, save it without one"],
  [
    /^\0{12}\xC2\xEA\x81\x60|^HEADER RECORD\*{7}LIB/,
    "a SAS file",
    'In SAS, run proc export with outfile="data.csv" dbms=csv',
  ],
  [/^RD[XAB][23]\n[XAB]\n/, "an R workspace (RData)", FROM_R],
  [/^X\n\0\0\0[\x02\x03]/, "an R file (rds)", FROM_R],
  [/^(?:ARROW1|FEA1)\0/, "a Feather (Arrow) file", fromPandas("feather")],
  [
    /^BZh\d1AY&SY|^\xFD7zXZ\0|^\x28\xB5\x2F\xFD/,
    "packed with bzip2, xz or zstd, and only gzip is read",
    `Unpack it, unless it is an R file. ${FROM_R}`,
  ],
];
/* eslint-enable no-control-regex */

/** A file's first bytes, read as Latin-1. */
export function headOf(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 300));
}

function refuseForeign(bytes: Uint8Array, path: string): void {
  const head = headOf(bytes);
  const found = FOREIGN.find(([mark]) => mark.test(head));
  if (found) throw new UsageError(`${path} is ${found[1]}. ${found[2]}.`);
}

/** Unpacked a little at a time, since the size that the file declares may be false. */
function gunzip(bytes: Uint8Array, path: string): Uint8Array {
  const STEP = 1 << 15;
  const pieces: Uint8Array[] = [];
  let size = 0;
  let lastMember = 0;
  const stream = new (loadLibrary("fflate").Gunzip)((piece) => {
    if (size === 0) refuseForeign(piece, path);
    size += piece.length;
    checkUnpacked(size, path);
    pieces.push(piece);
  });
  stream.onmember = () => void (lastMember = size);
  for (let at = 0; at < bytes.length; at += STEP) stream.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
  const whole = new Uint8Array(size);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  // Without the checksum, a damaged file could give other numbers.
  const declared = new DataView(bytes.buffer, bytes.byteOffset).getInt32(bytes.length - 8, true);
  if (crc32(whole.subarray(lastMember)) !== declared) throw new Error("The checksum differs.");
  return whole;
}

/** Runs `read`, and blames the file for any fault that a library finds in it. */
export function unlessDamaged<Value>(path: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw new UsageError(`${path} is damaged or cut short. Save or download it again.`, { cause: error });
  }
}

/** The bytes, unpacked if they are gzipped. A kind of file that is not read is refused by name. */
export function contentsOf(bytes: Uint8Array, path: string): Uint8Array {
  refuseForeign(bytes, path);
  return beginsWith(bytes, "1f8b") ? unlessDamaged(path, () => gunzip(bytes, path)) : bytes;
}
