export interface Flaw {
  rule: 'low-contrast' | 'clipped-text' | 'overlapping-text';
  message: string;
}

/**
 * Design faults that the page's own styles and boxes make certain, the first of each kind.
 * Runs inside the page, so it may use nothing from outside itself.
 */
export function readFlaws(): Flaw[] {
  const MOST_TEXTS = 400;
  /** WCAG's floor for large text; below it no text passes. */
  const LEAST_CONTRAST = 3;
  /** The share of a line's height that must be hidden, or shared with another line. */
  const CUT = 0.3;
  const SHARED = 0.6;
  const texts: { owner: Element; rect: DOMRect; name: string }[] = [];

  const ancestorsOf = (element: Element | null): Element[] =>
    element ? [element, ...ancestorsOf(element.parentElement)] : [];
  const channelsOf = (colour: string): number[] | undefined =>
    colour.startsWith('rgb') ? colour.match(/[\d.]+/g)?.map(Number) : undefined;

  function luminanceOf(channels: number[]): number {
    const [red = 0, green = 0, blue = 0] = channels.map((part) =>
      part <= 10 ? part / 3294.6 : ((part / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  }

  /** Undefined where a picture, a shadow or anything translucent takes part. */
  function contrastOf(owner: Element, rect: DOMRect): number | undefined {
    const style = getComputedStyle(owner);
    const ink = channelsOf(style.color);
    const isDimmed = ancestorsOf(owner).some((element) => getComputedStyle(element).opacity !== '1');
    if (ink?.length !== 3 || isDimmed || style.textShadow !== 'none') return undefined;
    if (owner.closest(':disabled, [aria-disabled=true], [aria-hidden=true], .disabled, svg')) return undefined;
    let paper = getComputedStyle(document.documentElement).colorScheme.includes('dark') ? undefined : [255, 255, 255];
    const beneath = document.elementsFromPoint(rect.x + rect.width / 2, rect.y + rect.height / 2);
    for (const element of [...beneath.slice(0, -1), document.body, document.documentElement]) {
      const { backgroundColor, backgroundImage } = getComputedStyle(element);
      const hasLayer = ['::before', '::after'].some((part) => getComputedStyle(element, part).position === 'absolute');
      if (backgroundImage !== 'none' || hasLayer || element.matches('img, video, canvas, svg *')) return undefined;
      const fill = channelsOf(backgroundColor);
      if (fill?.[3] === 0) continue;
      paper = fill?.length === 3 ? fill : undefined;
      break;
    }
    if (!paper) return undefined;
    const shades = [luminanceOf(ink) + 0.05, luminanceOf(paper) + 0.05];
    return Math.max(...shades) / Math.min(...shades);
  }

  /** Cut through its letters by a box that neither scrolls nor fades. */
  function isCut(owner: Element, rect: DOMRect): boolean {
    const clipper = ancestorsOf(owner).find((element) => getComputedStyle(element).overflowY !== 'visible');
    if (!clipper || clipper.matches('html, body')) return false;
    const { overflowY, maskImage } = getComputedStyle(clipper);
    const hidden = rect.bottom - clipper.getBoundingClientRect().bottom;
    const isStill = clipper.getAnimations({ subtree: true }).length === 0;
    return /hidden|clip/.test(overflowY) && maskImage === 'none' && isStill && hidden > rect.height * CUT;
  }

  function overlap(one: DOMRect, other: DOMRect): boolean {
    const across = Math.min(one.right, other.right) - Math.max(one.left, other.left);
    const down = Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top);
    return down > Math.max(one.height, other.height) * SHARED && across > one.height * 2;
  }

  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  for (let node; texts.length < MOST_TEXTS && (node = walker.nextNode());) {
    const [owner, words] = [node.parentElement, node.textContent?.trim().replace(/\s+/g, ' ') ?? ''];
    if (!owner || words.length < 4) continue;
    range.selectNodeContents(node);
    const rect = range.getClientRects()[0];
    if (!rect || rect.top > innerHeight || rect.bottom < 0 || !owner.checkVisibility({ checkOpacity: true })) continue;
    const pile = document.elementsFromPoint(rect.x + Math.min(rect.width / 2, 20), rect.y + rect.height / 4);
    const covers = (above: Element): boolean => channelsOf(getComputedStyle(above).backgroundColor)?.[3] !== 0;
    if (pile.includes(owner) && !pile.slice(0, pile.indexOf(owner)).some(covers))
      texts.push({ owner, rect, name: `"${words.slice(0, 40)}"` });
  }

  const flaws = new Map<Flaw['rule'], string>();
  const layerOf = (owner: Element): Element | undefined =>
    ancestorsOf(owner).find((element) => channelsOf(getComputedStyle(element).backgroundColor)?.[3] !== 0);
  for (const { owner, rect, name } of texts.reverse()) {
    const ratio = contrastOf(owner, rect);
    if (ratio && ratio < LEAST_CONTRAST)
      flaws.set('low-contrast', `${name} has contrast ${ratio.toFixed(1)}:1; text needs 4.5:1.`);
    if (isCut(owner, rect)) flaws.set('clipped-text', `${name} is cut off by its box.`);
    const other = texts.find((text) => text.name !== name && overlap(rect, text.rect));
    if (other && layerOf(other.owner) === layerOf(owner))
      flaws.set('overlapping-text', `${name} and ${other.name} are drawn over each other.`);
  }
  return [...flaws].map(([rule, message]) => ({ rule, message }));
}
