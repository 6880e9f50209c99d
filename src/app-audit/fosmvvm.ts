import type { Attribute, Field, Module, Routine, TypeDeclaration } from '../syntax/syntax.js';
import { isSwift } from '../syntax/test-files.js';
import { typesIn } from '../syntax/walk.js';
import type { Workspace } from '../syntax/workspace.js';
import { isShipped } from './shipped.js';
import { viewTypes } from './swiftui.js';

// What a project's FOSMVVM code declares. Names and key paths follow the FOSUtilities source.

export const usesFosmvvm = ({ text, language }: Pick<Module, 'text' | 'language'>): boolean =>
  language === 'swift' && /^\s*(@\w+\s+)*(public\s+)?import FOSMVVM/m.test(text);

export interface LocalizedProperty {
  field: Field;
  /** LocalizedString, LocalizedStrings or LocalizedSubs. */
  wrapper: string;
  /** Its keys in the YAML, below the locale. */
  keys: string[];
  /** For LocalizedSubs: the names that the code supplies. */
  substitutions?: string[];
}

export interface ViewModel {
  module: Module;
  declaration: TypeDeclaration;
  localized: LocalizedProperty[];
}

function keysOf({ args }: Attribute, property: string): string[] {
  const strings = args.flatMap(({ label, value }) =>
    (value.kind === 'list' ? value.items : [value]).flatMap((item) =>
      item.kind === 'literal' && typeof item.value === 'string' ? { label, text: item.value } : [],
    ),
  );
  const isLeaf = ({ label }: { label?: string }): boolean => label === 'propertyName' || label === 'messageKey';
  return [...strings.filter((entry) => !isLeaf(entry)).map(({ text }) => text), strings.find(isLeaf)?.text || property];
}

function substitutionsOf(
  module: Module,
  { fields, routines }: TypeDeclaration,
  { text }: Attribute,
): string[] | undefined {
  const name = /substitutions:\s*\\\w*\.(\w+)/.exec(text)?.[1];
  const supplier = [...routines, ...fields].find((member) => member.name === name);
  const names =
    supplier &&
    [...module.text.slice(supplier.start, supplier.end).matchAll(/[[,]\s*"([^"]+)"\s*:/g)].map(([, key = '']) => key);
  return names?.length ? names : undefined;
}

export const viewModelsIn = (module: Module): ViewModel[] =>
  typesIn(module.body)
    .filter(
      ({ keyword, parents, attributes }) =>
        /struct|class/.test(keyword) &&
        (attributes.some(({ name }) => name === 'ViewModel') ||
          parents.some((parent) => /^(Requestable)?ViewModel$/.test(parent))),
    )
    .map((declaration) => ({
      module,
      declaration,
      localized: declaration.fields.flatMap((field) => {
        const attribute = field.attributes.find(({ name }) => /^Localized(Strings?|Subs)$/.test(name));
        return attribute
          ? {
              field,
              wrapper: attribute.name,
              keys: [declaration.name, ...keysOf(attribute, field.name)],
              substitutions: substitutionsOf(module, declaration, attribute),
            }
          : [];
      }),
    }));

export const allViewModels = (workspace: Workspace): ViewModel[] =>
  workspace.files
    .filter(
      (file) =>
        isSwift(file) &&
        usesFosmvvm({ language: 'swift', text: workspace.textOrNothing(file) }) &&
        isShipped(workspace, file),
    )
    .flatMap((file) => viewModelsIn(workspace.module(file)));

/** The ViewModels that a ViewModel holds, by the types of its fields. */
export const childrenOf = ({ declaration }: ViewModel, all: ViewModel[]): { field: Field; child: ViewModel }[] =>
  declaration.fields.flatMap((field) =>
    all
      .filter((child) => field.type?.match(/[\p{L}\p{N}_]+/gu)?.includes(child.declaration.name))
      .slice(0, 1)
      .map((child) => ({ field, child })),
  );

export function withDescendants(viewModel: ViewModel, all: ViewModel[]): ViewModel[] {
  const found = new Set([viewModel]);
  for (const parent of found) for (const { child } of childrenOf(parent, all)) found.add(child);
  return [...found];
}

export interface BoundView {
  declaration: TypeDeclaration;
  /** `body` and the other members that build views. */
  builders: Routine[];
  viewModelType?: string;
}

export const boundViews = (module: Module): BoundView[] =>
  (usesFosmvvm(module) ? viewTypes(module, /^ViewModelView$/) : []).map((declaration) => ({
    declaration,
    builders: declaration.routines.filter(({ returnType }) => returnType === 'some View'),
    viewModelType: declaration.fields.find(({ name }) => name === 'viewModel')?.type,
  }));
