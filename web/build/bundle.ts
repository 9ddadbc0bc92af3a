// Trunk's post-build hook: bundles the TypeScript round the WebAssembly, and names each asset after its content.

import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type BuildOptions } from "esbuild";
import type * as Bindings from "../ts/generated/alpaga.js";
import { notices } from "./notices.js";

const site = process.env.TRUNK_STAGING_DIR ?? "";
if (!site) throw new Error("Trunk runs this script; run `trunk build`.");
const isRelease = process.env.TRUNK_PROFILE === "release";
const generated = "web/ts/generated";
const hash = (content: Uint8Array | string): string => createHash("sha256").update(content).digest("hex").slice(0, 12);

/** Takes a file that Trunk made out of the site. */
function take(name: string): Buffer {
  const content = readFileSync(join(site, name));
  rmSync(join(site, name));
  return content;
}

function emit(name: string, content: Uint8Array | string): string {
  const path = `assets/${name.replace(extname(name), `-${hash(content)}$&`)}`;
  writeFileSync(join(site, path), content);
  return path;
}

/** For what index.html names: a cached page of an earlier release still finds the file, which can then recover. */
function emitLasting(name: string, content: string): string {
  writeFileSync(join(site, name), content);
  return `${name}?${hash(content)}`;
}

/** A script for `loadScript`. */
const providing = (text: string): string => `document.currentScript.dispatchEvent(new CustomEvent("provide",{detail:"${text}"}))`;

/** Every file that has gone into a bundle. */
const inputs = new Set<string>();

/** `supplied` is the source of the entry's `alpaga:` module. */
async function bundle(entry: string, options: BuildOptions = {}, supplied = ""): Promise<string> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: isRelease,
    format: "iife",
    target: ["chrome123", "firefox120", "safari17.5"],
    logLevel: "warning",
    plugins: [
      {
        name: "alpaga",
        setup(builder): void {
          builder.onResolve({ filter: /^alpaga:/ }, ({ path }) => ({ path, namespace: "alpaga" }));
          builder.onLoad({ filter: /./, namespace: "alpaga" }, () => ({ contents: supplied }));
        },
      },
    ],
    ...options,
    write: false,
    metafile: true,
  });
  Object.keys(metafile.inputs).forEach((path) => inputs.add(path));
  return outputFiles[0].text;
}

/** Bundlers recognise exactly this form of address, and copy the file. */
function addresses(paths: Record<string, string>, base: string): string {
  return Object.entries(paths).map(([name, path]) => `export const ${name} = new URL("./${path}", ${base});\n`).join("");
}

mkdirSync(generated, { recursive: true });
mkdirSync(join(site, "assets"), { recursive: true });
// The module is always passed in, and a bundler would look for the default file.
writeFileSync(`${generated}/alpaga.js`, take("alpaga-web.js").toString().replace(/new URL\([^)]*import\.meta\.url\)/, "undefined"));
rmSync(join(site, "alpaga-web_bg.wasm.d.ts"), { force: true });
const module = take("alpaga-web_bg.wasm");
// The options and the exports are tables in the library, so the module itself writes their types.
const bindings = (await import(pathToFileURL(`${generated}/alpaga.js`).href)) as typeof Bindings;
bindings.initSync({ module });
writeFileSync(`${generated}/alpaga.d.ts`, `${take("alpaga-web.d.ts").toString()}\n${bindings.declarations()}`);

const wasm = emit("alpaga.wasm", module);
const lazy = {
  wasm,
  worker: emit("worker.js", await bundle("web/ts/worker.ts")),
  editor: emit("editor.js", await bundle("web/ts/editor.ts")),
  graphviz: emit("graphviz.js", await bundle("web/ts/graphviz.ts", { logOverride: { "empty-import-meta": "silent" } })),
};
const wasmScript = emit("sandbox.js", providing(module.toString("base64")));
const release = hash(Object.values(lazy).join());
writeFileSync(join(site, "release.js"), providing(release));

const css = JSON.stringify(await bundle("static/styles/element.css"));
const forEmbed = `${addresses(lazy, "import.meta.url")}export const release = "${release}", wasmScript = undefined, css = ${css};`;
// Minifying drops the comments that tell a user's bundler to leave the import of a newer release alone.
const embed = (await bundle("web/ts/embed.ts", { format: "esm" }, forEmbed)).replace("import(`", "import(/* webpackIgnore: true */ /* @vite-ignore */ `");
writeFileSync(join(site, "embed.js"), embed);
const node = await bundle("web/ts/node.ts", { format: "esm", platform: "node", target: "node20" }, addresses({ wasm }, "import.meta.url"));
writeFileSync(`${generated}/node.js`, node);

const forPage = `${addresses({ ...lazy, wasmScript }, "location.href")}export const release = "${release}", css = "";`;
const script = emitLasting("page.js", await bundle("web/ts/page.ts", {}, forPage));
const sheet = emitLasting("page.css", await bundle("static/styles/page.css"));
const head = `<link rel="stylesheet" href="${sheet}"><script defer src="${script}"></script></head>`;
writeFileSync(join(site, "index.html"), take("index.html").toString().replace("</head>", head));
cpSync("LICENSE", join(site, "LICENSE.txt"));
// A debug build is not published, and so needs no further tool.
if (isRelease) writeFileSync(join(site, "NOTICES.txt"), notices(inputs));

// A sandboxed frame has no service worker, so its copy of the module need not be stored. release.js must be fresh.
// The manual, which another hook writes meanwhile, would only add to what a first visit downloads.
const isFile = (path: string): boolean => extname(path) !== "" && path !== wasmScript && path !== "release.js" && !path.startsWith("manual/");
const stored = readdirSync(site, { recursive: true, encoding: "utf8" }).map((path) => path.replaceAll("\\", "/")).filter(isFile).sort();
const version = hash(stored.map((path) => hash(readFileSync(join(site, path)))).join());
const files = stored.map((path) => (path === "index.html" ? "" : path));
writeFileSync(join(site, "sw.js"), await bundle("web/ts/sw.ts", {}, `export const version = "${version}", files = ${JSON.stringify(files)};`));
