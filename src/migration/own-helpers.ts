// Leaves a project with its own helper modules under their own names, and with only the part of our helper file that it uses.
import { dirname } from 'node:path';
import { helperFileText } from '../convert/helper-file.js';
import { readIfPresent } from '../io/read.js';
import type { Change } from '../io/write.js';
import { isFile, readIfPossible } from '../project/disk.js';
import type { Project } from '../project/project.js';
import { formatOfHelpers, isOutdated } from '../run/helper-format.js';
import { importersOf } from '../run/files/importers.js';
import { importsIn, moduleOfStatement } from '../syntax/imports.js';
import { Source } from '../syntax/source.js';
import { declaredNames } from '../verify/reached-code.js';
import { isEnzymePackage } from './enzyme-packages.js';
import { joinModules, redirected } from './join-modules.js';
import { keeping, namesTakenBy, namesUsedBy, withNeeds } from './module-parts.js';
import { exportedNames } from '../syntax/exports.js';
import { contains } from '../syntax/ast.js';

const suffixes = { rtl: 'Plain', tracked: 'Tracked', nodes: 'Nodes' } as const;

/** The project's files as they will be, while changes are being planned. A file without a text is deleted. */
export class OwnHelpers {
  private readonly texts = new Map<string, string | undefined>();

  constructor(
    private readonly project: Project,
    private readonly folder: string,
  ) {}

  changes(): Change[] {
    return [...this.texts].map(([path, text]) => ({ path, original: readIfPresent(path), text }));
  }

  delete(path: string): void {
    this.texts.set(path, undefined);
  }

  /** Takes Enzyme, and all that is made of it, out of a module. Gives false where something still takes such an export. */
  async strip(path: string): Promise<boolean> {
    const source = this.sourceOf(path);
    const { body } = source.ast.program;
    const tied = new Set(body.filter((statement) => isEnzymePackage(moduleOfStatement(statement) ?? '')));
    for (const statement of tied)
      for (const other of body)
        if (declaredNames(statement).some((name) => namesUsedBy(source, other).has(name))) tied.add(other);
    const taken = await this.namesTakenFrom(path);
    const lost = [...tied].flatMap(exportedNames);
    if (!taken || lost.length === 0 || lost.some((name) => taken.has(name))) return false;
    // What only the Enzyme parts needed goes with them.
    const helping = withNeeds(source, [...tied]);
    const wanted = body.filter((node) => !tied.has(node) && (!helping.has(node) || exportedNames(node).length > 0));
    const kept = withNeeds(source, wanted);
    // A test file that exports helpers keeps all its tests.
    if ([...source.blocks.keys()].some((call) => ![...kept].some((statement) => contains(statement, call))))
      return false;
    const text = keeping(source, kept);
    if (importsIn(new Source(path, text).ast.program).some(({ specifier }) => isEnzymePackage(specifier))) return false;
    this.texts.set(path, text);
    return true;
  }

  /** Moves the converted copies of a module, which has been stripped or deleted, into it. */
  async join(path: string): Promise<void> {
    for (const [kind, suffix] of Object.entries(suffixes)) {
      const copy = path.replace(/\.\w+$/, `.${kind}$&`);
      const importers = isFile(copy) && (await this.importersOf(copy));
      if (!importers) continue;
      const isCopy = (specifier: string, importer: string): boolean => this.resolve(specifier, importer) === copy;
      const isOriginal = (specifier: string): boolean => this.resolve(specifier, copy) === path;
      const joined =
        this.textOf(path) === undefined
          ? { text: this.textOf(copy) ?? '', renamed: new Map<string, string>() }
          : joinModules(this.sourceOf(path), this.sourceOf(copy), suffix, isOriginal);
      const takesNames = (importer: string): boolean =>
        importsIn(this.sourceOf(importer).ast.program).every(
          ({ specifier, node }) =>
            node.type === 'ImportDeclaration' || joined?.renamed.size === 0 || !isCopy(specifier, importer),
        );
      // A set-up file gets an edit of its own.
      const isSetup = (importer: string): boolean => this.project.environmentOf(importer).setupFiles.includes(importer);
      if (
        !joined ||
        !namesTakenBy(importers, isCopy) ||
        [...importers.keys()].some(isSetup) ||
        ![...importers.keys()].every(takesNames)
      )
        continue;
      this.delete(copy);
      if (importers.size > 0) this.texts.set(path, joined.text);
      for (const importer of importers.keys())
        this.texts.set(
          importer,
          redirected(this.sourceOf(importer), (specifier) => isCopy(specifier, importer), joined.renamed),
        );
    }
  }

  /** Cuts our helper file down to what is imported from it, and to what the user has added. */
  async prune(path: string): Promise<void> {
    const text = this.textOf(path) ?? '';
    const taken = formatOfHelpers(text) === undefined || isOutdated(text) ? undefined : await this.namesTakenFrom(path);
    if (!taken) return;
    const [source, ours] = [this.sourceOf(path), new Source(path, helperFileText(path))];
    const names = new Set(ours.ast.program.body.flatMap(declaredNames));
    const wanted = source.ast.program.body.filter((statement) => {
      const mentioned =
        statement.type === 'ExpressionStatement' ? [...namesUsedBy(source, statement)] : declaredNames(statement);
      return !names.has(mentioned[0] ?? '') || exportedNames(statement).some((name) => taken.has(name));
    });
    const pruned = wanted.length > 0 ? keeping(source, withNeeds(source, wanted)) : undefined;
    if (pruned !== text) this.texts.set(path, pruned);
  }

  private textOf(path: string): string | undefined {
    return this.texts.has(path) ? this.texts.get(path) : readIfPossible(path);
  }

  private sourceOf(path: string): Source {
    return new Source(path, this.textOf(path) ?? '');
  }

  private resolve(specifier: string, importer: string): string | undefined {
    return this.project.environmentIn(dirname(importer)).resolve(specifier, importer);
  }

  private async importersOf(path: string): Promise<Map<string, string>> {
    const found = (await importersOf([path], this.project, this.folder, this.texts)).get(path) ?? [];
    return new Map([...found].map((importer) => [importer, this.textOf(importer) ?? '']));
  }

  private async namesTakenFrom(path: string): Promise<Set<string> | undefined> {
    return namesTakenBy(
      await this.importersOf(path),
      (specifier, importer) => this.resolve(specifier, importer) === path,
    );
  }
}
