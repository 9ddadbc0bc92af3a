// Text and addresses, from Markdown to HTML.

export const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The address of a page's HTML, given that of its Markdown. Other addresses stay as they are. */
export const publishedAddress = (address: string): string => address.replace(/^([^:#]*)\.md(?=#|$)/, "$1.html");
