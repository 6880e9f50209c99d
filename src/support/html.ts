const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);

/** Markup that is already safe. */
export class Html {
  constructor(readonly markup: string) {}
}

type Part = Html | string | number | false | undefined | Part[];

const render = (part: Part): string =>
  part instanceof Html
    ? part.markup
    : Array.isArray(part)
      ? part.map(render).join('')
      : part === false || part === undefined
        ? ''
        : escapeHtml(String(part));

const TEXT_BETWEEN_TAGS = /<(script|style)\b[^]*?<\/\1>|>([^<]+)/g;

function unescapeHtml(markup: string): string {
  const characterOf = (entity: string): string =>
    Object.keys(ENTITIES).find((key) => ENTITIES[key] === entity) ?? entity;
  return markup.replace(/&#?\w+;/g, characterOf);
}

/** Rewrites the text of a page, and leaves its tags, scripts and styles alone. */
export const withText = ({ markup }: Html, rewrite: (text: string) => string): string =>
  markup.replace(TEXT_BETWEEN_TAGS, (whole, _, text?: string) =>
    text ? `>${escapeHtml(rewrite(unescapeHtml(text)))}` : whole,
  );

/** A template in which every interpolated string is text, never markup. */
export const html = (strings: TemplateStringsArray, ...parts: Part[]): Html =>
  new Html(strings.reduce((markup, literal, index) => markup + render(parts[index - 1]) + literal));
