/** What kind of file some bytes are, and what is inside a gzipped one. */
import { beginsWith } from "../../common/bytes";
import { UsageError } from "../../common/errors";
import { loadLibrary } from "../../common/platform";

/** The most bytes that a gzipped file, or one part of a workbook, may unpack to. */
export const MOST_UNPACKED = 500e6;

const FROM_R = 'In R, load it and run write.csv(data, "data.csv", row.names = FALSE)';
const fromPandas = (form: string): string =>
  `Export it as CSV, as with pd.read_${form}(path).to_csv("data.csv", index=False) in pandas`;

/** Each is known by its first bytes, read as Latin-1. No mark is one that a line of text would start with. */
/* eslint-disable no-control-regex -- the marks are binary */
const FOREIGN: [mark: RegExp, what: string, fix: string][] = [
  [/^\xD0\xCF\x11\xE0/, "an old xls file, or is locked by a password", "Save it as xlsx or CSV"],
  [/^\$FL[23]@\(#\)|SPSS PORT FILE {6}/, "an SPSS file", "In SPSS, choose File > Export > CSV Data"],
  [/^<stata_dta>|^[f-s][\x01\x02]\x01/, "a Stata file", "In Stata, run export delimited using data.csv"],
  [
    /^\0{12}\xC2\xEA\x81\x60|^HEADER RECORD\*{7}LIB/,
    "a SAS file",
    'In SAS, run proc export with outfile="data.csv" dbms=csv',
  ],
  [/^RD[XAB][23]\n[XAB]\n/, "an R workspace (RData)", FROM_R],
  [/^X\n\0\0\0[\x02\x03]/, "an R file (rds)", FROM_R],
  [/^PAR1[\0\x15]/, "a Parquet file", fromPandas("parquet")],
  [/^(?:ARROW1|FEA1)\0/, "a Feather (Arrow) file", fromPandas("feather")],
  [
    /^PK\x03\x04.{26}mimetype.*opendocument\.spreadsheet/s,
    "an OpenDocument spreadsheet (ODS)",
    "Save it as xlsx or CSV",
  ],
  [
    /^BZh\d1AY&SY|^\xFD7zXZ\0|^\x28\xB5\x2F\xFD/,
    "packed with bzip2, xz or zstd, and only gzip is read",
    `Unpack it, unless it is an R file. ${FROM_R}`,
  ],
];
/* eslint-enable no-control-regex */

function refuseForeign(bytes: Uint8Array, path: string): void {
  const head = String.fromCharCode(...bytes.subarray(0, 300));
  const found = FOREIGN.find(([mark]) => mark.test(head));
  if (found) throw new UsageError(`${path} is ${found[1]}. ${found[2]}.`);
}

function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, entry) => {
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
    return entry;
  });
  let crc = -1;
  for (let k = 0; k < bytes.length; k++) crc = table[(crc ^ bytes[k]) & 255] ^ (crc >>> 8);
  return ~crc;
}

/** Unpacked a little at a time, since the size that the file declares may be false. */
function gunzip(bytes: Uint8Array, path: string): Uint8Array {
  const STEP = 1 << 15;
  const pieces: Uint8Array[] = [];
  let size = 0;
  let lastMember = 0;
  const stream = new (loadLibrary("fflate").Gunzip)((piece) => {
    if (size === 0) refuseForeign(piece, path);
    if ((size += piece.length) > MOST_UNPACKED)
      throw new UsageError(
        `${path} is past the limit of ${MOST_UNPACKED / 1e6} MB unpacked. Keep only the columns that you need, or take a sample of the rows.`,
      );
    pieces.push(piece);
  });
  stream.onmember = () => void (lastMember = size);
  for (let at = 0; at < bytes.length; at += STEP) stream.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
  const whole = new Uint8Array(size);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  // fflate does not look at the checksum, without which a damaged file could give other numbers.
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

/** The bytes of text or of a workbook. Another program's file is refused by name. */
export function contentsOf(bytes: Uint8Array, path: string): Uint8Array {
  refuseForeign(bytes, path);
  return beginsWith(bytes, "1f8b") ? unlessDamaged(path, () => gunzip(bytes, path)) : bytes;
}
