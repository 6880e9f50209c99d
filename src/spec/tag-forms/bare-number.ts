import { groupBy } from '../../support/lists.js';
import { numbersIn, THROUGH, type TagForm } from './form.js';

const LABEL = String.raw`(?:ACs?|acs?|AS|[Aa]cceptance [Cc]riteri(?:on|a)|[Aa]cceptance [Ss]cenarios?|([Ss]cenarios?|[Cc]riteri(?:on|a)))`;
const NUMBER = String.raw`\d+(?!\d|\.\d|\p{Ll})`;
const NEXT = String.raw`(?:\s*(?:[,&/+]|and)\s*|${THROUGH})(?:#|A[CS]-?)?${NUMBER}(?! \p{Ll}{4})`;
const TAG = new RegExp(
  String.raw`(?:(?<![\p{L}])|(?<=\p{Ll})(?=AC))${LABEL}[\s_:#-]{0,3}(${NUMBER}(?:${NEXT})*)`,
  'gu',
);

/** A number within a requirement that is named elsewhere: "AC3", "AC2,3", "AS-4", "Scenario 1". */
export const bareNumberForm: TagForm = (criteria) => {
  const byNumber = groupBy(criteria, ({ number }) => number);
  return (text) =>
    [...text.matchAll(TAG)].flatMap(({ 0: written, 1: commonWord, 2: list = '', index: start }) =>
      numbersIn(list).map((number) => ({
        start,
        end: start + written.length,
        options: byNumber.get(number) ?? [],
        lacksRequirement: true,
        isWeak: commonWord !== undefined,
      })),
    );
};
