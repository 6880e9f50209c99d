import { ruleCases, swift, ts } from '../snippets.js';

ruleCases('empty-function', [
  [
    ts('export async function searchNotes(query: string) { return []; }'),
    ts('export const canPay = () => {\n// TODO\nreturn true; };'),
    swift('func transcript() -> String { "" }'),
    swift('class S { func load() -> Note? { return nil } }'),
  ],
  [
    ts('export const noop = () => {}; export const defaults = () => ({}); export function isBeta() { return false; }'),
    swift(
      'protocol P {}\nextension P { func items() -> [Int] { [] } }\nstruct StubStore { func load() -> [Int] { [] } }',
    ),
  ],
]);
