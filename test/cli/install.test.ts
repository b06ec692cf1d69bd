import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, it } from "vitest";
import { jupyterDataFolder } from "../../src/hosts/cli/kernelspec";
import { lastingNodePath } from "../../src/hosts/cli/node-path";
import { privateJupyter } from "../lab/support";
import { describeWith, folderWith, POSIX, readJson, resample, ROOT, start, succeed } from "./support";

const NOTHING = { PATH: "", VIRTUAL_ENV: "", CONDA_PREFIX: "" };

it.each([
  [[], { JUPYTER_DATA_DIR: "data" }, "data"],
  [["--prefix", "my env"], {}, "my env/share/jupyter"],
  [["--sys-prefix"], { CONDA_PREFIX: "conda" }, "conda/share/jupyter"],
])("installs and uninstalls without Python, given %j and %j", async (flags, variables, place) => {
  const cwd = folderWith({ [`${place}/kernels/other/kernel.json`]: {} });
  const env = { ...NOTHING, ...variables };
  const folder = join(cwd, place, "kernels", "resample");
  await succeed(resample(cwd, ["install", ...flags], env));
  expect(readJson(folder, "kernel.json")).toMatchObject({
    argv: [process.execPath, join(ROOT, "dist", "hosts", "kernel", "main.js"), "{connection_file}"],
    display_name: "TypeScript (resample)",
    interrupt_mode: "message",
  });
  expect(readdirSync(folder)).toContain("logo-64x64.png");
  const extension = join(cwd, place, "labextensions", "resample-kernel");
  expect(existsSync(join(extension, readJson(extension, "package.json").jupyterlab._build.load))).toBe(true);
  await succeed(resample(cwd, ["uninstall", ...flags], env));
  expect(existsSync(extension)).toBe(false);
  expect(readdirSync(join(folder, ".."))).toEqual(["other"]);
  expect((await succeed(resample(cwd, ["uninstall", ...flags], env))).stdout).toContain("no kernel");
});

it("installs the kernel where the extension cannot go", async () => {
  const cwd = folderWith({ "share/jupyter/labextensions": "" });
  expect((await succeed(resample(cwd, ["install", "--prefix", "."], NOTHING))).stderr).toContain("will not colour");
  expect(existsSync(join(cwd, "share/jupyter/kernels/resample/kernel.json"))).toBe(true);
});

it.each([
  [["install", "--sys-prefix"], /no Python environment/],
  [["install", "--prefix", "file"], /^Cannot write .*part of its path is a file\.\n$/],
  [["install", "--prefix", "a", "--sys-prefix"], /cannot be used with/],
  [["instal"], /Did you mean install/],
])("refuses %j", async (args, message) => {
  const { status, stderr } = await resample(folderWith({ file: "" }), args, NOTHING);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});

it.each([
  ["linux", {}, "/home/.local/share/jupyter"],
  ["linux", { XDG_DATA_HOME: "/xdg" }, "/xdg/jupyter"],
  ["darwin", {}, "/home/Library/Jupyter"],
  ["win32", { APPDATA: "/roaming" }, "/roaming/jupyter"],
])("knows Jupyter's folder on %s with %j", (platform, env, folder) => {
  expect(jupyterDataFolder(env, platform, "/home")).toBe(join(folder));
});

it.runIf(POSIX)("names Node by a link that outlasts an upgrade", () => {
  const root = folderWith({ "Cellar/node@24/24.1.0/bin/node": "", "other/node": "" });
  const real = join(root, "Cellar/node@24/24.1.0/bin/node");
  for (const folder of ["bin", "fnm_multishells/1", "opt"]) mkdirSync(join(root, folder), { recursive: true });
  for (const folder of ["bin", "fnm_multishells/1"]) symlinkSync(real, join(root, folder, "node"));
  const given = (...folders) => lastingNodePath(real, folders.map((folder) => join(root, folder)).join(delimiter));
  expect(given("other", "fnm_multishells/1", "Cellar/node@24/24.1.0/bin", "bin")).toBe(join(root, "bin/node"));
  expect(given("other", "fnm_multishells/1")).toBe(real);
  symlinkSync("../Cellar/node@24/24.1.0", join(root, "opt/node@24"));
  expect(given()).toBe(join(root, "opt/node@24/bin/node"));
});

describeWith(["JupyterLab"], "Jupyter", () => {
  it("finds the kernel that was installed", async () => {
    const env = privateJupyter();
    await succeed(resample(ROOT, ["install"], env));
    const { stdout } = await succeed(start("jupyter", ["kernelspec", "list", "--json"], { env }).done);
    const { resource_dir, spec } = JSON.parse(stdout).kernelspecs.resample;
    expect(spec.language).toBe("typescript");
    expect(existsSync(join(resource_dir, "logo-svg.svg"))).toBe(true);
  });
});
