// `npm start` is `resample lab`, and `npm start -- ARGS` is `resample ARGS`.
import { handOver, installAndBuild } from "./setup.mjs";

const args = process.argv.slice(2);
// Bare options, as in `npm start -- --no-browser`, are for the lab.
const forLab = args.length === 0 || /^-(?!(h|V|-help|-version)$)/.test(args[0]);

installAndBuild();
// npm runs scripts in the package's root, but the user's paths start from where they typed the command.
handOver("dist/hosts/cli/main.js", forLab ? ["lab", ...args] : args, { cwd: process.env.INIT_CWD });
