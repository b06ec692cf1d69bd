/** Writes a PNG with a palette. A chart has few colours, so this takes a third of the bytes of full colour. */
import { deflateSync } from "node:zlib";

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const MOST_COLOURS = 256;
/** Colours closer than this, as a squared distance in RGB, share an entry: the eye cannot tell them apart at an edge. */
const NEAR = 250;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

export function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, "latin1");
  bytes.set(data, 8);
  let crc = -1;
  for (let i = 4; i < data.length + 8; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  bytes.writeInt32BE(~crc, data.length + 8);
  return bytes;
}

function distance(a: number, b: number): number {
  const red = (a & 255) - (b & 255);
  const green = ((a >> 8) & 255) - ((b >> 8) & 255);
  const blue = (a >> 16) - (b >> 16);
  return red * red + green * green + blue * blue;
}

/** The commonest colours claim entries first, so flat areas keep their exact colours. */
function paletteOf(counts: Map<number, number>): { palette: number[]; entries: Map<number, number> } {
  const palette: number[] = [];
  const entries = new Map<number, number>();
  for (const [colour, count] of [...counts].sort((a, b) => b[1] - a[1])) {
    let nearest = 0;
    let least = Infinity;
    for (let k = 0; k < palette.length; k++) {
      const gap = distance(colour, palette[k]);
      if (gap < least) {
        nearest = k;
        least = gap;
      }
    }
    const own = (least > NEAR || count > 5000) && palette.length < MOST_COLOURS;
    entries.set(colour, own ? palette.push(colour) - 1 : nearest);
  }
  return { palette, entries };
}

/** Where each run of one colour within a line ends. Most of a chart is long runs. */
function runEnds(pixels: Int32Array, width: number): number[] {
  const ends: number[] = [];
  for (let limit = width, at = 0; at < pixels.length; limit += width) {
    while (at < limit) {
      const pixel = pixels[at++];
      while (at < limit && pixels[at] === pixel) at++;
      ends.push(at);
    }
  }
  return ends;
}

/** `rgba` must be opaque. */
export function encodeIndexed(rgba: Uint8Array, width: number, height: number): Buffer {
  const aligned = rgba.byteOffset % 4 === 0 ? rgba : new Uint8Array(rgba);
  const pixels = new Int32Array(aligned.buffer, aligned.byteOffset, width * height);
  const counts = new Map<number, number>();
  const ends = runEnds(pixels, width);
  for (let run = 0, start = 0; run < ends.length; start = ends[run++]) {
    const colour = pixels[start] & 0xffffff;
    counts.set(colour, (counts.get(colour) ?? 0) + ends[run] - start);
  }
  const { palette, entries } = paletteOf(counts);
  // Each line starts with a zero, which says that it is not filtered.
  const lines = new Uint8Array((width + 1) * height);
  for (let run = 0, start = 0; run < ends.length; start = ends[run++]) {
    const entry = entries.get(pixels[start] & 0xffffff)!;
    const shift = Math.floor(start / width) + 1;
    if (entry !== 0) for (let i = start; i < ends[run]; i++) lines[i + shift] = entry;
  }
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", header),
    chunk("PLTE", Uint8Array.from(palette.flatMap((colour) => [colour & 255, (colour >> 8) & 255, colour >> 16]))),
    chunk("IDAT", deflateSync(lines)),
    chunk("IEND", new Uint8Array()),
  ]);
}
