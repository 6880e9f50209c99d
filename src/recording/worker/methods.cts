// What Playwright's calls to the browser mean.
import type { Params } from './seams.cjs';

export const INTERACTION =
  /^(click|dblclick|tap|fill|type|press|check|uncheck|selectOption|setInputFiles|dispatchEvent|dragAndDrop|drop|hover|focus|blur|keyboard\w+|mouse\w+|touchscreenTap)$/;
export const NAVIGATION = /^(goto|reload|goBack|goForward)$/;
export const TYPING = /^(fill|type|keyboardType|keyboardInsertText)$/;
export const RUNS_SCRIPT = /^(evaluateExpression(Handle)?|evalOnSelector(All)?|addInitScript|addScriptTag|setContent)$/;
export const ALTERS_SCREEN = /^(close|setViewportSize|emulateMedia|addStyleTag|clock\w+|\w*[rR]eset\w+)$/;

const WRITES_TO_PAGE =
  /\.(inner(HTML|Text)|outerHTML|textContent|className|hidden|disabled|checked|open|value|title)\s*\+?=[^=]|\.(dataset|style)(\.\w+|\[[^\]]*\])\s*=[^=]|\.classList\.(add|remove|toggle|replace)\(|\.((set|remove|toggle)Attribute|setProperty|insertAdjacent\w+|append(Child)?|prepend|remove(Child)?|replace(With|Child(ren)?)|insertBefore|focus|showModal|(push|replace)State)\(|document\.write/;
/** Such a script stands in for a gesture that Playwright lacks, such as moving a slider, and the app must still answer it. */
const ACTS_AS_USER = /\.(dispatchEvent|click|requestSubmit)\(/;
/** Longer scripts are libraries, such as an accessibility checker. */
const LONGEST_OWN_SCRIPT = 20_000;

export function writesToPage(method: string, { expression, source, content }: Params): boolean {
  if (method === 'setContent') return true;
  const code = String(expression ?? source ?? content ?? '');
  return code.length < LONGEST_OWN_SCRIPT && WRITES_TO_PAGE.test(code) && !ACTS_AS_USER.test(code);
}

/** An address without the parts that may hold a secret. */
export const bareAddress = (url: string): string => url.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');

export function targetOf({ selector, source, target, key, url }: Params): string | undefined {
  if (typeof url === 'string') return bareAddress(url);
  const parts = [selector ?? source, target, key].filter((part) => typeof part === 'string');
  return parts.join(' ').slice(0, 300) || undefined;
}

const CREDENTIAL_HEADER = /authorization|cookie|token|key|secret/i;

interface NamedValue {
  name: string;
  value: string;
}

const listIn = (value: unknown): NamedValue[] => (Array.isArray(value) ? value : []);

/** The cookies and credential headers that a call carries. */
export function credentialsIn(params: Params): string[] {
  const state = (params.storageState ?? {}) as Params;
  const headers = [...listIn(params.headers), ...listIn(params.extraHTTPHeaders)];
  const credentials = headers.filter(({ name }) => CREDENTIAL_HEADER.test(name));
  return [...listIn(params.cookies), ...listIn(state.cookies), ...credentials].map(({ value }) =>
    String(value).replace(/^(Bearer|Basic|Token) /i, ''),
  );
}
