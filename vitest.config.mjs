import { defineConfig } from "vitest/config";

// The package's tests install it several times over, so they have a command of their own: `npm run test:package`.
export default defineConfig(({ mode }) => ({
  test: {
    expect: { poll: { timeout: 30_000 } },
    include: [mode === "package" ? "test/package/*.test.ts" : "test/**/*.test.ts"],
    exclude: mode === "package" ? [] : ["test/package/**"],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
}));
