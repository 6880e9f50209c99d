// The syntax that both Swift and JavaScript are lowered to. It keeps what reasoning about a test needs.

export interface Span {
  line: number;
  start: number;
  end: number;
}

export type Primitive = string | number | boolean | null | undefined;

export interface Argument {
  label?: string;
  value: Expression;
}

export type UnaryOperator = '!' | '-' | 'typeof' | 'await' | 'try' | 'try?' | 'unwrap' | 'spread' | 'inout';

export type Expression = Span &
  (
    | { kind: 'literal'; value: Primitive }
    | { kind: 'regex'; source: string }
    | { kind: 'template'; parts: Expression[] }
    /** `this` stands for Swift's `self` too; "." is the absent type in Swift's `.member`. */
    | { kind: 'name'; name: string }
    | { kind: 'member'; object: Expression; name: string }
    | { kind: 'index'; object: Expression; index: Expression }
    | { kind: 'call'; callee: Expression; args: Argument[]; isNew?: boolean }
    | { kind: 'unary'; operator: UnaryOperator; operand: Expression }
    | { kind: 'binary'; operator: string; left: Expression; right: Expression }
    | { kind: 'conditional'; test: Expression; then: Expression; otherwise: Expression }
    | { kind: 'function'; routine: Routine }
    | { kind: 'list'; items: Expression[] }
    | { kind: 'object'; entries: { key: string; value: Expression }[] }
    | { kind: 'assign'; operator: string; target: Expression; value: Expression }
    /** Swift's `if let name = value`. */
    | { kind: 'bind'; name: string; value: Expression }
    | { kind: 'other'; children: Expression[] }
  );

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export interface Pattern {
  name?: string;
  /** For destructuring: a property name or position, and where it goes. */
  parts?: { key: string; pattern: Pattern }[];
  fallback?: Expression;
}

export interface Parameter extends Pattern {
  label?: string;
  type?: string;
  /** TypeScript's `constructor(private page)`. */
  isField?: boolean;
}

export interface Attribute {
  name: string;
  args: Argument[];
  text: string;
}

export interface Routine extends Span {
  name?: string;
  parameters: Parameter[];
  body: Statement[];
  /** static, async, private, override, get and so on. */
  modifiers: string[];
  attributes: Attribute[];
  returnType?: string;
  /** Where the body's braces are; absent for a declaration with none. */
  bodySpan?: Span;
}

export interface Field extends Span {
  name: string;
  type?: string;
  value?: Expression;
  /** "let" marks one that cannot change, and "case" an enum case. */
  modifiers: string[];
  attributes: Attribute[];
}

export interface TypeDeclaration extends Span {
  name: string;
  /** class, struct, enum, extension, protocol or actor. */
  keyword: string;
  parents: string[];
  routines: Routine[];
  fields: Field[];
  nested: TypeDeclaration[];
  attributes: Attribute[];
}

export type Statement = Span &
  (
    | { kind: 'expression'; value: Expression }
    | {
        kind: 'declare';
        pattern: Pattern;
        value?: Expression;
        type?: string;
        isVariable?: boolean;
        isWrapped?: boolean;
      }
    | { kind: 'routine'; routine: Routine }
    | { kind: 'type'; declaration: TypeDeclaration }
    | { kind: 'if'; test: Expression; then: Statement[]; otherwise: Statement[] }
    | { kind: 'each'; pattern: Pattern; over: Expression; body: Statement[] }
    | { kind: 'while'; test?: Expression; body: Statement[]; runsOnce?: boolean }
    | { kind: 'try'; body: Statement[]; handler?: Statement[]; caught?: Pattern; finalizer: Statement[] }
    | { kind: 'return'; value?: Expression }
    | { kind: 'throw'; value: Expression }
    | { kind: 'break' | 'continue' }
    | { kind: 'block'; body: Statement[] }
  );

export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

export interface Comment extends Span {
  /** Without its comment marks. */
  text: string;
  endLine: number;
}

export interface Import {
  source: string;
  /** "default", "*" or an exported name. */
  name: string;
}

export interface Module {
  file: string;
  language: 'javascript' | 'swift' | 'other';
  text: string;
  body: Statement[];
  comments: Comment[];
  imports: Map<string, Import>;
  /** An exported name and the local name or import behind it. */
  exports: Map<string, string | Import>;
  reexportsAll: string[];
  /** Lines that could not be parsed. */
  brokenLines: number[];
}

/** A call to this name stands where code could not be parsed, and is given the benefit of the doubt. */
export const UNPARSED = '__unparsed__';

export interface Place {
  module: Module;
  span: Span;
}

export const textAt = ({ module, span }: Place): string => module.text.slice(span.start, span.end);

export const commentText = (raw: string): string =>
  raw
    .replace(/^\/[/*]+|\*\/$/g, '')
    .replace(/^\s*\* ?/gm, '')
    .trim();
