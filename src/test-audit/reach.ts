import { flatten, type Assertion, type Test } from './model.js';
import { pathsOf } from './paths.js';
import { chainOf, everyPart, stringOf } from './values.js';

const TEXT_IN_SELECTOR = /text[=(]|:contains|label\s*(==|contains|beginswith)/i;

/** Finding an element by what it says checks its content too. A control's own caption does not count. */
function isFoundByText({ subject, claim }: Assertion): boolean {
  const chain = chainOf(subject ?? claim);
  return chain.some((link, index) => {
    const strings = (link.args ?? []).flatMap(everyPart).flatMap((part) => stringOf(part) ?? []);
    const [first] = link.args ?? [];
    if (/^((get|find|query)(All)?By(Text|DisplayValue)|contains|matching|containing)$/.test(link.name)) return true;
    if (link.name === 'subscript')
      return (
        /^(staticTexts|cells|links|menuItems|navigationBars|webViews)$/.test(chain[index - 1]?.name ?? '') &&
        (first?.kind !== 'constant' ||
          (/^[^a-z]|\s/.test(String(first.value)) && !/^\w+([._]\w+)+$/.test(String(first.value))))
      );
    if (link.name === 'getByRole')
      return (
        link.args?.length === 2 &&
        !/button|dialog|textbox|searchbox|list$|region|table|tab$/.test(stringOf(first) ?? '')
      );
    return (
      link.args?.some((part) => part.kind === 'object' && part.fields.has('hasText')) ||
      strings.some((text) => TEXT_IN_SELECTOR.test(text))
    );
  });
}

export const isExistenceOnly = (assertion: Assertion): boolean =>
  assertion.depth === 'existence' && !isFoundByText(assertion);

/** A test's sure assertions, in order, from its last action on; all of them if it ends on an action. */
export function finalAssertions(test: Test): Assertion[] {
  const { sure } = pathsOf(test);
  const events = flatten(test.events);
  const last = events.findLastIndex((event) => event.kind === 'assertion' && sure.has(event));
  const from = events.slice(0, Math.max(0, last)).findLastIndex(({ kind }) => kind === 'action');
  return events.slice(from + 1).filter((event): event is Assertion => event.kind === 'assertion' && sure.has(event));
}

/** Whether a test gets as far as checking a result, or stops at something being there. */
export function reachOf(test: Test): 'outcome' | 'existence' | 'nothing' {
  const sure = [...pathsOf(test).sure];
  if (sure.length === 0) return 'nothing';
  const stated = sure.filter(({ style }) => style !== 'wait');
  return (stated.length > 0 ? stated : sure).every(isExistenceOnly) ? 'existence' : 'outcome';
}
