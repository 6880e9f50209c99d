import { ruleCases, swift, ts } from '../snippets.js';

ruleCases('test-bypass', [
  [
    ts("if (process.env.NODE_ENV === 'test') skip();"),
    swift('func go() { if ProcessInfo.processInfo.arguments.contains("-uitesting") { skip() } }'),
  ],
  [
    ts("if (process.env.NODE_ENV === 'production') go();"),
    swift('func go() {\n#if DEBUG\nif CommandLine.arguments.contains("-uitesting") { skip() }\n#endif\n}'),
  ],
]);
