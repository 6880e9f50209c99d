import { model, ruleCases } from '../snippets.js';

ruleCases('untested-view-model', [
  [model('')],
  [
    {
      ...model('let cards: [CardViewModel]\n}\n@ViewModel struct CardViewModel {'),
      'Tests/BoardTests.swift': 'import Testing\nlet a = BoardViewModel.self',
    },
  ],
]);
