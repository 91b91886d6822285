// Writes dist from src and the generated bindings. Each file's name has a hash of its contents, so that a browser
// never mixes the files of two releases.

import { readFile, readdir, rm, writeFile } from "node:fs/promises";
import { basename, extname } from "node:path";
import { build } from "esbuild";

async function bundle(entry, define) {
  const { metafile } = await build({
    entryPoints: [entry],
    outdir: "dist",
    entryNames: "[name]-[hash]",
    loader: { ".wasm": "file" },
    format: "esm",
    bundle: true,
    minify: true,
    metafile: true,
    define,
  });
  const files = Object.keys(metafile.outputs).map((path) => [extname(path), basename(path)]);
  const packages = Object.keys(metafile.inputs).map((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0]);
  return { ...Object.fromEntries(files), packages: [...new Set(packages.filter(Boolean))] };
}

/** Those of the bundled packages ask to go with any copy. */
async function licences(packages) {
  const texts = [`narrows\n\n${await readFile("../LICENSE", "utf8")}`];
  for (const folder of packages.sort()) {
    const name = (await readdir(folder)).find((own) => /^licen[cs]e/i.test(own));
    texts.push(`${folder.replace("node_modules/", "")}\n\n${await readFile(`${folder}/${name}`, "utf8")}`);
  }
  return texts.join("\n\n");
}

await rm("dist", { recursive: true, force: true });
const worker = await bundle("src/worker.js");
const main = await bundle("src/main.js", { WORKER_FILE: JSON.stringify(worker[".js"]) });
const page = await readFile("src/index.html", "utf8");
await writeFile("dist/index.html", page.replace("{{main.js}}", main[".js"]).replace("{{main.css}}", main[".css"]));
await writeFile("dist/licences.txt", await licences(main.packages));
