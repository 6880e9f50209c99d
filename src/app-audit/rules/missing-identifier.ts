import { hitIn, type SourceRule } from '../rule.js';
import { isForDevelopers } from '../shipped.js';
import { CONTROLS, viewsIn } from '../swiftui.js';

/** The system draws these, and tests find their items by title. */
const SYSTEM_DRAWN =
  /^(alert|confirmationDialog|contextMenu|swipeActions|accessibilityActions?|accessibilityRepresentation|Menu|CommandMenu|CommandGroup|commands)$/;

export const missingIdentifier: SourceRule = {
  name: 'missing-identifier',
  severity: 'warning',
  about: 'An interactive SwiftUI element has no accessibility identifier.',
  checkModule(module, workspace) {
    if (!module.text.includes('import SwiftUI')) return [];
    const bare = viewsIn(module).filter(
      ({ kind, identifier, within, call }) =>
        CONTROLS.test(kind) &&
        !identifier &&
        !within.some((name) => SYSTEM_DRAWN.test(name)) &&
        !isForDevelopers(module, call),
    );
    // With no UI tests, nothing needs the identifiers yet.
    const severity = bare.length > 0 && !workspace.files.some((file) => /UITests?/.test(file)) ? 'note' : undefined;
    const modifier = module.text.includes('import FOSMVVM') ? 'uiTestingIdentifier' : 'accessibilityIdentifier';
    return bare.map(({ kind, call }) => ({
      ...hitIn(
        module,
        call,
        `This ${kind} has no identifier, so a test can find it only by a label that changes with the language.`,
        `.${modifier}("<name>")`,
      ),
      severity,
    }));
  },
};
