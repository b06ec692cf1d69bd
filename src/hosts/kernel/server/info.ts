import { VERSION } from "../../../common/version";
import { type Content, PROTOCOL_VERSION } from "../wire";

export const KERNEL_INFO: Content = {
  status: "ok",
  protocol_version: PROTOCOL_VERSION,
  implementation: "resample-kernel",
  implementation_version: VERSION,
  language_info: {
    name: "typescript",
    // That of tslab's compiler, which is not loaded just to ask it.
    version: "5.0.4",
    mimetype: "text/typescript",
    file_extension: ".ts",
    pygments_lexer: "typescript",
    codemirror_mode: "typescript",
  },
  banner: `resample-kernel ${VERSION}: TypeScript with %%resample. Run "%resample help" to begin.`,
  help_links: [],
  debugger: false,
};
