import { oncePer } from '../support/once.js';
import type { Module, Span } from '../syntax/syntax.js';
import { hasTestPath, isCode, isComponent } from '../syntax/test-files.js';
import { callsIn, lastName, typesIn } from '../syntax/walk.js';
import type { Workspace } from '../syntax/workspace.js';
import { isInSpan } from './rule.js';

const NOT_SHIPPED =
  /(^|\/)(__mocks__|mocks?|fixtures?|stubs?|Previews?( Content)?|scripts|examples?|docs|vendor|Tools|\.[^/]+)\/|\.(config|stories|mock)\.|(^|\/)Package\.swift$/i;

export const isShipped = (workspace: Workspace, file: string): boolean =>
  (isCode(file) || isComponent(file)) && !NOT_SHIPPED.test(file) && !hasTestPath(file) && !workspace.isTestCode(file);

/** Whether a line of Swift is compiled into debug builds alone. */
export function isDebugOnly({ text }: Module, line: number): boolean {
  const open: { onlyDebug: boolean; elseIsDebug: boolean }[] = [];
  for (const source of text.split('\n', line)) {
    const [, directive, condition = ''] = /^\s*#(if|elseif|else|endif)\b(.*)/.exec(source) ?? [];
    const previous = directive && directive !== 'if' ? open.pop() : undefined;
    if (directive === 'else') open.push({ onlyDebug: previous?.elseIsDebug ?? false, elseIsDebug: false });
    else if (directive && directive !== 'endif')
      open.push({
        onlyDebug: /(?<!!)\b(DEBUG|targetEnvironment\(simulator\))/.test(condition) && !condition.includes('||'),
        elseIsDebug: /^\s*!DEBUG\s*$/.test(condition),
      });
  }
  return open.some(({ onlyDebug }) => onlyDebug);
}

const previewsOf = oncePer(({ body }: Module): Span[] => [
  ...callsIn(body).filter(({ callee }) => lastName(callee) === '#Preview'),
  ...typesIn(body).filter(({ parents }) => parents.includes('PreviewProvider')),
]);

/** In a preview, or under #if DEBUG: code that users never run. */
export function isForDevelopers(module: Module, span: Span): boolean {
  return (
    previewsOf(module).some((preview) => isInSpan(span, preview)) ||
    (module.language === 'swift' && isDebugOnly(module, span.line))
  );
}

/** Named as a stand-in, which then is expected to do nothing. */
export const STAND_IN =
  /(^|[a-z])(Stub|Mock|Fake|Dummy|Noop|NoOp|Null|Empty|Preview|Placeholder|Default)([A-Z]|s?$)|^(stub|mock|fake|dummy|noop|empty|preview|placeholder|default|initial)/;
