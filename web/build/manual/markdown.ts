// One page of Markdown as the body of an HTML page, with the anchors that GitHub gives its headings.

import GithubSlugger from "github-slugger";
import { Marked, Renderer, TextRenderer } from "marked";
import { isLive, renderBlock } from "./examples.js";
import { escapeHtml, publishedAddress } from "./html.js";

/** Inline code of up to this many characters stays on one line. Half a phone's width holds about as many. */
const LONGEST_UNBROKEN_CODE = 22;

export interface Section {
  anchor: string;
  titleHtml: string;
}

export interface Page {
  /** From the manual's folder. */
  path: string;
  title: string;
  bodyHtml: string;
  /** Its second-level headings. */
  sections: Section[];
  hasGames: boolean;
}

export function renderPage(source: string, markdown: string): Page {
  const page: Page = { path: publishedAddress(source), title: "", bodyHtml: "", sections: [], hasGames: false };
  const slugger = new GithubSlugger();
  const marked = new Marked({
    walkTokens(token): void {
      if (token.type === "link") token.href = publishedAddress(token.href as string);
    },
    renderer: {
      heading({ tokens, depth }): string {
        const text = this.parser.parseInline(tokens, new TextRenderer());
        const [anchor, titleHtml] = [slugger.slug(text), this.parser.parseInline(tokens)];
        if (depth === 1) page.title = text;
        if (depth === 2) page.sections.push({ anchor, titleHtml });
        return `<h${depth} id="${anchor}"><a href="#${anchor}">${titleHtml}</a></h${depth}>\n`;
      },
      code({ lang = "", text }): string {
        page.hasGames ||= isLive(lang);
        return renderBlock(lang, text);
      },
      codespan({ text }): string {
        return `<code${text.length <= LONGEST_UNBROKEN_CODE ? ' class="short"' : ""}>${escapeHtml(text)}</code>`;
      },
      // A wide table scrolls by itself, by keyboard too.
      table(token): string {
        return `<div class="table" tabindex="0">${Renderer.prototype.table.call(this, token)}</div>\n`;
      },
    },
  });
  page.bodyHtml = marked.parse(markdown, { async: false });
  return page;
}
