import { ruleCases, swift, ts } from '../snippets.js';

ruleCases('not-implemented', [
  [
    ts("export function pay() { throw new Error('Not implemented'); }"),
    swift('func export() { fatalError("not yet implemented") }'),
  ],
  [
    ts("class BaseStore { load() { throw new Error('Not implemented'); } }"),
    swift('class V { required init?(coder: NSCoder) { fatalError("init(coder:) has not been implemented") } }'),
  ],
]);
