import { uniqueBy } from '../../support/lists.js';
import { escapeRegExp, lineAt } from '../../support/words.js';
import { isSwift } from '../../syntax/test-files.js';
import type { SourceRule } from '../rule.js';

const LOOKUP =
  /(?:\b(?:buttons|staticTexts|(?:secureT|t)extFields|textViews|searchFields|cells|tables|collectionViews|scrollViews|otherElements|images|switches|toggles|sliders|checkBoxes|popUpButtons|groups|outlines|pickers)\[|(?:matching|containing)\((?:\.\w+, )?identifier: |uiTestingElement\()"([^"\\]+)"/g;
/** camelCase, snake_case, kebab-case or dotted: anything else may be text that the user or the system supplies. */
const IDENTIFIER = /^[a-z]+[A-Z]\w*$|^[A-Za-z]\w*([_.-][A-Za-z\d]\w*)+$/;
const ABSENT_ON_PURPOSE = /no_?such|non_?existent|does_?not_?exist/i;
const ADDRESS = /\.(com|org|net|io|html|png|pdf|txt)$/;

export const undeclaredIdentifier: SourceRule = {
  name: 'undeclared-identifier',
  severity: 'warning',
  about: 'A UI test looks for an identifier that no view declares.',
  checkProject(workspace) {
    const tests = workspace.files.filter((file) => isSwift(file) && workspace.isTestCode(file));
    const uses = tests
      .flatMap((file) =>
        [...workspace.text(file).matchAll(LOOKUP)].map(({ 1: name = '', index }) => ({ file, name, index })),
      )
      .filter(({ name }) => IDENTIFIER.test(name) && !ADDRESS.test(name) && !ABSENT_ON_PURPOSE.test(name))
      .filter(
        ({ file, index }) => !workspace.module(file)?.comments.some(({ start, end }) => start <= index && index < end),
      );
    const app =
      uses.length > 0
        ? workspace.files
            .filter((file) => /\.(swift|m|storyboard|xib|html|strings|xcstrings)$/.test(file) && !tests.includes(file))
            .map((file) => workspace.textOrNothing(file))
            .join('\n')
        : '';
    const words = new Set([...app.matchAll(/(?:"|\bcase (?:\w+, )*|, )([\w.-]+)/g)].map(([, word]) => word));
    const built = [...app.matchAll(/"([\w.-]*\\\(.*?\)[\w.-]*)"/g)]
      .map(([, text = '']) => text.split(/\\\(.*\)/))
      .filter((parts) => parts.join('').length > 2)
      .map((parts) => new RegExp(`^${parts.map(escapeRegExp).join('.+')}$`));
    const isTyped = ({ file, name }: { file: string; name: string }): boolean =>
      workspace.text(file).includes(`Text("${name}`);
    const unknown = app
      ? uses.filter((use) => !words.has(use.name) && !built.some((pattern) => pattern.test(use.name)) && !isTyped(use))
      : [];
    return uniqueBy(unknown, ({ file, name }) => `${file} ${name}`).map(({ file, name, index }) => ({
      file,
      line: lineAt(workspace.text(file), index),
      message: `No view declares "${name}", so this lookup finds nothing, and a check that it is absent always passes.`,
      fix: `Correct the name, or add .accessibilityIdentifier("${name}") to the view.`,
    }));
  },
};
