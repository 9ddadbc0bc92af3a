// What stands round a page's body: the head, the navigation, and the links to its neighbours.

import type { Entry, Part } from "./contents.js";
import { escapeHtml } from "./html.js";
import type { Page } from "./markdown.js";

/** Every address is relative, so that the site works under any path. */
const pathToManual = (page: Page): string => "../".repeat(page.path.split("/").length - 1);

function navigation(page: Page, contents: Part[]): string {
  const sections = page.sections.map(({ anchor, titleHtml }) => `<li><a href="#${anchor}">${titleHtml}</a></li>`).join("");
  const item = ({ path, titleHtml }: Entry): string => {
    const href = pathToManual(page) + path;
    if (path !== page.path) return `<li><a href="${href}">${titleHtml}</a></li>`;
    return `<li><a href="${href}" aria-current="page">${titleHtml}</a>${sections && `<ul>${sections}</ul>`}</li>`;
  };
  const parts = contents.map(({ title, entries }) => `<p>${escapeHtml(title)}</p><ul>${entries.map(item).join("")}</ul>`);
  return `<nav aria-label="Contents">${parts.join("\n")}</nav>`;
}

function neighbours(page: Page, contents: Part[]): string {
  const order = contents.flatMap((part) => part.entries);
  // The index is not listed, and so comes before the first page.
  const place = order.findIndex((entry) => entry.path === page.path);
  const link = (rel: string, label: string, entry: Entry | undefined): string =>
    entry ? `<a rel="${rel}" href="${pathToManual(page)}${entry.path}">${label}: ${entry.titleHtml}</a>` : "";
  return link("prev", "Previous", order[place - 1]) + link("next", "Next", order[place + 1]);
}

export function wrapPage(page: Page, contents: Part[]): string {
  const manual = pathToManual(page);
  const site = `${manual}../`;
  // It stands twice, as a menu for narrow screens and a sidebar for wide ones, so that the page needs no script.
  const links = navigation(page, contents);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(page.title)}${page.title.includes("Alpaga") ? "" : " · Alpaga"}</title>
<link rel="icon" href="${site}icon.svg">
<link rel="stylesheet" href="${manual}manual.css">
${page.hasGames ? `<script type="module" src="${site}embed.js"></script>` : ""}
</head>
<body>
<header>
<a class="skip" href="#page-text">Skip to the text</a>
<a class="name" href="${manual}index.html">Alpaga manual</a>
<a href="${site}">Playground</a>
<details class="menu"><summary>Contents</summary>${links}</details>
</header>
<div class="sidebar">${links}</div>
<main id="page-text">
${page.bodyHtml}
</main>
<footer>${neighbours(page, contents)}</footer>
</body>
</html>
`;
}
