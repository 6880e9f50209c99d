import { lineAt } from '../../support/words.js';
import { callsIn, findAll, lastName } from '../../syntax/walk.js';
import { boundViews, usesFosmvvm } from '../fosmvvm.js';
import { hitIn, isInSpan, sourceOf, type SourceRule } from '../rule.js';
import { isDebugOnly } from '../shipped.js';
import { viewsIn } from '../swiftui.js';

// The FOSMVVM rules about how a view calls its operations.

export const missingRepaint: SourceRule = {
  name: 'missing-repaint',
  severity: 'warning',
  about: 'An operation is called and toggleRepaint() is not.',
  checkModule: (module) =>
    boundViews(module).flatMap(({ declaration }) =>
      declaration.routines.flatMap((routine) => {
        const closures = findAll(routine.body, (node) => node.kind === 'function');
        return callsIn(routine.body)
          .filter(({ callee }) => callee.kind === 'member' && lastName(callee.object) === 'operations')
          .filter(
            (call) =>
              !/toggleRepaint\(|repaintToggle\.toggle\(/.test(
                sourceOf(
                  module,
                  (routine.returnType === 'some View' && closures.findLast((closure) => isInSpan(call, closure))) ||
                    routine,
                ),
              ),
          )
          .map((call) =>
            hitIn(
              module,
              call,
              'With no repaint after this, UI tests never see that the operation was called.',
              'Call toggleRepaint() after it.',
            ),
          );
      }),
    ),
};

export const missingErrorBinding: SourceRule = {
  name: 'missing-error-binding',
  severity: 'warning',
  about: 'A button starts throwing work with no error binding.',
  checkModule: (module) =>
    boundViews(module).flatMap(({ declaration }) => {
      const handles = (text: string): boolean => /\bcatch\b/.test(text);
      const risky = declaration.routines.filter(
        (routine) =>
          (routine.modifiers.includes('throws') || /\btry\??\s+await\b/.test(sourceOf(module, routine))) &&
          !handles(sourceOf(module, routine)) &&
          routine.returnType !== 'some View',
      );
      return viewsIn(module)
        .filter(
          ({ kind, call }) =>
            kind === 'Button' &&
            isInSpan(call, declaration) &&
            !call.args.some(({ label }) => label?.startsWith('error')),
        )
        .filter(({ call }) => {
          const action =
            call.args.find(({ label }) => label === 'action') ??
            call.args.find(({ value }) => value.kind === 'function');
          const text = action ? sourceOf(module, action.value) : '';
          return (
            !handles(text) && (/\btry\b/.test(text) || risky.some(({ name = '' }) => text.split(/\W+/).includes(name)))
          );
        })
        .map(({ call }) =>
          hitIn(
            module,
            call,
            'If this action throws, the user is told nothing.',
            'Button(error: $error, action: …), with .alert(error: $error, title:, dismissButtonLabel:).',
          ),
        );
    }),
};

export const operationsInBody: SourceRule = {
  name: 'operations-in-body',
  severity: 'warning',
  about: "A view reads its ViewModel's operations while rendering.",
  checkModule: (module) =>
    findAll(
      boundViews(module).flatMap(({ builders }) => builders.flatMap(({ body }) => body)),
      (node) => node.kind === 'member',
    )
      .filter(({ name, object }) => name === 'operations' && lastName(object) === 'viewModel')
      .map((node) =>
        hitIn(
          module,
          node,
          'Each render makes the operations anew, so a stub loses what it recorded.',
          'Store them in init: self.operations = viewModel.operations.',
        ),
      ),
};

export const testDataTransporter: SourceRule = {
  name: 'test-data-transporter',
  severity: 'warning',
  about: 'A view with operations has no testDataTransporter, or has it outside DEBUG.',
  checkModule(module) {
    const uses = [...(usesFosmvvm(module) ? module.text : '').matchAll(/^(?!\s*\/\/).*\.testDataTransporter\(/gm)].map(
      ({ index }) => ({ line: lineAt(module.text, index) }),
    );
    const lacking =
      uses.length > 0
        ? []
        : boundViews(module).filter(({ declaration }) => declaration.fields.some(({ name }) => name === 'operations'));
    return [
      ...lacking.map(({ declaration }) =>
        hitIn(
          module,
          declaration,
          `UI tests cannot see which operations ${declaration.name} called.`,
          'Under #if DEBUG, add .testDataTransporter(viewModelOps: operations, repaintToggle: $repaintToggle).',
        ),
      ),
      ...uses
        .filter(({ line }) => !isDebugOnly(module, line))
        .map((use) =>
          hitIn(module, use, 'This test hook is outside #if DEBUG.', 'Put it, and repaintToggle, under #if DEBUG.'),
        ),
    ];
  },
};
