/** The WebAssembly of assembly/kernels.ts, in base 64. scripts/core.mjs writes this module. */
export const KERNELS: string;
