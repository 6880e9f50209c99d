import type { Value } from '../values.js';

export interface Binding {
  value: Value;
  /** How many branches and how many uncertain blocks enclosed its declaration. */
  guards: number;
  uncertainty: number;
  /** A Swift `var`, which any of its methods may change. */
  isVariable?: boolean;
  /** A property wrapper decides what it gives, whatever is assigned. */
  isWrapped?: boolean;
}

export class Scope {
  private readonly bindings = new Map<string, Binding>();

  constructor(private readonly parent?: Scope) {}

  declare(name: string, value: Value, guards = 0, uncertainty = 0): void {
    this.bindings.set(name, { value, guards, uncertainty });
  }

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.find(name);
  }
}
