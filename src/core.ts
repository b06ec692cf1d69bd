/** `resample-kernel/core`: the library without files or threads, which bundles for a browser or for Node. */
import { useUnlessProvided } from "./common/platform";
import { BARE_PLATFORM } from "./hosts/library/bare-platform";

useUnlessProvided(BARE_PLATFORM);

export * from "./hosts/library/portable";
