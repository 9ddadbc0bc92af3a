// The manual's navigation. It is read from index.md, so that the order of the pages is written once.

import { marked } from "marked";
import { publishedAddress } from "./html.js";

export interface Entry {
  /** From the manual's folder. */
  path: string;
  titleHtml: string;
}

export interface Part {
  title: string;
  entries: Entry[];
}

/** Each second-level heading starts a part, and the links under it are its pages. */
export function readContents(index: string): Part[] {
  const parts: Part[] = [];
  void marked.walkTokens(marked.lexer(index), (token) => {
    if (token.type === "heading" && token.depth === 2) parts.push({ title: token.text as string, entries: [] });
    if (token.type !== "link") return;
    const titleHtml = marked.parseInline(token.text as string, { async: false });
    parts.at(-1)?.entries.push({ path: publishedAddress(token.href as string), titleHtml });
  });
  return parts;
}
