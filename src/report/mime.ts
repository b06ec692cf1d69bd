export const RESULT_MIME = "application/vnd.resample.result.v1+json";
export const VEGA_LITE_MIME = "application/vnd.vegalite.v5+json";
export const HTML_MIME = "text/html";
export const LATEX_MIME = "text/latex";
export const MARKDOWN_MIME = "text/markdown";
export const PLAIN_MIME = "text/plain";
export const PNG_MIME = "image/png";

/** The key in an output's metadata that marks it as a progress bar, which a notebook must not keep. */
export const PROGRESS_MARK = "resample-progress";

/** One Jupyter output in several forms, keyed by MIME type. */
export type MimeBundle = Record<string, unknown>;
