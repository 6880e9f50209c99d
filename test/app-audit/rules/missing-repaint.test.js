import { bound, ruleCases } from '../snippets.js';

ruleCases('missing-repaint', [
  [bound('EmptyView()', 'func submit() { operations.submit() }')],
  [bound('EmptyView()', 'func submit() { operations.submit()\ntoggleRepaint() }')],
]);
