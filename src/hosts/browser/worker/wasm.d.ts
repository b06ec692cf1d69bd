/** The bundler loads such a file as its bytes. */
declare module "*.wasm" {
  const bytes: Uint8Array;
  export default bytes;
}
