/** The limit on what a packed file may hold, and the checksums that fflate does not look at. */
import { UsageError } from "../../common/errors";

const MOST_UNPACKED = 500e6;

export function checkUnpacked(bytes: number, path: string): void {
  if (bytes > MOST_UNPACKED)
    throw new UsageError(
      `${path} is past the limit of ${MOST_UNPACKED / 1e6} MB unpacked. Keep only the columns that you need, or take a sample of the rows.`,
    );
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, entry) => {
  for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
  return entry;
});

/** As a signed number. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let k = 0; k < bytes.length; k++) crc = CRC_TABLE[(crc ^ bytes[k]) & 255] ^ (crc >>> 8);
  return ~crc;
}

export function adler32(bytes: Uint8Array): number {
  let sum = 1;
  let sumOfSums = 0;
  for (let k = 0; k < bytes.length; k++) {
    sum = (sum + bytes[k]) % 65_521;
    sumOfSums = (sumOfSums + sum) % 65_521;
  }
  return 65_536 * sumOfSums + sum;
}
