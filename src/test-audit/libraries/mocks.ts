import type { Library, Machine } from '../interpret/machine.js';
import { chainOf, keyOf, NOTHING, unknown, type Value } from '../values.js';

const isMock = (value: Value): boolean => {
  const [owner, maker] = chainOf(value);
  return /^(vi|jest)$/.test(owner?.name ?? '') && maker?.name === 'fn' && maker.args !== undefined;
};

const callKey = (mock: Value, args?: Value[]): string => `${keyOf(mock)}(${args?.map(keyOf).join() ?? '…'})`;

/** Whether the test itself has called a mock, with `args` if they are given. */
export const testCalled = (machine: Machine, mock: Value, args?: Value[]): boolean =>
  machine.ownMockCalls.has(callKey(mock, args));

/** Mocks of Vitest and Jest, where the test calls them itself and so leaves the app out. */
export const mocksLibrary: Library = (machine, { callee, args }) => {
  if (/^(mock(Clear|Reset|Restore)|(clear|reset|restore)AllMocks)$/.test(callee.name) && !callee.args)
    machine.ownMockCalls.clear();
  const isCertain = machine.uncertainty === 0 && machine.guards.length === 0 && machine.frame.via.length === 0;
  if (!callee.args || !isMock(callee) || !isCertain) return undefined;
  machine.ownMockCalls.add(callKey(callee)).add(callKey(callee, args));
  machine.advance();
  const [answer = NOTHING] = callee.args;
  const isOnlyAnswer = chainOf(callee).length === 3;
  if (isOnlyAnswer && callee.name === 'mockReturnValue') return answer;
  if (isOnlyAnswer && callee.name === 'mockResolvedValue') return { kind: 'promise', result: answer };
  return unknown(callee.name, { args });
};
