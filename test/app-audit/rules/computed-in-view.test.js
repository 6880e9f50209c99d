import { body, bound, ruleCases } from '../snippets.js';

ruleCases('computed-in-view', [
  [bound('Text("\\(viewModel.first) \\(viewModel.last)")')],
  [bound('Text(viewModel.fullName)'), body('Text("\\(viewModel.first) x")')],
]);
