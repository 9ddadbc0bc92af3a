// Trunk's post-build hook for the manual: writes each page of docs/ as HTML into the site's manual/.
// To redo only the manual in a site that is built, run `node --import tsx web/build/manual/main.ts dist`.

import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readContents } from "./contents.js";
import { renderPage } from "./markdown.js";
import { wrapPage } from "./template.js";

const SOURCES = "docs";
const site = process.argv[2] ?? process.env.TRUNK_STAGING_DIR;
if (!site) throw new Error("Name the folder of the site, such as dist.");
const manual = join(site, "manual");

rmSync(manual, { recursive: true, force: true });
// Pictures, and the folders for the pages.
cpSync(SOURCES, manual, { recursive: true, filter: (path) => !path.endsWith(".md") });
cpSync("static/styles/manual.css", join(manual, "manual.css"));

const contents = readContents(readFileSync(join(SOURCES, "index.md"), "utf8"));
const sources = readdirSync(SOURCES, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".md"));
for (const source of sources) {
  const page = renderPage(source.replaceAll("\\", "/"), readFileSync(join(SOURCES, source), "utf8"));
  writeFileSync(join(manual, page.path), wrapPage(page, contents));
}
