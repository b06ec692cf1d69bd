/** The parts of hyparquet that the core uses. It is an ES module, so Node too loads them as a bundle of this file. */
export { parquetMetadata, parquetSchema } from "hyparquet/src/metadata.js";
export { parquetHeader, readPage } from "hyparquet/src/column.js";
export { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
export { compressors } from "hyparquet-compressors";
