import { clip } from '../../support/words.js';
import { elementOf, namesTrouble, wordsOf } from '../meaning.js';
import type { Test } from '../model.js';
import { chainOf, everyPart, typeOf, type Value } from '../values.js';
import { isSwiftTest } from './rule.js';

/** A value written out as code again, as near as the model allows. */
export function codeOf(value: Value, isSwift: boolean): string {
  const inner = (part: Value): string => codeOf(part, isSwift);
  if (value.kind === 'constant')
    return typeof value.value === 'string' && !isSwift
      ? `'${value.value.replace(/['\\]/g, '\\$&')}'`
      : (JSON.stringify(value.value) ?? 'undefined');
  if (value.label) return value.label;
  if (value.kind === 'regex') return `/${value.source}/`;
  if (value.kind === 'object' && !value.type)
    return `{ ${[...value.fields].map(([name, field]) => `${name}: ${inner(field)}`).join(', ')} }`;
  if (value.kind !== 'term') return '…';
  const args = value.args?.map(inner).join(', ');
  if (value.name === 'subscript' && value.base) return `${inner(value.base)}[${args}]`;
  return `${value.base ? `${inner(value.base)}.` : ''}${value.name}${args === undefined ? '' : `(${args})`}`;
}

/** The element in a claim or condition that stands for success. */
function elementIn(value: Value | undefined): Value | undefined {
  const readings = value
    ? everyPart(value).filter((part) => part.kind === 'term' && typeOf(part) !== 'locator' && elementOf(part))
    : [];
  const reading =
    readings.find((part) => !namesTrouble(wordsOf(part))) ??
    (value && typeOf(value) === 'locator' ? value : readings[0]);
  return chainOf(reading).findLast(({ type }) => type === 'locator');
}

/** An assertion that can fail, about the same thing, in the test's own framework. */
export function realAssertion(test: Test, about?: Value, want: 'content' | 'presence' = 'content'): string {
  const isSwift = isSwiftTest(test);
  const { text } = test.at.module;
  const element = elementIn(about);
  const data = about && everyPart(about).find((part) => part.kind === 'term' && part.label && !part.type);
  const subject = clip(element ? codeOf(element, isSwift) : (data?.label ?? 'result'), 90);
  if (isSwift && element)
    return want === 'presence'
      ? `XCTAssertTrue(${subject}.waitForExistence(timeout: 5))`
      : `XCTAssertEqual(${subject}.label, "<expected text>")`;
  if (isSwift)
    return /import Testing/.test(text) ? `#expect(${subject} == <expected>)` : `XCTAssertEqual(${subject}, <expected>)`;
  if (/\bcy\./.test(text))
    return `${element ? subject : "cy.get('<selector>')"}.should('have.text', '<expected text>')`;
  if (element || /playwright/.test(text))
    return `await expect(${element ? subject : '<locator>'}).${want === 'presence' ? 'toBeVisible()' : "toHaveText('<expected text>')"}`;
  return /node:assert/.test(text)
    ? `assert.deepEqual(${subject}, <expected>)`
    : `expect(${subject}).toEqual(<expected>)`;
}
