import { basename, dirname, join } from 'node:path';
import { ancestorsOf } from '../project/command.js';
import { parseLenientJson } from '../project/config.js';
import { absolutePath, relativePath, type Project } from '../project/project.js';
import { isFile, readText } from '../project/read.js';
import { LIMITS } from '../support/limits.js';
import { isRecord, unique } from '../support/lists.js';
import { readJavaScript } from './javascript/module.js';
import { readSwift } from './swift/module.js';
import type { Module } from './syntax.js';
import { isCode, isComponent, isSwift, isTestCode, scriptsOnly } from './test-files.js';

const ENDINGS = ['', '.ts', '.tsx', '.js', '.jsx', '.mjs', '.mts', '.cjs', '/index.ts', '/index.tsx', '/index.js'];
const SWIFT_NAME =
  /\b(?:class|struct|enum|extension|protocol|actor)\s+(?:\w+\.)*(\w+)|^(?:@\w+\s+|\w+\s+)*?(?:func|let|var)\s+(\w+)/gm;

function remembered<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as V;
}

/** The project's code, parsed on demand and once. Files are project-relative. */
export class Workspace {
  private readonly texts = new Map<string, string>();
  private readonly modules = new Map<string, Module>();
  private readonly testCode = new Map<string, boolean>();
  private readonly resolutions = new Map<string, string | undefined>();
  private readonly aliasTables = new Map<string, [string, string][]>();
  /** The files that an import has led to. */
  readonly imported = new Set<string>();
  private swiftNames?: Map<string, string[]>;

  /** `overrides` stands in for files on disk, such as their text at an earlier commit. */
  constructor(
    readonly project: Project,
    readonly files: string[],
    private readonly overrides = new Map<string, string>(),
  ) {}

  text(file: string): string {
    return remembered(
      this.texts,
      file,
      () => this.overrides.get(file) ?? readText(absolutePath(this.project, file), LIMITS.sourceBytes),
    );
  }

  /** For files that are only consulted: an unreadable one is as good as absent. */
  textOrNothing(file: string): string {
    try {
      return this.text(file);
    } catch {
      return '';
    }
  }

  module(file: string): Module {
    return remembered(this.modules, file, () => {
      const text = this.text(file);
      if (isComponent(file)) return { ...readJavaScript(scriptsOnly(text), `${file}.ts`), file };
      return (isSwift(file) ? readSwift : readJavaScript)(text, file);
    });
  }

  isTestCode(file: string): boolean {
    return remembered(this.testCode, file, () => {
      const text = this.textOrNothing(file);
      return text !== '' && isCode(file) && isTestCode(file, text);
    });
  }

  /** The `paths` of the nearest tsconfig.json that has any, as [pattern, absolute target]. */
  private aliases(folder: string): [string, string][] {
    return remembered(this.aliasTables, folder, () => {
      for (const path of ancestorsOf(folder)
        .flatMap((place) => [join(place, 'tsconfig.json'), join(place, 'jsconfig.json')])
        .filter(isFile)) {
        try {
          const config = parseLenientJson(readText(path), basename(path));
          const options = isRecord(config) && isRecord(config.compilerOptions) ? config.compilerOptions : {};
          const base = join(dirname(path), String(options.baseUrl ?? '.'));
          const paths = { ...(isRecord(options.paths) && options.paths), ...(options.baseUrl ? { '*': ['*'] } : {}) };
          const table = Object.entries(paths).flatMap(([pattern, targets]) =>
            [targets].flat().map((target): [string, string] => [pattern, join(base, String(target))]),
          );
          if (table.length > 0) return table;
        } catch {
          // A broken tsconfig.json is the build's to report.
        }
      }
      return [];
    });
  }

  /** The file that a JavaScript import names, if it is in the project. */
  resolve(from: string, source: string): string | undefined {
    const folder = dirname(absolutePath(this.project, from));
    return remembered(this.resolutions, `${folder} ${source}`, () => {
      const aliased = (): string[] =>
        this.aliases(folder).flatMap(([pattern, target]) => {
          const prefix = pattern.replace(/\*$/, '');
          return source === pattern || (prefix !== pattern && source.startsWith(prefix))
            ? target.replace('*', source.slice(prefix.length))
            : [];
        });
      const stems = (source.startsWith('.') ? [join(folder, source)] : aliased()).flatMap((path) =>
        unique([path, path.replace(/\.[cm]?jsx?$/, '')]),
      );
      const found = stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending)).find(isFile);
      if (found) this.imported.add(relativePath(this.project, found));
      return found && relativePath(this.project, found);
    });
  }

  /** Swift files that declare or extend a type, or declare a global, of this name; those nearest to `from` first. */
  swiftFilesDeclaring(name: string, from: string): string[] {
    if (!this.swiftNames) {
      const names = (this.swiftNames = new Map<string, string[]>());
      for (const file of this.files.filter(isSwift)) {
        for (const found of new Set(
          [...this.textOrNothing(file).matchAll(SWIFT_NAME)].map((match) => match[1] ?? match[2] ?? ''),
        ))
          remembered(names, found, () => []).push(file);
      }
    }
    const shared = (file: string): number =>
      file === from ? Infinity : [...file].findIndex((character, index) => character !== from[index]);
    return (this.swiftNames.get(name) ?? []).toSorted((a, b) => shared(b) - shared(a));
  }
}
