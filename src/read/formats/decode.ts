import { beginsWith } from "../../common/bytes";
import { UsageError } from "../../common/errors";
import { loadLibrary } from "../../common/platform";
import { settle } from "../../guess/guess";
import type { Reading } from "../reading";

/** Longest first, since UTF-32's mark begins with UTF-16's. */
const MARKS = {
  "utf-32le": "fffe0000",
  "utf-32be": "0000feff",
  "utf-8": "efbbbf",
  "utf-16le": "fffe",
  "utf-16be": "feff",
};

/** By the byte-order mark or, for UTF-16 without one, by the zero bytes that its digits and commas have. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const marked = Object.entries(MARKS).find(([, mark]) => beginsWith(bytes, mark));
  if (marked) return marked[0];
  const head = bytes.subarray(0, 2000);
  const [even, odd] = [0, 1].map((side) => head.filter((byte, k) => byte === 0 && k % 2 === side).length);
  return Math.max(even, odd) > head.length / 8 && Math.min(even, odd) < head.length / 50
    ? odd > even
      ? "utf-16le"
      : "utf-16be"
    : undefined;
}

const UTF8 = new TextDecoder("utf-8", { fatal: true });

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return UTF8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** `found` is the encoding that the bytes seem to have, which `--encoding` overrides. */
function decodeAs(bytes: Uint8Array, found: string, name: string, reading: Reading): string {
  const given = reading.options.encoding;
  let encoding = given ?? found;
  const wantsUtf8 = /^utf-?8(-?sig)?$/i.test(encoding);
  let text = wantsUtf8 ? asUtf8(bytes) : undefined;
  if (text === undefined) {
    const guessed = wantsUtf8 && given === undefined;
    if (guessed) encoding = "windows-1252";
    const iconv = loadLibrary("iconv-lite");
    if (!iconv.encodingExists(encoding))
      throw new UsageError(
        `--encoding does not know "${given}". Try utf-8, utf-16, windows-1252, windows-1251 or shift_jis.`,
      );
    text = iconv.decode(bytes, encoding);
    if (given !== undefined && text.includes("\uFFFD"))
      throw new UsageError(`${name} is not in ${given}. Try another --encoding, or save the file as UTF-8.`);
    if (guessed) {
      const at = text.search(/[^\0-\x7F]/);
      const word = text.slice(Math.max(0, at - 12), at + 12).replace(/\s+/g, " ");
      settle(reading, {
        topic: "encoding",
        sureness: "doubtful",
        finding: `${name} was read as windows-1252`,
        evidence: "it is not UTF-8",
        override: `If "${word}" looks wrong, name the file's code page, as in --encoding windows-1251.`,
      });
    }
  }
  return text;
}

/** Without the first bytes of a character that a field had no room for. */
function wholeCharacters(bytes: Uint8Array): Uint8Array {
  const last = bytes.findLastIndex((byte) => (byte & 0xc0) !== 0x80);
  const needed = bytes[last] >= 0xf0 ? 4 : bytes[last] >= 0xe0 ? 3 : bytes[last] >= 0xc0 ? 2 : 1;
  return bytes.length - last < needed ? bytes.subarray(0, last) : bytes;
}

/** Reads the fields of a binary file, which are padded with spaces or end at a zero. `declared` is the encoding that it names. */
export function fieldDecoder(
  declared: string | undefined,
  name: string,
  reading: Reading,
): (field: Uint8Array) => string {
  const isUtf8 = /^utf-?8$/i.test(reading.options.encoding ?? declared ?? "");
  const encoding = declared && !isUtf8 && loadLibrary("iconv-lite").encodingExists(declared) ? declared : "utf-8";
  return (field) => {
    let end = field.indexOf(0);
    if (end < 0) end = field.length;
    while (field[end - 1] === 0x20) end--;
    const bytes = field.subarray(0, end);
    return decodeAs(isUtf8 ? wholeCharacters(bytes) : bytes, encoding, name, reading).trim();
  };
}

export function decode(bytes: Uint8Array, name: string, reading: Reading): string {
  let text = decodeAs(bytes, markedEncoding(bytes) ?? "utf-8", name, reading);
  // Old Windows programs end a file with Ctrl-Z.
  if (text.endsWith("\x1A")) text = text.slice(0, -1);
  if (text.slice(0, 4000).includes("\0"))
    throw new UsageError(
      `${name} is not text in any form that can be read here. Save it as CSV or xlsx, or give its --encoding.`,
    );
  return text;
}
