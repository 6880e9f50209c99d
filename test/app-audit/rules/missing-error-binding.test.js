import { bound, ruleCases } from '../snippets.js';

ruleCases('missing-error-binding', [
  [bound('Button(action: submit) { Text(viewModel.a) }', 'func submit() async throws { try await go() }')],
  [
    bound(
      'Button(error: $error, action: submit) { Text(viewModel.a) }',
      'func submit() async throws { try await go() }',
    ),
    bound('Button(action: cancel) { Text(viewModel.a) }', 'func cancel() { close() }'),
  ],
]);
