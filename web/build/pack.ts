// Packs the built site as an npm tarball and as a zip, into the folder given.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { zipSync } from "fflate";
import { publishedAddress } from "./manual/html.js";

const out = resolve(process.argv[2]);
const stage = join(out, "package");
const version = /^version = "(.+)"/m.exec(readFileSync("Cargo.toml", "utf8"))?.[1] ?? "";

rmSync(stage, { recursive: true, force: true });
mkdirSync(out, { recursive: true });
cpSync("dist", stage, { recursive: true });
cpSync("web/ts/generated/node.js", join(stage, "node.js"));
// The package holds the published manual, so that is where this page's links lead.
const readme = readFileSync("docs/reference/javascript.md", "utf8");
const inPackage = (page: string): string => publishedAddress(posix.join("manual/reference", page));
writeFileSync(join(stage, "README.md"), readme.replace(/(?<=\]\()[\w./-]+\.md/g, inPackage));
execFileSync("npx", ["tsc", "-p", "web", "--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--outDir", join(out, "types")], { stdio: "inherit" });
for (const name of ["api", "embed", "node"]) cpSync(join(out, `types/ts/${name}.d.ts`), join(stage, `types/${name}.d.ts`));
// The bindings use `Symbol.dispose`, which a consumer's own settings may not declare.
const bindings = `/// <reference lib="esnext.disposable" />\n${readFileSync("web/ts/generated/alpaga.d.ts", "utf8")}`;
mkdirSync(join(stage, "types/generated"));
writeFileSync(join(stage, "types/generated/alpaga.d.ts"), bindings);

const browser = { types: "./types/embed.d.ts", default: "./embed.js" };
const manifest = {
  name: "alpaga",
  version,
  description: "Solves parity games with imperfect information, and embeds them in a page",
  license: "MIT",
  type: "module",
  types: browser.types,
  exports: { ".": { node: { types: "./types/node.d.ts", default: "./node.js" }, ...browser }, "./embed.js": browser, "./package.json": "./package.json" },
  engines: { node: ">=20" },
};
writeFileSync(join(stage, "package.json"), JSON.stringify(manifest, null, 2));
execFileSync("npm", ["pack", "--silent", "--pack-destination", out], { cwd: stage });

const files = readdirSync("dist", { recursive: true, encoding: "utf8" }).filter((path) => statSync(join("dist", path)).isFile());
const zip = zipSync(Object.fromEntries(files.map((path) => [`alpaga/${path}`, readFileSync(join("dist", path))])));
writeFileSync(join(out, `alpaga-site-${version}.zip`), zip);
for (const folder of ["package", "types"]) rmSync(join(out, folder), { recursive: true });
console.log(`${join(out, `alpaga-${version}.tgz`)}\n${join(out, `alpaga-site-${version}.zip`)}`);
