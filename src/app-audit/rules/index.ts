import type { SourceRule } from '../rule.js';
import { missingTranslation, substitutionMismatch } from '../translations/rules.js';
import { emptyFunction } from './empty-function.js';
import { fakeService } from './fake-service.js';
import { missingErrorBinding, missingRepaint, operationsInBody, testDataTransporter } from './fosmvvm-operations.js';
import { computedInView, derivedState, forcedLocalizedString, hardcodedText } from './fosmvvm-text.js';
import { genericViewModelId, mismatchedFilename, untestedViewModel } from './fosmvvm-view-models.js';
import { missingIdentifier } from './missing-identifier.js';
import { notImplemented } from './not-implemented.js';
import { testBypass } from './test-bypass.js';
import { undeclaredIdentifier } from './undeclared-identifier.js';

/** The most telling first. */
export const SOURCE_RULES: SourceRule[] = [
  notImplemented,
  emptyFunction,
  fakeService,
  testBypass,
  missingTranslation,
  substitutionMismatch,
  undeclaredIdentifier,
  missingRepaint,
  testDataTransporter,
  operationsInBody,
  missingErrorBinding,
  forcedLocalizedString,
  hardcodedText,
  computedInView,
  derivedState,
  genericViewModelId,
  mismatchedFilename,
  untestedViewModel,
  missingIdentifier,
];
