import { bound, ruleCases } from '../snippets.js';

ruleCases('mismatched-filename', [[bound('EmptyView()', '', 'TasksView')], [bound('EmptyView()')]]);
