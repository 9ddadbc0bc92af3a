// Fenced blocks as HTML. A whole game is followed by an <alpaga-game> that solves it.

import { escapeHtml } from "./html.js";

/** A DRN file or a PRISM model may lack its question, so only these languages are live. */
const LIVE_LANGUAGES = ["gim", "gii", "pg", "pomdp"];

const COMMENTS: Record<string, RegExp | undefined> = { gim: /\/\/.*/g, prism: /\/\/.*/g, gii: /(?<!&)#.*/g };

function highlight(language: string, text: string): string {
  const html = escapeHtml(text);
  if (language === "console") return html.replace(/^\$ .*/gm, "<b>$&</b>");
  const comment = COMMENTS[language];
  return comment ? html.replace(comment, '<span class="comment">$&</span>') : html;
}

/** The element waits until it is near the viewport before it loads the solver. */
const liveGame = (text: string): string => `<alpaga-game view="why">${escapeHtml(text)}</alpaga-game>\n`;

export const isLive = (language: string): boolean => LIVE_LANGUAGES.includes(language);

export function renderBlock(language: string, text: string): string {
  const listing = `<pre tabindex="0"><code>${highlight(language, text)}</code></pre>\n`;
  return isLive(language) ? listing + liveGame(text) : listing;
}
