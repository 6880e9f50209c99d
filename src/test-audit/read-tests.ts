import type { Workspace } from '../syntax/workspace.js';
import type { Program } from './interpret/machine.js';
import { readJavaScriptTests } from './javascript-tests.js';
import type { TestFile } from './model.js';
import { readSwiftTests } from './swift-tests.js';

/** Returns a function that reads a file's tests into the model, each file once. */
export function testReader(workspace: Workspace): (file: string) => TestFile {
  const program: Program = { workspace, moduleScopes: new Map(), swiftTypes: new Map() };
  const read = new Map<string, TestFile>();
  return (file) => {
    const module = workspace.module(file);
    const result = read.get(file) ?? {
      module,
      tests: (module.language === 'swift' ? readSwiftTests : readJavaScriptTests)(program, module),
    };
    read.set(file, result);
    return result;
  };
}
