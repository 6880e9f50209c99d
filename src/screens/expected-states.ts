import { Finding } from '../../schemas/finding.js';
import type { Sign } from './checks/check.js';
import type { Screen } from './classify.js';
import { fold } from './wording.js';

const ASKS_FOR: Partial<Record<Sign['state'], RegExp>> = {
  empty:
    /\bempty[ -](state|list|message|screen|view|page|placeholder)|\b(is|are|be|becomes?|starts?|remains?) empty|\b(when|if|with|while) (there (are|is) )?(no|nothing|zero)\b|\bnothing (match|is found|to show)|\bno (results?|matches|matching)\b|\bmatch(es|ing)? (nothing|no )|keine (ergebnisse|treffer)|\bleer|aucun|\bvide\b|sin resultados|vaci[ao]|暂无|为空|空状态|无结果|ありません/,
  error:
    /\berrors?\b|\b(fails?|failed|failure|invalid|offline|unreachable|404|not found|denied|rejected|incorrect|wrong password|validat\w+|refus\w+|unavailable|expired)\b|fehler|erreur|错误|失败|エラー/,
  loading:
    /\b(spinner|skeleton|progress (bar|indicator)|loading (state|indicator|screen|message)|while (\w+ ){0,4}(load(s|ing)?|sav(es|ing)|fetch\w*))\b|\b(shows?|displays?) \W?loading|加载中|chargement|cargando/,
  placeholder: /\b(lorem ipsum|filler|dummy text|coming soon)\b/,
  broken: /\b(broken|missing) image|\bunstyled\b/,
  blank: /\b(screen|page|window|canvas) (is|goes|turns|stays) (blank|black)|\bblank (screen|page|canvas)\b/,
};
const NEGATION =
  /\b(never|not|without|instead of|rather than|no longer|hides?|replaces?|removes?|clears?|dismiss(es)?|recovers? from)\b|n't\b/;
const GOES_AWAY =
  /^[^,;.]{0,25}\b(disappears?|goes away|is (hidden|gone|removed|replaced|dismissed|cleared|not|never))/;

/** Whether a criterion asks for the state that a picture shows, so that the picture proves it. */
export function asksFor(criterion: string, { state, quote, rule }: Sign): boolean {
  const text = fold(criterion);
  const affirms = (start: number, length: number): boolean => {
    const clause =
      text
        .slice(0, start)
        .split(/[,;.]|\b(?:then|and|but)\b/)
        .at(-1) ?? '';
    const isCondition = /^\s*(when|if|given)\b/.test(clause) || /^(when|if|with|while)\b/.test(text.slice(start));
    return (
      (isCondition || (!NEGATION.test(clause) && !/\bno\s*\W?$/.test(clause))) &&
      !GOES_AWAY.test(text.slice(start + length))
    );
  };
  const seen = fold(quote ?? '').replace(/[.!…]+$/, '');
  if (seen.length > 3 && text.includes(seen)) return affirms(text.indexOf(seen), seen.length);
  const cue = rule === 'permission-dialog' ? /\b(permission|consent|authori[sz]ation)\b/ : ASKS_FOR[state];
  // A crash page is never the error message that a criterion has in mind.
  if (
    state === 'error' &&
    /err_|can.?t be reached|runtime error|typeerror|cannot (get|read)|failed to (compile|resolve)/.test(seen)
  )
    return false;
  return [...text.matchAll(new RegExp(cue ?? /$^/, 'g'))].some(
    (match) => match[0] && affirms(match.index, match[0].length),
  );
}

/** What a picture holds against a claim, as words that follow its file name. A recorded verdict outranks the measured state. */
export function objectionTo(claim: string, { state, sign, innerSign, attested }: Screen): string | undefined {
  if (attested)
    return attested.verdict === 'pass' ? undefined : `was judged ${attested.verdict}: "${attested.observed}"`;
  const shown = state === 'desktop' ? innerSign : sign;
  return shown && !shown.isCircumstantial && !asksFor(claim, shown) ? `shows ${shown.shows}` : undefined;
}

/** Why somebody should look at a picture, as words that follow its file name; nothing if one of the claims explains it. */
export function questionAbout(claims: string[], { needsLook, isUnread, sign, doubt }: Screen): string | undefined {
  const suspected = sign ?? doubt;
  if (isUnread) return 'has text that cannot be read';
  if (!needsLook || !suspected || claims.some((claim) => asksFor(claim, suspected))) return undefined;
  return `${sign ? 'seems to be' : 'may be'} ${suspected.state === 'error' ? 'an error' : suspected.state}: it shows ${suspected.shows}`;
}

export const lookFix = (file: string): string =>
  `Look at it: audit-screenshots ${JSON.stringify({ view: file })}. Then record-verdict.`;

export const flawsOf = ({ file, reading }: Screen): Finding[] =>
  (reading?.flaws ?? []).map((flaw) => ({ ...flaw, severity: 'note', file }));
