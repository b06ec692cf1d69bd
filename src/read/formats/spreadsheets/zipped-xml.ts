/** The XML files inside a zip file, which is what a workbook is. */
import type * as Fflate from "fflate";
import { loadLibrary } from "../../../common/platform";
import { checkUnpacked, crc32 } from "../packing";

export type Attributes = Record<string, string | undefined>;

/** Is given an element's name, the text since the tag before, and the names of the elements that it is inside. */
type AtTag = (name: string, attributes: Attributes, text: string, inside: readonly string[]) => void;

/** Goes through one part, if there is such a part. */
export type Walk = (part: string, close: AtTag, open?: AtTag) => void;

/** Whether the zip file's directory, which is at its end, has an entry with this checksum. */
function listsChecksum(zip: Uint8Array, checksum: number): boolean {
  const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
  for (let at = zip.length - 46; at >= 0; at--)
    if (view.getUint32(at, true) === 0x02014b50 && view.getInt32(at + 16, true) === checksum) return true;
  return false;
}

function unzip(zip: Uint8Array, part: string, path: string): Uint8Array | undefined {
  const filter = ({ name, originalSize }: Fflate.UnzipFileInfo): boolean => {
    const wanted = name.replaceAll("\\", "/").toLowerCase() === part.toLowerCase();
    if (wanted) checkUnpacked(originalSize, path);
    return wanted;
  };
  const bytes = Object.values(loadLibrary("fflate").unzipSync(zip, { filter })).at(0);
  if (bytes && !listsChecksum(zip, crc32(bytes))) throw new Error("The checksum differs.");
  return bytes;
}

export function walker(zip: Uint8Array, path: string): Walk {
  return (part, close, open) => {
    const bytes = unzip(zip, part, path);
    if (!bytes) return;
    const parser = loadLibrary("sax").parser(true);
    const names: string[] = [];
    const stack: Attributes[] = [];
    let text = "";
    parser.onerror = (error) => {
      throw error;
    };
    parser.ontext = parser.oncdata = (piece) => void (text += piece);
    parser.onopentag = ({ name, attributes }) => {
      const local = name.slice(name.indexOf(":") + 1);
      open?.(local, attributes as Attributes, text, names);
      text = "";
      names.push(local);
      stack.push(attributes as Attributes);
    };
    parser.onclosetag = () => {
      close(names.pop() ?? "", stack.pop() ?? {}, text, names);
      text = "";
    };
    const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
    parser.write(new TextDecoder(encoding).decode(bytes)).close();
  };
}
