import fc from "fast-check";
import { expect, test } from "vitest";
import { createMessage, decode, encode } from "../../src/hosts/kernel/wire";

const signing = { key: "secret", signature_scheme: "hmac-sha256" };

test("a message survives encoding, and no change to a signed byte does", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), fc.nat(), fc.nat(), (code, frame, byte) => {
      const message = createMessage("execute_request", { code }, "session", {}, [Buffer.from("route")]);
      const frames = encode(message, signing).map((part) => Buffer.from(part));
      expect(decode(frames, signing)).toEqual(message);
      const changed = frames[1 + (frame % 6)];
      changed[byte % changed.length] ^= 1;
      expect(decode(frames, signing)).toBeUndefined();
    }),
    { seed: 1 },
  );
});
