export function byteLength(text: string): number {
  return new TextEncoder().encode(text).length;
}

/** Whether the bytes begin with these, written in hexadecimal. */
export function beginsWith(bytes: Uint8Array, hex: string): boolean {
  return (hex.match(/../g) ?? []).every((pair, k) => bytes[k] === parseInt(pair, 16));
}
