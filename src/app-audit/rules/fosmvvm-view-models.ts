import { basename } from 'node:path';
import { lineAt } from '../../support/words.js';
import { isSwift } from '../../syntax/test-files.js';
import { allViewModels, boundViews, usesFosmvvm, viewModelsIn, withDescendants } from '../fosmvvm.js';
import { hitIn, sourceOf, type SourceRule } from '../rule.js';

// The FOSMVVM rules about ViewModels and their names.

export const mismatchedFilename: SourceRule = {
  name: 'mismatched-filename',
  severity: 'warning',
  about: "A view's file is not named after its ViewModel.",
  checkModule(module) {
    const expected = boundViews(module).flatMap(({ declaration, viewModelType = '' }) =>
      /.ViewModel$/.test(viewModelType)
        ? {
            declaration,
            file: `${viewModelType
              .split('.')
              .at(-1)
              ?.replace(/Model$/, '')}.swift`,
          }
        : [],
    );
    const [first] = expected;
    return first && !expected.some(({ file }) => file === basename(module.file))
      ? [
          hitIn(
            module,
            first.declaration,
            `This view cannot be found from its ViewModel's name.`,
            `Name the file ${first.file}.`,
          ),
        ]
      : [];
  },
};

export const genericViewModelId: SourceRule = {
  name: 'generic-view-model-id',
  severity: 'warning',
  about: 'A vmId is made with no type or id.',
  checkModule: (module) =>
    (usesFosmvvm(module) ? viewModelsIn(module) : []).flatMap(({ declaration }) =>
      [...sourceOf(module, declaration).matchAll(/^(?!\s*\/\/).*\bvmId\b[^=\n]*=\s*(ViewModelId|\.init)\(\)/gm)].map(
        ({ index }) =>
          hitIn(
            module,
            { line: lineAt(module.text, declaration.start + index) },
            'Each instance gets a random identity, so SwiftUI rebuilds its view instead of updating it.',
            '.init(id: id) if it has an id, else .init(type: Self.self)',
          ),
      ),
    ),
};

export const untestedViewModel: SourceRule = {
  name: 'untested-view-model',
  severity: 'warning',
  about: 'No test names a ViewModel, or one that holds it.',
  checkProject(workspace) {
    const all = allViewModels(workspace);
    const tests = all.length > 0 ? workspace.files.filter((file) => isSwift(file) && workspace.isTestCode(file)) : [];
    const named = new Set(
      tests.flatMap(
        (file) =>
          workspace
            .text(file)
            .replace(/\/\/.*/g, '')
            .match(/[\p{L}\p{N}_]+/gu) ?? [],
      ),
    );
    const tested = new Set(
      all
        .filter(({ declaration }) => named.has(declaration.name))
        .flatMap((viewModel) => withDescendants(viewModel, all)),
    );
    return all
      .filter((viewModel) => !tested.has(viewModel))
      .map(({ module, declaration }) =>
        hitIn(
          module,
          declaration,
          `No test covers ${declaration.name}.`,
          `scaffold {"kind":"viewmodel-tests","from":"${declaration.name}"}`,
        ),
      );
  },
};
