import { body, ruleCases } from '../snippets.js';

ruleCases('missing-identifier', [
  [body('VStack { Button("Save") {}.padding() }.accessibilityIdentifier("stack")')],
  [
    body(
      'Button("Save") {}\n.padding()\n#if os(iOS)\n.accessibilityIdentifier("save")\n#endif\n.alert("a", isPresented: $b) { Button("OK") {} }',
    ),
  ],
]);
