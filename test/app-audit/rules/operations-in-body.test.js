import { bound, ruleCases } from '../snippets.js';

ruleCases('operations-in-body', [
  [bound('let operations = viewModel.operations')],
  [bound('EmptyView()', 'init(viewModel: TaskListViewModel) { self.operations = viewModel.operations }')],
]);
