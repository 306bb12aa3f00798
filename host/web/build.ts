// Puts the page together in build/web, from page/ and the simulator in build/wasm. The argument
// is Emscripten's folder.
import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";

import { build } from "esbuild";

const root = `${import.meta.dirname}/../..`;
const site = `${root}/build/web`;

const [, , emscripten = ""] = process.argv;

/** Of the packages in the bundle, and of the libraries in the simulator. */
function licences(inputs: string[]): string {
  const packages = inputs.flatMap(
    (path) => /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  );
  const files = new Map([
    ...packages.map(
      (name) => [name, `${import.meta.dirname}/node_modules/${name}/LICENSE`] as const,
    ),
    ["Emscripten", `${emscripten}/LICENSE`],
    ["musl", `${emscripten}/system/lib/libc/musl/COPYRIGHT`],
    ["libc++", `${emscripten}/system/lib/libcxx/LICENSE.TXT`],
    ["fmt", "/usr/share/doc/libfmt-dev/copyright"],
    ["toml++", "/usr/share/doc/libtomlplusplus-dev/copyright"],
    ["JSON for Modern C++", "/usr/share/doc/nlohmann-json3-dev/copyright"],
  ]);
  return Array.from(files, ([name, path]) => {
    if (existsSync(path)) return `==== ${name}\n\n${readFileSync(path, "utf8")}`;
    console.warn(
      `There is no ${path}. Add the licence of ${name} to licenses.txt before you publish the page.`,
    );
    return `==== ${name}\n`;
  }).join("\n");
}

rmSync(site, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: import.meta.dirname,
  entryPoints: ["page/main.ts", "page/worker.ts", "page/style.css"],
  alias: { "simulator-module": `${root}/build/wasm/simulator.js` },
  outdir: site,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  metafile: true,
});
copyFileSync(`${import.meta.dirname}/page/index.html`, `${site}/index.html`);
copyFileSync(`${root}/build/wasm/asyncified.wasm`, `${site}/simulator.wasm`);
// The byte-order mark tells a browser that this is UTF-8.
writeFileSync(`${site}/licenses.txt`, "\uFEFF" + licences(Object.keys(metafile.inputs)));
