import { ruleCases, swift, ts } from '../snippets.js';

ruleCases('fake-service', [
  [
    ts('export const api = new MockApi();'),
    ts('async function pay() {\n// Simulate the payment API\nawait wait(9); }'),
    swift('let service = SimulatedTranscriber()'),
  ],
  [
    swift('#if DEBUG\nlet service = SimulatedTranscriber()\n#endif\n#Preview { V(store: MockStore()) }'),
    { ...ts('export {};'), 'src/a.test.ts': 'new MockApi();' },
  ],
]);
