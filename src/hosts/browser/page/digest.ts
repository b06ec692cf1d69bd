const ofFiles = new WeakMap<Uint8Array, string>();

/** Two multiplicative hashes of 32 bits. They tell an edit, and need not withstand an attack. */
function hash(bytes: Uint8Array): string {
  let a = bytes.length;
  let b = 1;
  for (let at = 0; at < bytes.length; at++) {
    a = Math.imul(a ^ bytes[at], 0x01000193);
    b = Math.imul(b + bytes[at] + 1, 0x9e3779b1);
    b ^= b >>> 15;
  }
  return `${(a >>> 0).toString(36)}.${(b >>> 0).toString(36)}`;
}

/** A short mark that changes when the content does. */
export function digest(content: string | Uint8Array): string {
  if (typeof content === "string") return hash(new TextEncoder().encode(content));
  if (!ofFiles.has(content)) ofFiles.set(content, hash(content));
  return ofFiles.get(content)!;
}
