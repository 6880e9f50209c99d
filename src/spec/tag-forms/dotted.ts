import { groupBy } from '../../support/lists.js';
import { numbersFrom, THROUGH, type TagForm } from './form.js';

const NUMBER = String.raw`\d+(?:\.\d+)+`;
const ITEM = String.raw`(${NUMBER})(?:${THROUGH}(${NUMBER}|\d+))?`;
const LIST = new RegExp(
  String.raw`(?<!\p{L})(?:requirements?|reqs?|ACs?|criteri(?:on|a)|要件|需求)[\s*_.:：#-]*${ITEM}(?:(?:\s*\([^()]*\))?\s*(?:[,，、&/;]|,?\s*and)\s*${ITEM})*`,
  'giu',
);

const split = (dotted: string): [string, number] => [dotted.replace(/\.?\d+$/, ''), Number(/\d+$/.exec(dotted)?.[0])];

/** "Validates: Requirements 1.2, 1.4-1.6", as Kiro writes it. */
export const dottedForm: TagForm = (criteria) => {
  const byNumber = groupBy(criteria, ({ requirement, number }) => {
    const group = /(?:^|\/)(?:R|US|F|REQ-?)0*([\d.]+)$/i.exec(requirement.id)?.[1];
    return `${group} ${number}`;
  });
  return (text) =>
    [...text.matchAll(LIST)].flatMap(({ 0: list, index: start }) => {
      const items = [...list.replace(/\([^()]*\)/g, '').matchAll(new RegExp(ITEM, 'g'))];
      const keys = items.flatMap(([, from = '', to = from]) => {
        const [group, first] = split(from);
        const [lastGroup, last] = split(to);
        if (lastGroup && lastGroup !== group) return [`${group} ${first}`, `${lastGroup} ${last}`];
        return numbersFrom(first, last).map((number) => `${group} ${number}`);
      });
      const found = keys.flatMap((key) => (byNumber.has(key) ? [byNumber.get(key) ?? []] : []));
      return found.map((options) => ({ start, end: start + list.length, options }));
    });
};
