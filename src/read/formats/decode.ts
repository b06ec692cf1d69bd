import { beginsWith } from "../../common/bytes";
import { UsageError } from "../../common/errors";
import { loadLibrary } from "../../common/platform";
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

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export function decode(bytes: Uint8Array, name: string, reading: Reading): string {
  const given = reading.options.encoding;
  let encoding = given ?? markedEncoding(bytes) ?? "utf-8";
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
      reading.warn(
        "encoding",
        `${name} is not UTF-8, and was read as windows-1252. If "${word}" looks wrong, name the file's code page, as in --encoding windows-1251.`,
      );
    }
  }
  // Old Windows programs end a file with Ctrl-Z.
  if (text.endsWith("\x1A")) text = text.slice(0, -1);
  if (text.slice(0, 4000).includes("\0"))
    throw new UsageError(
      `${name} is not text in any form that can be read here. Save it as CSV or xlsx, or give its --encoding.`,
    );
  return text;
}
