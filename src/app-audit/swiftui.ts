import type { Expression, ExpressionOf, Module, TypeDeclaration } from '../syntax/syntax.js';
import { lastName, typesIn, walk } from '../syntax/walk.js';

/** A view that is made in a body, with the modifiers applied to it. */
export interface ViewUse {
  kind: string;
  call: ExpressionOf<'call'>;
  modifiers: ExpressionOf<'call'>[];
  /** The views and modifiers whose closures it stands in, outermost first. */
  within: string[];
  /** Undefined if it has none, or one that is not a plain string. */
  identifier?: Expression;
  /** The identified views that it stands in. */
  containers: ViewUse[];
}

export const CONTROLS =
  /^(Button|Toggle|TextField|SecureField|TextEditor|Picker|DatePicker|ColorPicker|Slider|Stepper|NavigationLink|Link|Menu|PhotosPicker|ShareLink)$/;
const IDENTIFIES = /^(accessibilityIdentifier|uiTestingIdentifier|accessibility)$/;

export function viewsIn(module: Module): ViewUse[] {
  const found: ViewUse[] = [];
  const visit = (nodes: Parameters<typeof walk>[0], within: string[], containers: ViewUse[]): void =>
    walk(nodes, (node) => {
      if (node.kind !== 'call') return true;
      const modifiers: ExpressionOf<'call'>[] = [];
      let call = node;
      for (; call.callee.kind === 'member' && call.callee.object.kind === 'call'; call = call.callee.object)
        modifiers.unshift(call);
      const [kind, links] = [lastName(call.callee) ?? '', [call, ...modifiers]];
      const identifier = links.findLast(
        ({ callee, args }) =>
          IDENTIFIES.test(lastName(callee) ?? '') &&
          (lastName(callee) !== 'accessibility' || args[0]?.label === 'identifier'),
      )?.args[0]?.value;
      const use = { kind, call, modifiers, within, containers, identifier };
      if (/^[A-Z]/.test(kind) || identifier) found.push(use);
      for (const link of links)
        visit(
          link.args.map(({ value }) => value),
          [...within, lastName(link.callee) ?? ''],
          identifier && link === call ? [...containers, use] : containers,
        );
      return false;
    });
  if (module.language === 'swift') visit(module.body, [], []);
  return found;
}

export const viewTypes = (module: Module, protocol = /^(View|ViewModelView)$/): TypeDeclaration[] =>
  typesIn(module.body).filter(({ parents }) => parents.some((parent) => protocol.test(parent)));
