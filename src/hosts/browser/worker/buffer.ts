/** The bundler puts this in place of Node's global, which csv-parse uses. */
export { Buffer } from "buffer/";
