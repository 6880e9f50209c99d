import { model, ruleCases } from '../snippets.js';

ruleCases('generic-view-model-id', [
  [model('var vmId: ViewModelId = .init()')],
  [model('var vmId: ViewModelId = .init(type: Self.self)')],
]);
