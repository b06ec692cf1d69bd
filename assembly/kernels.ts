// AssemblyScript: the innermost loops, compiled to WebAssembly. Each `usize` is the address of an array.
export * from "./column";
export * from "./counts";
export * from "./draws";
export * from "./hazards";
export { restart } from "./indices";
export * from "./likelihoods";
export * from "./matrices";
export * from "./ranks";
export * from "./tables";
export * from "./tallies";

/** Memory from here up is the caller's. */
export function freeAddress(): usize {
  return __heap_base;
}
