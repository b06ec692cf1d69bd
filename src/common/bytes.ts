export function byteLength(text: string): number {
  return new TextEncoder().encode(text).length;
}

/** Whether the bytes begin with these, written in hexadecimal. */
export function beginsWith(bytes: Uint8Array, hex: string): boolean {
  return (hex.match(/../g) ?? []).every((pair, k) => bytes[k] === parseInt(pair, 16));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}
