import { bound, ruleCases } from '../snippets.js';

ruleCases('forced-localized-string', [
  [bound('Text(try! viewModel.title.localizedString)')],
  [bound('Text(viewModel.title)')],
]);
