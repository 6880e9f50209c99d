import { bound, ruleCases } from '../snippets.js';

ruleCases('derived-state', [
  [bound('if !viewModel.items.isEmpty { Text(viewModel.a) }')],
  [bound('if viewModel.hasItems { Text(viewModel.a) }')],
]);
