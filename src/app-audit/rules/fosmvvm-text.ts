import type { Expression, Module } from '../../syntax/syntax.js';
import { findAll } from '../../syntax/walk.js';
import { boundViews, usesFosmvvm } from '../fosmvvm.js';
import { hitIn, isInSpan, sourceOf, type SourceRule } from '../rule.js';
import { isForDevelopers } from '../shipped.js';
import { viewsIn } from '../swiftui.js';

// The FOSMVVM rules about what a view shows.

/** What each Text, label and title of a bound view is given to show. */
function shownIn(module: Module): Expression[] {
  const views = boundViews(module);
  return (views.length > 0 ? viewsIn(module) : [])
    .filter(
      ({ call }) => views.some(({ declaration }) => isInSpan(call, declaration)) && !isForDevelopers(module, call),
    )
    .flatMap(({ kind, call, modifiers }) => [
      ...(/^(Text|Label|Button|Toggle|TextField|SecureField|Section|Picker|NavigationLink)$/.test(kind) ? [call] : []),
      ...modifiers.filter(({ callee }) => callee.kind === 'member' && callee.name === 'navigationTitle'),
    ])
    .flatMap(({ args: [first] }) =>
      first && (!first.label || first.label === 'verbatim') && first.value.kind !== 'function' ? first.value : [],
    );
}

const readsViewModel = (module: Module, value: Expression): boolean => /\bviewModel\./.test(sourceOf(module, value));

export const computedInView: SourceRule = {
  name: 'computed-in-view',
  severity: 'warning',
  about: 'A view joins or formats data that its ViewModel should shape.',
  checkModule: (module) =>
    shownIn(module)
      .filter(
        (value) =>
          readsViewModel(module, value) &&
          (value.kind === 'template' || (value.kind === 'binary' && value.operator !== '??') || value.kind === 'call'),
      )
      .map((value) =>
        hitIn(
          module,
          value,
          'The view builds this text itself, so it is neither localized nor tested with the ViewModel.',
          'Give the ViewModel a @LocalizedSubs or @LocalizedCompoundString property, and show that.',
        ),
      ),
};

export const derivedState: SourceRule = {
  name: 'derived-state',
  severity: 'warning',
  about: 'A view works out display state that its ViewModel should hold.',
  checkModule: (module) =>
    findAll(
      boundViews(module).flatMap(({ builders }) => builders.flatMap(({ body }) => body)),
      (node) => node.kind === 'if',
    )
      .filter(({ test }) => /\bviewModel\.[\w.]+\.(isEmpty|count)\b/.test(sourceOf(module, test)))
      .map(({ test }) =>
        hitIn(
          module,
          test,
          'The view decides what to show by inspecting data.',
          'Give the ViewModel a stored flag, such as hasItems, and test that.',
        ),
      ),
};

export const hardcodedText: SourceRule = {
  name: 'hardcoded-text',
  severity: 'warning',
  about: 'A view shows a string literal.',
  checkModule: (module) =>
    shownIn(module)
      .filter((value) => value.kind === 'literal' && /\p{L}{2}/u.test(String(value.value)))
      .map((value) =>
        hitIn(
          module,
          value,
          `${sourceOf(module, value)} cannot be localized.`,
          'Add a @LocalizedString property to the ViewModel, and show that.',
        ),
      ),
};

export const forcedLocalizedString: SourceRule = {
  name: 'forced-localized-string',
  severity: 'warning',
  about: 'A view force-unwraps localizedString.',
  checkModule: (module) =>
    findAll(
      usesFosmvvm(module) && module.text.includes('import SwiftUI') ? module.body : [],
      (node) => node.kind === 'unary',
    )
      .filter((node) => /^try!.*\.localizedString$/s.test(sourceOf(module, node)) && !isForDevelopers(module, node))
      .map((node) =>
        hitIn(
          module,
          node,
          'A missing translation crashes the app here.',
          'Pass the Localizable itself: Text(viewModel.title).',
        ),
      ),
};
